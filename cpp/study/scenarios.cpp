#include "study/scenarios.hpp"

#include <algorithm>
#include <map>

#include "core/parallel.hpp"

namespace mfn::study {
namespace {

// The first and the last state that occurs, of each distribution that changes.
std::vector<std::int32_t> extremes(const Scenarios& scenarios, std::size_t scenario) {
  std::vector<std::int32_t> found;
  for (const Table& table : scenarios.tables) {
    if (table.width == 0) continue;
    std::int32_t first = INT32_MAX, last = 0;
    for (std::size_t at = scenario * table.width; at < (scenario + 1) * table.width; ++at) {
      if (table.chances[at] > 0)
        first = std::min(first, table.states[at]), last = std::max(last, table.states[at]);
    }
    found.insert(found.end(), {first, last});
  }
  return found;
}

}  // namespace

Problem problem_of(const Problem& problem, const Scenarios& scenarios, std::size_t scenario,
                   const Control& control) {
  Problem own = problem;
  for (std::size_t i = 0; i < scenarios.tables.size(); ++i) {
    const Table& table = scenarios.tables[i];
    if (table.width == 0) continue;
    Distribution& states = own.distributions[i];
    for (State& state : states) state.probability = 0;
    for (std::size_t at = scenario * table.width; at < (scenario + 1) * table.width; ++at)
      states[table.states[at]].probability += table.chances[at];
    const auto is_absent = [](const State& state) { return state.probability == 0; };
    states.erase(std::remove_if(states.begin(), states.end(), is_absent), states.end());
  }
  own.find_flow_range(control);
  return own;
}

std::vector<std::pair<Capacity, Capacity>> flow_ranges(const Problem& problem,
                                                       const Scenarios& scenarios,
                                                       Control& control) {
  // Most studies have only a few kinds of scenario, by their extremes.
  std::map<std::vector<std::int32_t>, std::size_t> kinds;
  std::vector<std::size_t> firsts, first_of(scenarios.count);
  for (std::size_t i = 0; i < scenarios.count; ++i) {
    first_of[i] = kinds.emplace(extremes(scenarios, i), i).first->second;
    if (first_of[i] == i) firsts.push_back(i);
  }
  std::vector<std::pair<Capacity, Capacity>> ranges(scenarios.count);
  parallel_for(firsts.size(), control.threads(), [&](std::size_t kind, int) {
    control.check();
    const Problem own = problem_of(problem, scenarios, firsts[kind], control);
    ranges[firsts[kind]] = {own.least_flow, own.most_flow};
  });
  for (std::size_t i = 0; i < scenarios.count; ++i) ranges[i] = ranges[first_of[i]];
  return ranges;
}

}  // namespace mfn::study
