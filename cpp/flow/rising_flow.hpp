// A maximum flow kept up to date while capacities rise.
//
// Each flow comes with a minimum cut as its proof. Raising a component that doesn't cross the cut
// changes nothing. Raising one that does by c adds at most c to the flow, and if all of c gets
// through, the old cut is still a minimum. Only otherwise does a failed search have to find a new
// cut.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include "flow/flow_graph.hpp"
#include "flow/max_flow.hpp"

namespace mfn {

// Holds several flows, in numbered slots, so that a search can return to an earlier one.
class RisingFlows {
 public:
  RisingFlows(const FlowGraph& graph, int slots)
      : graph_(graph),
        stride_(words_per_slot(graph)),
        memory_(stride_ * slots),
        seen_(graph.nodes()),
        trail_(graph.nodes()),
        dinic_(graph) {}

  static std::size_t bytes(const FlowGraph& graph, int slots) {
    return sizeof(Capacity) * (words_per_slot(graph) * (slots + 1) + 6 * graph.nodes());
  }

  // Solves for these capacities from scratch.
  void start(int slot, const std::vector<Capacity>& capacities) {
    value_of(slot) = dinic_.solve(capacities);
    std::copy(dinic_.residual().begin(), dinic_.residual().end(), residual(slot));
    take_cut_from_dinic(slot);
  }

  void copy(int from, int to) {
    std::memcpy(&value_of(to), &value_of(from), stride_ * sizeof(Capacity));
  }

  Capacity value(int slot) const { return memory_[slot * stride_]; }

  bool crosses_cut(int slot, int component) {
    const std::uint8_t* side = source_side(slot);
    bool crosses = false;
    for (const int arc : graph_.driven(component)) {
      crosses |= side[graph_.tail(arc)] > side[graph_.head(arc)];
    }
    return crosses;
  }

  void raise(int slot, int component, Capacity by) {
    for (const int arc : graph_.driven(component)) residual(slot)[arc] += by;
    if (!crosses_cut(slot, component)) return;
    for (int paths = 0; by > 0; ++paths) {
      if (paths == kMostDepthFirstPaths) return finish_with_dinic(slot, by);
      const Capacity pushed = push_one_path(residual(slot), by);
      if (pushed == 0) return void(std::memcpy(source_side(slot), seen_.data(), seen_.size()));
      value_of(slot) += pushed;
      by -= pushed;
    }
  }

 private:
  // Depth-first paths are the cheapest to find, but nothing bounds how many are needed.
  static constexpr int kMostDepthFirstPaths = 8;

  struct Visit {
    const FlowGraph::Step* next;
    const FlowGraph::Step* last;
  };

  // A slot holds the flow's value, the residual capacities, then a byte a node for the cut.
  static std::size_t words_per_slot(const FlowGraph& graph) {
    return 1 + graph.arcs() + (graph.nodes() + 7) / 8;
  }
  Capacity& value_of(int slot) { return memory_[slot * stride_]; }
  Capacity* residual(int slot) { return &value_of(slot) + 1; }
  std::uint8_t* source_side(int slot) {
    return reinterpret_cast<std::uint8_t*>(residual(slot) + graph_.arcs());
  }

  // Returns what it pushed. Where that is 0, seen_ marks the source side of a minimum cut.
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

  void finish_with_dinic(int slot, Capacity wanted) {
    const Capacity pushed = dinic_.augment(residual(slot), wanted);
    value_of(slot) += pushed;
    if (pushed < wanted) take_cut_from_dinic(slot);
  }

  void take_cut_from_dinic(int slot) {
    for (int node = 0; node < graph_.nodes(); ++node)
      source_side(slot)[node] = dinic_.reached(node);
  }

  const FlowGraph& graph_;
  const std::size_t stride_;
  std::vector<Capacity> memory_;
  std::vector<std::uint8_t> seen_;
  std::vector<Visit> trail_;
  MaxFlow dinic_;
};

}  // namespace mfn
