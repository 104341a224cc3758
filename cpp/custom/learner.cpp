#include "custom/learner.hpp"

namespace mfn::custom {
namespace {

// The calls for walks on one side, as a share of those that questions needed.
constexpr double kShareOnTrial = 1.0 / 16, kShareIfPaying = 1;
// Of what extremes settle, plain points would have settled much too.
constexpr std::uint64_t kSavedToPay = 2;
constexpr std::uint64_t kBarrenPerSkip = 4, kMostSkipped = 64;

// The most that F can be, and still count as this level.
Capacity top_of_level(const Problem& problem, Capacity level) {
  const auto next = std::upper_bound(problem.levels.begin(), problem.levels.end(), level);
  return next == problem.levels.end() ? level : *next - 1;
}

}  // namespace

void Learner::make_spot_checks(double seconds, const Control& control) {
  const auto turn = take_turn(control);
  const double end = control.elapsed() + seconds;
  for (; checked_ < checks_.size() && control.elapsed() < end; ++checked_)
    knowledge_.verify(checks_[checked_], control);
}

Capacity Learner::value(const Rungs& rungs, const Control& control) {
  const auto turn = take_turn(control);
  return knowledge_.value(rungs, {}, control);
}

Capacity Learner::level(const Rungs& rungs, Capacity most, bool will_shrink, const Asker& asker) {
  const auto& [problem, order, control] = asker;
  const auto turn = take_turn(control);
  const std::uint64_t calls = knowledge_.calls();
  const Capacity level = knowledge_.value(rungs, {problem.least_flow, most, &problem}, control);
  if (knowledge_.calls() == calls) return level;
  if (Rungs up = rungs; level < most)
    finish_if_affordable({knowledge_, kUpper, top_of_level(problem, level), order, control}, up);
  if (Rungs down = rungs; level > problem.least_flow && !will_shrink)
    finish_if_affordable({knowledge_, kLower, level, order, control}, down);
  return level;
}

void Learner::shrink(Rungs& rungs, Capacity level, const Rungs& floors, const Asker& asker) try {
  const auto turn = take_turn(asker.control);
  if (auto minimal = knowledge_.find_minimal(rungs, level, floors)) {
    rungs = std::move(*minimal);
  } else if (is_shrinking_due()) {
    const Walk walk = {knowledge_, kLower, level, asker.order, asker.control};
    const Rungs corner = rungs;
    walk.move(rungs, floors);
    barren_ = rungs == corner ? barren_ + 1 : 0;
    finish_if_affordable(walk, rungs);  // under the floors, which serves only other boxes
  }
} catch (const Stopped&) {
}

// Another thread's turn may be long, and under a control that ends later.
std::unique_lock<std::timed_mutex> Learner::take_turn(const Control& control) {
  std::unique_lock turn(mutex_, std::try_to_lock);
  while (!turn && !turn.try_lock_for(std::chrono::milliseconds(10))) control.check();
  return turn;
}

bool Learner::can_afford(Side side) const {
  const double needed = static_cast<double>(knowledge_.calls() - spent_[kLower] - spent_[kUpper]);
  const bool pays = knowledge_.saved(side) > kSavedToPay * spent_[side];
  return spent_[side] <= (pays ? kShareIfPaying : kShareOnTrial) * needed;
}

void Learner::finish_if_affordable(const Walk& walk, Rungs& rungs) {
  if (!can_afford(walk.side)) return;
  const std::uint64_t before = knowledge_.calls();
  walk.finish(rungs);
  spent_[walk.side] += knowledge_.calls() - before;
}

// Where nearly every vector has a value of its own, shrinking is tried ever more seldom.
bool Learner::is_shrinking_due() {
  if (skipped_++ < std::min(barren_ / kBarrenPerSkip, kMostSkipped)) return false;
  skipped_ = 0;
  return true;
}

}  // namespace mfn::custom
