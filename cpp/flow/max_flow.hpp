// Maximum flow by Dinic's algorithm: O(n^2 m) at worst, whatever the capacities.
#pragma once

#include <vector>

#include "core/problem.hpp"
#include "flow/flow_graph.hpp"

namespace mfn {

class MaxFlow {
 public:
  explicit MaxFlow(const FlowGraph& graph);

  // F for one capacity per component. Stops at kUnlimited where the flow is unbounded.
  Capacity solve(const std::vector<Capacity>& capacities);

  // Pushes up to `wanted` more through residual capacities that the caller owns, one per arc.
  Capacity augment(Capacity* residual, Capacity wanted);

  // After a push that fell short: whether the node is on the source side of a minimum cut.
  bool reached(int node) const { return level_[node] >= 0; }

  // After solve(): the residual capacity of each arc.
  const std::vector<Capacity>& residual() const { return residual_; }

 private:
  bool find_levels(const Capacity* residual);
  Capacity push_along_levels(Capacity* residual, Capacity wanted);

  const FlowGraph& graph_;
  std::vector<Capacity> residual_;
  std::vector<int> level_;
  std::vector<int> queue_;
  std::vector<int> path_;
  std::vector<const FlowGraph::Step*> next_step_;
};

struct FlowSolution {
  Capacity value;
  std::vector<Capacity> flows;  // by component; negative where a link runs from head to tail
  std::vector<int> cut;         // the components of a minimum cut
  int source;
  int sink;
};

// Of many terminals, it takes the pair with the least flow.
FlowSolution solve_flow(const Problem& problem, const std::vector<Capacity>& capacities);

}  // namespace mfn
