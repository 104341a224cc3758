#include "core/problem.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <utility>

#include "core/rule.hpp"
#include "flow/least_flow.hpp"
#include "flow/max_flow.hpp"

namespace mfn {

std::vector<bool> Problem::terminal_flags(int count) const {
  std::vector<bool> flags(count);
  for (const int terminal : terminals) flags[terminal] = true;
  return flags;
}

std::vector<Capacity> Problem::after_risks(std::vector<Capacity> capacities) const {
  for (const Risk& risk : risks) {
    if (capacities[risk.component] > 0) continue;
    for (const int hit : risk.hits) capacities[hit] = 0;
  }
  return capacities;
}

std::vector<Capacity> Problem::least_capacities() const {
  std::vector<Capacity> capacities(size());
  for (int i = 0; i < size(); ++i) capacities[i] = states(i).front().capacity;
  return after_risks(std::move(capacities));
}

std::vector<Capacity> Problem::most_capacities() const {
  std::vector<Capacity> capacities(size());
  for (int i = 0; i < size(); ++i) capacities[i] = states(i).back().capacity;
  return after_risks(std::move(capacities));
}

std::vector<int> Problem::number_distributions() const {
  const auto is_less = [](const Distribution* a, const Distribution* b) {
    return std::lexicographical_compare(
        a->begin(), a->end(), b->begin(), b->end(), [](const State& x, const State& y) {
          return std::pair(x.capacity, x.probability) < std::pair(y.capacity, y.probability);
        });
  };
  std::map<const Distribution*, int, decltype(is_less)> known(is_less);
  std::vector<int> numbers;
  for (int i = 0; i < size(); ++i)
    numbers.push_back(known.emplace(&states(i), known.size()).first->second);
  return numbers;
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

Problem Problem::at_levels(std::vector<Capacity> wanted) const {
  Problem problem = *this;
  problem.levels = std::move(wanted);
  if (!problem.levels.empty()) problem.most_flow = problem.levels.back();
  return problem;
}

Capacity Problem::counted(Capacity flow) const {
  if (levels.empty()) return std::max(flow, least_flow);
  const auto above = std::upper_bound(levels.begin(), levels.end(), flow);
  return std::max(above == levels.begin() ? 0 : above[-1], least_flow);
}

Capacity Problem::level_above(Capacity flow) const {
  return levels.empty() ? flow + 1 : *std::upper_bound(levels.begin(), levels.end(), flow);
}

void Problem::find_flow_range(const Control& control) {
  if (!rule) return find_flow_range();
  least_flow = 0, most_flow = kUnlimited;
  most_flow = rule->flow(*this, most_capacities(), control);
  least_flow = rule->flow(*this, least_capacities(), control);
}

void Problem::find_flow_range() {
  assert(!rule);
  if (!terminals.empty()) {
    most_flow = LeastFlow(*this, most_capacities(), kUnlimited).value();
    least_flow = LeastFlow(*this, least_capacities(), most_flow).value();
    return;
  }
  const FlowGraph graph(*this);
  MaxFlow flow(graph);
  least_flow = flow.solve(least_capacities());
  most_flow = flow.solve(most_capacities());
}

}  // namespace mfn
