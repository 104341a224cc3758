// A problem's components as one-way arcs.
//
// A limited node is split into an entry, which keeps its number, and an exit. A link is two arcs.
#pragma once

#include <numeric>
#include <vector>

#include "core/problem.hpp"

namespace mfn {

struct ArcGraph {
  struct Arc {
    int tail;
    int head;
    int component;
  };

  // Loops are left out.
  explicit ArcGraph(const Problem& problem) : nodes(problem.nodes), exits(problem.nodes) {
    std::iota(exits.begin(), exits.end(), 0);
    for (const Component& part : problem.components) {
      if (part.kind == Kind::kNode) exits[part.tail] = nodes++;
    }
    for (int i = 0; i < problem.size(); ++i) {
      const auto [kind, tail, head, distribution] = problem.components[i];
      first_arc.push_back(static_cast<int>(arcs.size()));
      if (kind == Kind::kNode) {
        arcs.push_back({tail, exits[tail], i});
      } else if (tail != head) {
        arcs.push_back({exits[tail], head, i});
        if (kind == Kind::kLink) arcs.push_back({exits[head], tail, i});
      }
    }
    first_arc.push_back(static_cast<int>(arcs.size()));
  }

  int nodes;
  std::vector<int> exits;  // by the problem's node
  std::vector<Arc> arcs;
  std::vector<int> first_arc;  // by component, and then their end
};

}  // namespace mfn
