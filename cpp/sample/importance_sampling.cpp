#include "sample/importance_sampling.hpp"

#include <algorithm>

namespace mfn {

ImportanceSampling::ImportanceSampling(const Problem& problem, Capacity level, std::uint64_t seed,
                                       std::optional<std::uint64_t> samples, Control& control)
    : Sampling(problem.cut_off_at(level), seed, samples, control) {
  Capacity row = kAllFailures + 1;
  for (int i = 0; i < problem.size(); row += problem.states(i++).size()) first_row_.push_back(row);
}

void ImportanceSampling::observe(RareEvents::Drawer& drawer, Capacity flow, const Row& event,
                                 Rows& rows) const {
  const Capacity level = problem_.most_flow;
  if (flow == level) return;
  add(event, rows[kAllFailures]);
  if (event[kRare] > 0) drawer.flow.solve(drawer.states, level);
  // A component that can end the failure alone is in every minimum cut.
  drawer.flow.find_cut(drawer.cut);
  for (const int i : drawer.cut) {
    const Distribution& states = problem_.states(i);
    const Capacity needed = states[drawer.states[i]].capacity + level - flow;
    if (states.back().capacity < needed || drawer.flow.gain_from(i, level - flow) < level - flow)
      continue;
    const auto enough = std::partition_point(
        states.begin(), states.end(), [&](const State& state) { return state.capacity < needed; });
    add(event, rows[first_row_[i] + (enough - states.begin())]);
  }
}

Interval ImportanceSampling::probability_of(const Tally& tally, Capacity key, double z) const {
  const auto at = std::lower_bound(tally.flows.begin(), tally.flows.end(), key);
  const Row row =
      at != tally.flows.end() && *at == key ? row_of(tally, at - tally.flows.begin()) : Row{};
  return probability(row, is_weighted(), tally.done, z);
}

Interval ImportanceSampling::missed(const Tally& tally, double z) const {
  return probability_of(tally, kAllFailures, z);
}

std::vector<Steps> ImportanceSampling::steps(const Tally& tally, double z) const {
  std::vector<Steps> all(problem_.size());
  for (int i = 0; i < problem_.size(); ++i) {
    const Distribution& states = problem_.states(i);
    Interval& total = all[i].total;
    all[i].each = {0};
    double below = 0;
    for (std::size_t state = 1; state < states.size(); ++state) {
      below += states[state - 1].probability;
      const bool can_matter = states[state].capacity > states[state - 1].capacity;
      const Interval step =
          can_matter ? probability_of(tally, first_row_[i] + state, z) : Interval{};
      const auto share = [&](double chance) {
        return chance > 0 ? std::min(chance / below, 1.0) : 0;
      };
      all[i].each.push_back(share(step.value));
      total = {total.value + share(step.value), total.low + share(step.low),
               total.high + share(step.high)};
    }
  }
  return all;
}

}  // namespace mfn
