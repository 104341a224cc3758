// Augments a flow along depth-first paths, which head for the sink and are the cheapest to find.
// Nothing bounds how many of them are needed, so after a number Dinic's algorithm takes over.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include "flow/flow_graph.hpp"
#include "flow/max_flow.hpp"

namespace mfn {

class PathSearch {
 public:
  explicit PathSearch(const FlowGraph& graph)
      : graph_(graph), seen_(graph.nodes()), trail_(graph.nodes()), dinic_(graph) {}

  static std::size_t bytes(const FlowGraph& graph) { return 48 * std::size_t(graph.nodes()); }

  // Pushes up to `wanted` through residual capacities that the caller owns, one per arc.
  Capacity augment(Capacity* residual, Capacity wanted) {
    Capacity pushed = 0;
    for (int paths = 0; pushed < wanted; ++paths) {
      if (paths == kMostPaths) return pushed + finish_with_dinic(residual, wanted - pushed);
      const Capacity more = push_one_path(residual, wanted - pushed);
      if (more == 0) break;
      pushed += more;
    }
    return pushed;
  }

  // After a push that fell short: by node, 1 on the source side of the minimum cut nearest it.
  const std::vector<std::uint8_t>& source_side() const { return seen_; }

 private:
  static constexpr int kMostPaths = 16;

  struct Visit {
    const FlowGraph::Step* next;
    const FlowGraph::Step* last;
  };

  Capacity push_one_path(Capacity* residual, Capacity wanted) {
    std::uint8_t* seen = seen_.data();
    std::memset(seen, 0, seen_.size());
    seen[graph_.source()] = 1;
    const int sink = graph_.sink();
    Visit* const bottom = trail_.data();
    Visit* top = bottom;
    Visit visit = {graph_.steps(graph_.source()).begin(), graph_.steps(graph_.source()).end()};
    while (true) {
      if (visit.next == visit.last) {
        if (top == bottom) return 0;
        visit = *--top;
        continue;
      }
      const auto [arc, head] = *visit.next++;
      if ((residual[arc] == 0) | seen[head]) continue;
      *top++ = visit;
      if (head == sink) break;
      seen[head] = 1;
      visit = {graph_.steps(head).begin(), graph_.steps(head).end()};
    }
    for (const Visit* v = bottom; v != top; ++v) {
      wanted = std::min(wanted, residual[v->next[-1].arc]);
    }
    for (const Visit* v = bottom; v != top; ++v) {
      residual[v->next[-1].arc] -= wanted;
      residual[v->next[-1].arc ^ 1] += wanted;
    }
    return wanted;
  }

  Capacity finish_with_dinic(Capacity* residual, Capacity wanted) {
    const Capacity pushed = dinic_.augment(residual, wanted);
    for (int node = 0; node < graph_.nodes(); ++node) seen_[node] = dinic_.reached(node);
    return pushed;
  }

  const FlowGraph& graph_;
  std::vector<std::uint8_t> seen_;
  std::vector<Visit> trail_;
  MaxFlow dinic_;
};

}  // namespace mfn
