#include "sample/repair_sampling.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "exact/exact.hpp"

namespace mfn {
namespace {

constexpr std::uint64_t kMostWorkOnSingles = 40'000'000;
constexpr std::uint64_t kPilotWork = 5'000'000;  // for each surrogate
constexpr std::size_t kMostPilotSamples = 30'000;
constexpr Capacity kMostFlowsBinnedAlone = 10'000;
constexpr int kQuantiles = 3000;
constexpr int kEvenSteps = 1000;

// The most draws that are on different sides of any one level.
std::size_t worst_disagreement(const std::vector<std::pair<Capacity, Capacity>>& pairs) {
  std::vector<std::pair<Capacity, int>> events;
  for (const auto& [a, b] : pairs) {
    if (a != b) events.insert(events.end(), {{std::min(a, b), 1}, {std::max(a, b), -1}});
  }
  std::sort(events.begin(), events.end());
  long open = 0, worst = 0;
  for (const auto& [flow, change] : events) worst = std::max(worst, open += change);
  return worst;
}

std::vector<Capacity> even_steps(Capacity least, Capacity range) {
  std::vector<Capacity> steps;
  for (int i = 0; i <= kEvenSteps; ++i)
    steps.push_back(least + static_cast<Capacity>(static_cast<__int128>(range) * i / kEvenSteps));
  return steps;
}

// A rule counts in a power of ten, and its F is often a round number that the pilot run missed.
std::vector<Capacity> round_steps(Capacity least, Capacity most) {
  Capacity step = 1;
  while ((most - least) / step > kEvenSteps) step *= 10;
  std::vector<Capacity> steps = {least, most};
  for (Capacity flow = least - least % step + step; flow < most; flow += step)
    steps.push_back(flow);
  return steps;
}

Interval shifted(double base, double scale, const Interval& share) {
  const double a = base + scale * share.low, b = base + scale * share.high;
  return {base + scale * share.value, std::min(a, b), std::max(a, b)};
}

Interval within(const Interval& interval, double least, double most) {
  const auto held = [&](double value) { return std::clamp(value, least, most); };
  return {held(interval.value), held(interval.low), held(interval.high)};
}

}  // namespace

RepairSampling::RepairSampling(const Problem& problem, const std::vector<Capacity>& levels,
                               std::uint64_t seed, std::optional<std::uint64_t> samples,
                               Control& control)
    : Batches(seed, samples),
      problem_(problem.rule
                   ? problem.at_levels(levels)
                   : lightly_simplified(problem, levels.empty() ? problem.most_flow : levels.back(),
                                        control)),
      start_(make_criterion(problem_, control)),
      hits_(hits_of(problem_)) {
  const auto singles = single_losses(control);
  dice_.emplace(hits_, singles ? 2 : 0);
  if (singles) {
    const double none = chance_of_none(dice_->rate());
    std::map<Capacity, double> chances = {{problem_.most_flow, none}};
    for (std::size_t i = 0; i < hits_.size(); ++i)
      chances[problem_.most_flow - (*singles)[i]] += none * hits_[i].rate;
    for (const auto [flow, chance] : chances) settled_.push_back({flow, chance});
  }
  std::vector<Capacity> seen;
  choose_surrogate(singles, seen, control);
  const Distribution expected =
      surrogate_ ? surrogate_->distribution(hits_, singles ? 2 : 0, control) : Distribution();
  choose_bins(levels, std::move(seen), expected);
  settled_tails_ = tails_of(settled_);
  surrogate_tails_ = tails_of(expected);
}

// What each hit costs on its own; or nothing, where finding out would take long.
std::optional<std::vector<Capacity>> RepairSampling::single_losses(Control& control) const {
  const auto own = start_->copy(control);
  Criterion& flow = *own;
  const Criterion::Mark whole = flow.mark();
  std::vector<Capacity> losses;
  Capacity at_worst = 0;
  for (const Hit& hit : hits_) {
    const Distribution& states = problem_.states(hit.component);
    if (hit.state == 0 || problem_.rule) {
      if (flow.work() > start_->work() + kMostWorkOnSingles) return {};
      control.check();
      flow.lower(hit.component, hit.state);
      flow.repair();
      at_worst = flow.value();
      flow.undo(whole);
    }
    // A maximum flow rises one for one with a component's capacity, until it rises no more.
    const Capacity regained = problem_.rule ? 0 : states[hit.state].capacity - states[0].capacity;
    losses.push_back(std::max<Capacity>(problem_.most_flow - at_worst - regained, 0));
  }
  return losses;
}

// A pilot run keeps the surrogate that is least often wrong, and gives the flows that it saw.
void RepairSampling::choose_surrogate(std::optional<std::vector<Capacity>> singles,
                                      std::vector<Capacity>& flows, Control& control) {
  std::vector<std::optional<Surrogate>> candidates(1);
  if (!problem_.rule) {
    auto [supply, losses] = supply_losses(problem_, hits_);
    candidates[0].emplace(problem_, hits_, supply, std::move(losses));
    if (singles)
      candidates.push_back(Surrogate(problem_, hits_, problem_.most_flow, std::move(*singles)));
  }
  const auto own = start_->copy(control);
  Criterion& flow = *own;
  Random random(seed_, kPilotStream);
  double fewest_wrong = 1;
  for (const std::optional<Surrogate>& candidate : candidates) {
    std::vector<std::pair<Capacity, Capacity>> pairs;
    const std::uint64_t end = flow.work() + kPilotWork;
    while (flow.work() < end && pairs.size() < kMostPilotSamples) {
      if (pairs.size() % 16 == 0) control.check();
      const Draw drawn = draw(flow, candidate ? &*candidate : nullptr, random);
      pairs.emplace_back(drawn.flow, drawn.surrogate);
      flows.push_back(drawn.flow);
    }
    const double wrong = 1.0 * worst_disagreement(pairs) / pairs.size();
    if (wrong < fewest_wrong) fewest_wrong = wrong, surrogate_ = candidate;
  }
  size_tasks(flow.work() - start_->work(), flows.size());
}

// Where F has too many values to count each, the likely ones get bins to themselves.
void RepairSampling::choose_bins(const std::vector<Capacity>& levels, std::vector<Capacity> flows,
                                 const Distribution& expected) {
  const Capacity least = problem_.least_flow, range = problem_.most_flow - least;
  bins_ = {least};
  if (!levels.empty()) {
    std::copy_if(levels.begin(), levels.end(), std::back_inserter(bins_),
                 [&](Capacity level) { return level > least; });
    return;
  }
  if (range <= kMostFlowsBinnedAlone) {
    for (Capacity flow = least + 1; flow <= problem_.most_flow; ++flow) bins_.push_back(flow);
    return;
  }
  listed_ = problem_.rule ? round_steps(least, problem_.most_flow) : even_steps(least, range);
  std::sort(flows.begin(), flows.end());
  flows.erase(std::lower_bound(flows.begin(), flows.end(), problem_.most_flow), flows.end());
  for (std::size_t i = 0; i < flows.size(); i += flows.size() / kQuantiles + 1)
    listed_.push_back(flows[i]);
  for (const Distribution* states : {&std::as_const(settled_), &expected}) {
    double total = 0, since = 0;
    for (const auto [flow, chance] : *states) total += flow < problem_.most_flow ? chance : 0;
    for (const auto [flow, chance] : *states) {
      if ((since += chance) >= total / kQuantiles) listed_.push_back(flow), since = 0;
    }
  }
  const auto sort_out = [](std::vector<Capacity>& values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
  };
  sort_out(listed_);
  for (const Capacity flow : listed_)
    bins_.insert(bins_.end(), {flow, std::min(flow + 1, problem_.most_flow)});
  sort_out(bins_);
}

std::size_t RepairSampling::bin_of(Capacity flow) const {
  if (flow >= bins_.back()) return bins_.size() - 1;
  if (bins_.back() - bins_[0] + 1 == static_cast<Capacity>(bins_.size())) return flow - bins_[0];
  return std::upper_bound(bins_.begin(), bins_.end(), flow) - bins_.begin() - 1;
}

RepairSampling::Tails RepairSampling::tails_of(const Distribution& states) const {
  Tails tails = {std::vector<double>(bins_.size() + 1), std::vector<double>(bins_.size() + 1)};
  for (const auto [flow, chance] : states) {
    const std::size_t bin = bin_of(flow);
    tails.below[bin + 1] += chance, tails.from[bin] += chance;
  }
  for (std::size_t bin = 0, back = bins_.size(); bin < bins_.size(); ++bin, --back)
    tails.below[bin + 1] += tails.below[bin], tails.from[back - 1] += tails.from[back];
  return tails;
}

RepairSampling::Draw RepairSampling::draw(Criterion& flow, const Surrogate* surrogate,
                                          Random& random) const {
  const Criterion::Mark whole = flow.mark();
  Capacity loss = 0;
  for (int count = dice_->count(random); count > 0; --count) {
    const int index = dice_->pick(random);
    const Hit& hit = hits_[index];
    const int before = flow.state(hit.component);
    if (hit.state >= before) continue;
    if (surrogate) {
      // A component's hits stand in the order of its states, and the best has none.
      const std::size_t earlier = index + (before - hit.state);
      const bool was_hit = earlier < hits_.size() && hits_[earlier].component == hit.component;
      loss += surrogate->loss(index) - (was_hit ? surrogate->loss(static_cast<int>(earlier)) : 0);
    }
    flow.lower(hit.component, hit.state);
  }
  flow.repair();
  const Capacity value = std::min(flow.value(), problem_.most_flow);
  flow.undo(whole);
  return {value, surrogate ? surrogate->value(loss) : value};
}

TaskResult RepairSampling::run_task(std::uint64_t task, Control& control) const {
  const Booking booking(control, start_->bytes() + sizeof(Counts) * bins_.size());
  const auto own = start_->copy(control);
  Criterion& flow = *own;
  Random random(seed_, task);
  std::vector<Counts> rows(bins_.size());
  for (std::uint64_t left = samples_of(task); left > 0; --left) {
    const Draw drawn = draw(flow, surrogate_ ? &*surrogate_ : nullptr, random);
    const std::size_t bin = bin_of(drawn.flow);
    ++rows[bin][kBelow];
    if (drawn.surrogate == drawn.flow) continue;
    const std::size_t other = bin_of(drawn.surrogate);
    const Column column = bin < other ? kOnlyFlow : kOnlySurrogate;
    ++rows[std::min(bin, other)][column], --rows[std::max(bin, other)][column];
  }
  TaskResult result;
  for (std::size_t bin = 0; bin < rows.size(); ++bin) {
    if (rows[bin] == Counts{}) continue;
    result.flows.push_back(bins_[bin]);
    result.values.insert(result.values.end(), rows[bin].begin(), rows[bin].end());
  }
  return result;
}

std::vector<RepairSampling::Counts> RepairSampling::counts_below(const Tally& tally) const {
  std::vector<Counts> below(bins_.size());
  for (std::size_t bin = 1, row = 0; bin < bins_.size(); ++bin) {
    below[bin] = below[bin - 1];
    if (row == tally.flows.size() || tally.flows[row] != bins_[bin - 1]) continue;
    for (int column = 0; column < kColumns; ++column)
      below[bin][column] += tally.sums[row * kColumns + column].value();
    ++row;
  }
  return below;
}

// By whichever count varies less: that of the surrogate's errors, or that of the flows themselves.
LevelEstimate RepairSampling::estimate_at(std::size_t bin, const Counts& counts, double samples,
                                          double z) const {
  if (bin == 0) return {{1, 1, 1}, {0, 0, 0}};
  const double sampled = dice_->chance_of_enough();
  const double missed = settled_tails_.below[bin], met = settled_tails_.from[bin];
  const double errors = counts[kOnlyFlow] + counts[kOnlySurrogate];
  LevelEstimate found;
  if (surrogate_ && errors <= counts[kBelow] * (1 - counts[kBelow] / samples)) {
    const Interval more =
        difference_interval(counts[kOnlyFlow], counts[kOnlySurrogate], samples, z);
    found = {shifted(met + surrogate_tails_.from[bin], -sampled, more),
             shifted(missed + surrogate_tails_.below[bin], sampled, more)};
  } else {
    const Interval share = binomial_interval(counts[kBelow], samples, z);
    found = {shifted(met + sampled, -sampled, share), shifted(missed, sampled, share)};
  }
  return {within(found.met, met, met + sampled), within(found.missed, missed, missed + sampled)};
}

std::vector<LevelEstimate> RepairSampling::estimate(const Tally& tally,
                                                    const std::vector<Capacity>& levels,
                                                    double z) const {
  const std::vector<Counts> below = counts_below(tally);
  std::vector<std::optional<LevelEstimate>> known(bins_.size());
  const auto at = [&](std::size_t bin) {
    if (!known[bin]) known[bin] = estimate_at(bin, below[bin], samples_in(tally.done), z);
    return *known[bin];
  };
  std::vector<LevelEstimate> estimates;
  for (const Capacity level : levels) {
    const std::size_t bin = std::lower_bound(bins_.begin(), bins_.end(), level) - bins_.begin();
    LevelEstimate found = bin == bins_.size() ? LevelEstimate{{0, 0, 0}, {1, 1, 1}} : at(bin);
    if (bin > 0 && bin < bins_.size() && level < bins_[bin]) {
      found.met.high = std::max(found.met.high, at(bin - 1).met.high);
      found.missed.low = std::min(found.missed.low, at(bin - 1).missed.low);
    }
    estimates.push_back(found);
  }
  return estimates;
}

std::pair<double, double> RepairSampling::widths(const Tally& tally, double z) const {
  const std::vector<Counts> below = counts_below(tally);
  const double samples = samples_in(tally.done), sampled = dice_->chance_of_enough();
  std::size_t widest = 0, widest_beside_q = 0;
  double most = -1, most_beside_q = -1;
  for (std::size_t bin = 1; bin < bins_.size(); ++bin) {
    const Counts& counts = below[bin];
    const double plain = counts[kBelow] * (1 - counts[kBelow] / samples);
    const double variance =
        1 + (surrogate_ ? std::min(plain, counts[kOnlyFlow] + counts[kOnlySurrogate]) : plain);
    const double q = settled_tails_.below[bin] + sampled * (counts[kBelow] + 1) / samples;
    if (variance > most) most = variance, widest = bin;
    if (variance / q / q > most_beside_q) most_beside_q = variance / q / q, widest_beside_q = bin;
  }
  const Interval a = estimate_at(widest, below[widest], samples, z).missed;
  const Interval b = estimate_at(widest_beside_q, below[widest_beside_q], samples, z).missed;
  return {a.high - a.low, b.high > 0 ? (b.high - b.low) / b.high : 0};
}

std::vector<Capacity> RepairSampling::flows(const Tally& tally) const {
  if (!listed_.empty() && !problem_.rule) return listed_;
  std::vector<Capacity> flows = tally.flows;
  // A rule's unit says nothing of how many values F has, so only the bins that occur are listed.
  for (std::size_t row = 0; row < tally.flows.size() && !listed_.empty(); ++row) {
    const auto above = std::lower_bound(listed_.begin(), listed_.end(), tally.flows[row]);
    if (*above != tally.flows[row]) flows[row] = above[-1], flows.push_back(*above);
  }
  for (const State& state : settled_) flows.push_back(state.capacity);
  return flows;
}

}  // namespace mfn
