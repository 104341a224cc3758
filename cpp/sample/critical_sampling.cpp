#include "sample/critical_sampling.hpp"

#include <algorithm>
#include <map>

#include "flow/repair_flow.hpp"

namespace mfn {
namespace {

constexpr Capacity kFailures = 0;
constexpr std::uint64_t kPilotWork = 2'000'000;
constexpr std::uint64_t kMostPilotSamples = 2000;

// No capacity is cut off below d_max, so that the flow has slack to show what can't matter.
Problem asked_for(const Problem& whole, Capacity level) {
  if (whole.rule) return whole.at_levels({level});
  Problem problem = whole.cut_off_at(whole.most_flow);
  if (!RepairFlow::fits(problem)) throw Stopped(Obstacle::kLevels);
  problem.most_flow = level;
  return problem;
}

}  // namespace

CriticalSampling::CriticalSampling(const Problem& problem, Capacity level, std::uint64_t seed,
                                   std::optional<std::uint64_t> samples, Control& control)
    : Batches(seed, samples),
      problem_(asked_for(problem, level)),
      start_(make_criterion(problem_, control)),
      hits_(hits_of(problem_)),
      dice_(hits_, 1) {
  Capacity row = kFailures + 1;
  for (int i = 0; i < problem.size(); row += problem.states(i++).size() - 1)
    first_row_.push_back(row);
  const auto own = start_->copy(control);
  Criterion& flow = *own;
  observe(flow, {}, settled_, control);

  Random random(seed, kPilotStream);
  std::vector<Hit> drawn;
  std::vector<Capacity> rows;
  const std::uint64_t before = flow.work();
  std::uint64_t count = 0;
  for (; count < kMostPilotSamples && flow.work() < before + kPilotWork; ++count) {
    draw(drawn, random);
    observe(flow, drawn, rows, control);
  }
  size_tasks(flow.work() - before + count * flow.loaded().size(), count);
}

void CriticalSampling::draw(std::vector<Hit>& drawn, Random& random) const {
  drawn.clear();
  for (int count = dice_.count(random); count > 0; --count)
    drawn.push_back(hits_[dice_.pick(random)]);
}

void CriticalSampling::note(int component, Capacity needed, std::vector<Capacity>& rows) const {
  const Distribution& states = problem_.states(component);
  const auto enough = std::partition_point(
      states.begin(), states.end(), [&](const State& state) { return state.capacity < needed; });
  rows.push_back(first_row_[component] + (enough - states.begin()) - 1);
}

// By halves, between a state that misses the level and the present one, which meets it.
Capacity CriticalSampling::search_need(Criterion& flow, int component, int missing) const {
  const Criterion::Mark before = flow.mark();
  int meeting = flow.state(component);
  while (meeting - missing > 1) {
    const int middle = (missing + meeting) / 2;
    flow.lower(component, middle);
    flow.repair();
    (flow.value() < problem_.most_flow ? missing : meeting) = middle;
    flow.undo(before);
  }
  return problem_.states(component)[meeting].capacity;
}

// A maximum flow rises one for one with a component's capacity until it rises no more, so one more
// flow tells how much of it is needed. Under a rule that has to be searched for.
void CriticalSampling::observe(Criterion& flow, const std::vector<Hit>& drawn,
                               std::vector<Capacity>& rows, Control& control) const {
  const Criterion::Mark whole = flow.mark();
  const auto apply = [&](int spared) {
    for (const Hit& hit : drawn) {
      if (hit.component != spared) flow.lower(hit.component, hit.state);
    }
    flow.repair();
  };
  apply(-1);
  const Capacity level = problem_.most_flow, slack = flow.value() - level;
  if (slack >= 0) {
    const Criterion::Mark sample = flow.mark();
    for (std::size_t i = 0; i < sample.loaded; ++i) {
      const int component = flow.loaded()[i];
      const Capacity least = problem_.states(component)[0].capacity;
      if (flow.load(component) - least <= slack) continue;
      if (i % 64 == 63) control.check();
      flow.lower(component, 0);
      flow.repair();
      const Capacity lack = level - flow.value();
      flow.undo(sample);
      if (lack > 0)
        note(component, problem_.rule ? search_need(flow, component, 0) : least + lack, rows);
    }
    return flow.undo(whole);
  }
  rows.push_back(kFailures);
  std::map<int, std::pair<int, Capacity>> rescuers;  // each with its state, and the least it needs
  for (const Hit& hit : drawn) {
    const Capacity needed = flow.capacity(hit.component) + (problem_.rule ? 1 : -slack);
    if (flow.is_cut(hit.component) && problem_.states(hit.component).back().capacity >= needed)
      rescuers[hit.component] = {flow.state(hit.component), needed};
  }
  flow.undo(whole);
  for (const auto& [component, lack] : rescuers) {
    apply(component);
    if (flow.value() >= level)
      note(component, problem_.rule ? search_need(flow, component, lack.first) : lack.second, rows);
    flow.undo(whole);
  }
}

TaskResult CriticalSampling::run_task(std::uint64_t task, Control& control) const {
  const Booking booking(control, start_->bytes() + sizeof(double) * hits_.size());
  const auto own = start_->copy(control);
  Criterion& flow = *own;
  Random random(seed_, task);
  std::vector<Hit> drawn;
  std::vector<Capacity> rows;
  std::vector<double> counts(hits_.size() + 1);
  for (std::uint64_t left = samples_of(task); left > 0; --left, rows.clear()) {
    draw(drawn, random);
    observe(flow, drawn, rows, control);
    for (const Capacity row : rows) ++counts[row];
  }
  TaskResult result;
  for (std::size_t row = 0; row < counts.size(); ++row) {
    if (counts[row] > 0) result.flows.push_back(row), result.values.push_back(counts[row]);
  }
  return result;
}

Interval CriticalSampling::missed(const Tally& tally, double z) const {
  const bool seen = !tally.flows.empty() && tally.flows[0] == kFailures;
  const auto [value, low, high] =
      binomial_interval(seen ? tally.sums[0].value() : 0, samples_in(tally.done), z);
  const double sampled = dice_.chance_of_enough();
  return {sampled * value, sampled * low, sampled * high};
}

std::vector<Steps> CriticalSampling::steps(const Tally& tally, double z) const {
  std::vector<double> counts(hits_.size() + 1), settled(hits_.size() + 1);
  for (std::size_t i = 0; i < tally.flows.size(); ++i)
    counts[tally.flows[i]] = tally.sums[i].value();
  for (const Capacity row : settled_) settled[row] = chance_of_none(dice_.rate());
  const double samples = samples_in(tally.done), sampled = dice_.chance_of_enough();
  const Interval never = binomial_interval(0, samples, z);
  std::vector<Steps> all(problem_.size());
  for (int i = 0; i < problem_.size(); ++i) {
    double count = 0, sure = 0;
    all[i].each = {0};
    for (std::size_t state = 1; state < problem_.states(i).size(); ++state) {
      const Capacity row = first_row_[i] + state - 1;
      all[i].each.push_back(settled[row] + sampled * counts[row] / samples);
      count += counts[row], sure += settled[row];
    }
    if (all[i].each.size() == 1) continue;
    const auto [value, low, high] = count > 0 ? binomial_interval(count, samples, z) : never;
    all[i].total = {sure + sampled * value, sure + sampled * low, sure + sampled * high};
  }
  return all;
}

}  // namespace mfn
