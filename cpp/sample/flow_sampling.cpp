#include "sample/flow_sampling.hpp"

#include <algorithm>

#include "exact/exact.hpp"

namespace mfn {

FlowSampling::FlowSampling(const Problem& problem, std::optional<Capacity> level,
                           std::uint64_t seed, std::optional<std::uint64_t> samples,
                           Control& control)
    : Sampling(simplified(problem, level.value_or(problem.most_flow), control), seed, samples,
               control),
      one_level_(level.has_value()) {}

void FlowSampling::observe(RareEvents::Drawer&, Capacity flow, const Row& event, Rows& rows) const {
  add(event, rows[one_level_ && flow < problem_.most_flow ? problem_.least_flow : flow]);
}

std::vector<FlowSampling::Level> FlowSampling::estimate(const Tally& tally,
                                                        const std::vector<Capacity>& levels,
                                                        double z) const {
  const double samples = samples_in(tally.done);
  std::vector<Level> estimates;
  Row below = {};
  std::size_t next = 0;
  double least_missed = 0;
  for (const Capacity level : levels) {
    for (; next < tally.flows.size() && tally.flows[next] < level; ++next)
      add(row_of(tally, next), below);
    Level found;
    if (level <= problem_.least_flow) {
      found = {{1, 1, 1}, {0, 0, 0}};
    } else if (level > problem_.most_flow) {
      found = {{0, 0, 0}, {1, 1, 1}};
    } else if (level <= rare_.threshold()) {
      const Interval missed = probability(below, true, tally.done, z);
      found = {{1 - missed.value, 1 - missed.high, 1 - missed.low}, missed};
    } else {
      found = {binomial_interval(samples - below[kPlain], samples, z),
               binomial_interval(below[kPlain], samples, z)};
    }
    // Where the two estimators meet, chance could make Q fall from one level to the next.
    if (found.missed.value < least_missed) {
      found.missed = {least_missed, found.missed.low, std::max(found.missed.high, least_missed)};
      found.met = {1 - least_missed, std::min(found.met.low, 1 - least_missed), found.met.high};
    }
    least_missed = found.missed.value;
    estimates.push_back(found);
  }
  return estimates;
}

std::pair<double, double> FlowSampling::widths(const Tally& tally, double z) const {
  constexpr std::size_t kMostLevelsAsked = 64;
  std::vector<Capacity> levels = {problem_.most_flow};
  if (!one_level_) {
    const std::size_t count = tally.flows.size(), stride = count / kMostLevelsAsked + 1;
    for (std::size_t i = 0; i < count; i += stride) levels.push_back(tally.flows[i] + 1);
    // The widest are at the median, and on either side of the threshold.
    double seen = 0;
    std::size_t median = 0;
    while (median < count && 2 * (seen += row_of(tally, median)[kPlain]) < samples_in(tally.done))
      ++median;
    if (median < count) levels.insert(levels.end(), {tally.flows[median], tally.flows[median] + 1});
    levels.insert(levels.end(),
                  {problem_.least_flow + 1, rare_.threshold(), rare_.threshold() + 1});
    std::sort(levels.begin(), levels.end());
  }
  double widest = 0, relative = 0;
  for (const Level& level : estimate(tally, levels, z)) {
    const double width = level.missed.high - level.missed.low;
    widest = std::max(widest, width);
    if (width > 0) relative = std::max(relative, width / level.missed.high);
  }
  return {widest, relative};
}

}  // namespace mfn
