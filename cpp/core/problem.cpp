#include "core/problem.hpp"

#include <algorithm>

#include "flow/max_flow.hpp"

namespace mfn {

std::vector<Capacity> Problem::least_capacities() const {
  std::vector<Capacity> capacities(size());
  for (int i = 0; i < size(); ++i) capacities[i] = states(i).front().capacity;
  return capacities;
}

std::vector<Capacity> Problem::most_capacities() const {
  std::vector<Capacity> capacities(size());
  for (int i = 0; i < size(); ++i) capacities[i] = states(i).back().capacity;
  return capacities;
}

Problem Problem::cut_off_at(Capacity top) const {
  Problem problem = *this;
  for (Distribution& distribution : problem.distributions) {
    for (State& state : distribution) state.capacity = std::min(state.capacity, top);
  }
  problem.least_flow = std::min(least_flow, top);
  problem.most_flow = std::min(most_flow, top);
  return problem;
}

void Problem::find_flow_range() {
  const FlowGraph graph(*this);
  MaxFlow flow(graph);
  least_flow = flow.solve(least_capacities());
  most_flow = flow.solve(most_capacities());
}

}  // namespace mfn
