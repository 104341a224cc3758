#include "sample/sampling.hpp"

#include <algorithm>
#include <cmath>

namespace mfn {
namespace {

constexpr double kArcVisitsPerTask = 1e6;

// Weights are squared in these units, so that the squares of tiny ones don't underflow.
constexpr double kWeightScale = 0x1p400;

// Fewer draws than this, counted by their weights, are too few to judge their own variance by.
constexpr double kLeastEffectiveDraws = 20;

}  // namespace

Sampling::Sampling(Problem problem, std::uint64_t seed, std::optional<std::uint64_t> samples,
                   Control& control)
    : Batches(seed, samples),
      problem_(std::move(problem)),
      graph_(problem_),
      rare_(problem_, graph_, seed, control) {
  samples_per_task_ =
      static_cast<std::uint64_t>(std::ceil(kArcVisitsPerTask / (graph_.arcs() + 32)));
}

std::uint64_t Sampling::draws_with(std::uint64_t samples) const {
  return static_cast<std::uint64_t>(std::ceil(samples * rare_.draws_per_sample()));
}

void Sampling::add(const Row& event, Row& row) {
  for (int column = 0; column < kColumns; ++column) row[column] += event[column];
}

Sampling::Row Sampling::row_of(const Tally& tally, std::size_t index) {
  Row row;
  for (int column = 0; column < kColumns; ++column)
    row[column] = tally.sums[index * kColumns + column].value();
  return row;
}

TaskResult Sampling::run_task(std::uint64_t task, Control& control) const {
  Random random(seed_, task);
  RareEvents::Drawer drawer(problem_, graph_, control);
  Rows rows;
  const std::uint64_t before = samples_in(task), after = samples_in(task + 1);
  for (std::uint64_t i = before; i < after; ++i) {
    rare_.true_dice().roll(random, drawer.states);
    observe(drawer, drawer.flow.solve(drawer.states, problem_.most_flow), {1, 0, 0, 0}, rows);
  }
  for (std::uint64_t i = draws_with(before); i < draws_with(after); ++i) {
    const auto [flow, weight] = rare_.draw(drawer, random);
    const double scaled = weight * kWeightScale;
    if (weight > 0) observe(drawer, flow, {0, 1, scaled, scaled * scaled}, rows);
  }

  TaskResult result;
  for (const auto& [key, row] : rows) result.flows.push_back(key);
  std::sort(result.flows.begin(), result.flows.end());
  for (const Capacity key : result.flows)
    result.values.insert(result.values.end(), rows[key].begin(), rows[key].end());
  return result;
}

Interval Sampling::probability(const Row& row, bool rare, std::uint64_t tasks, double z) const {
  const std::uint64_t samples = samples_in(tasks);
  Interval plain = binomial_interval(row[kPlain], samples, z);
  if (!rare || row[kRare] == 0) return plain;
  const double draws = draws_with(samples);
  if (row[kSquares] > 0 && row[kWeights] / row[kSquares] * row[kWeights] >= kLeastEffectiveDraws) {
    const auto [value, low, high] = weighted_interval(row[kWeights], row[kSquares], draws, 0, z);
    const auto unscaled = [](double scaled) { return std::min(scaled / kWeightScale, 1.0); };
    return {unscaled(value), unscaled(low), unscaled(high)};
  }
  plain.value = std::clamp(row[kWeights] / kWeightScale / draws, plain.low, plain.high);
  return plain;
}

}  // namespace mfn
