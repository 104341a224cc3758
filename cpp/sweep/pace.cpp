#include "sweep/pace.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mfn {
namespace {

constexpr double kSafety = 0.9;
constexpr double kLastMoments = 0.05;
constexpr double kFirstShare = 0.03;  // of the time for bounds; guided passes do more with it

std::size_t held_to(double fit, std::size_t states) {
  return static_cast<std::size_t>(std::clamp<double>(fit, std::min(states, Pace::kFewest), states));
}

double seconds_until(double deadline, const Control& control) {
  return std::min(deadline - control.elapsed(), control.seconds_left() - kLastMoments);
}

std::vector<double> sums_from(const std::vector<double>& terms) {
  std::vector<double> sums(terms.size() + 1);
  for (std::size_t i = terms.size(); i-- > 0;) sums[i] = sums[i + 1] + terms[i];
  return sums;
}

// A layer that was small may have grown, and costs little. Starving it would undo the whole pass.
Profile with_room_to_grow(Profile guide) {
  constexpr double kLeastShareOfMean = 0.15;
  if (guide.states.empty()) return guide;
  const double least = kLeastShareOfMean * sums_from(guide.seconds)[0] / guide.seconds.size();
  for (std::size_t i = 0; i < guide.states.size(); ++i) {
    const double factor = std::max(1.0, least / guide.seconds[i]);
    guide.states[i] *= factor, guide.seconds[i] *= factor;
  }
  return guide;
}

}  // namespace

FirstPace::FirstPace(const Model& model, const Problem& problem, const Order& order,
                     SweepBudget budget, Control& control)
    : control_(control),
      bounding_share_(budget.bounding_share),
      deadline_(control.elapsed() + std::min(budget.exact_seconds, control.seconds_left())) {
  std::size_t edges = 0;
  for (const FrontierStep& step : model.steps()) {
    sizes_.push_back(edges == 0 ? 0 : order.sizes[edges - 1]);
    costs_.push_back(model.cost_per_state(static_cast<int>(costs_.size())));
    edges += problem.components[step.component].kind != Kind::kNode;
  }
  costs_from_ = sums_from(costs_);
}

bool FirstPace::gave_up() const {
  return bounding_ && (bounding_share_ == 0 || control_.elapsed() > last_moment_);
}

void FirstPace::give_up_exactness() {
  if (std::exchange(bounding_, true) || bounding_share_ == 0) return;
  const double seconds = bounding_share_ * control_.seconds_left(), now = control_.elapsed();
  deadline_ = now + kFirstShare * seconds;
  bounds_due_ = now + seconds;
  last_moment_ = bounds_due_ + seconds;
}

std::size_t FirstPace::affordable(int layer, std::size_t states) {
  if (!bounding_) {
    // Giving up on an exact answer must not come too soon, so this estimate errs on the low side.
    const double left = deadline_ - control_.elapsed();
    if (states * seconds_per_cost() * costs_from_[layer] <= left) return states;
    if (states * seconds_per_cost() * least_cost_from(layer) <= left) return states;
    give_up_exactness();
  }
  const double spare = kSafety * seconds_until(deadline_, control_);
  const std::size_t fit = held_to(spare / (seconds_per_cost() * costs_from_[layer]), states);
  held_back_ |= fit < states;
  return fit;
}

void FirstPace::note_step(int layer, std::size_t states, double seconds) {
  constexpr double kMemory = 0.7;
  if (states > kFewest) {
    cost_seen_ = kMemory * cost_seen_ + states * costs_[layer];
    seconds_seen_ = kMemory * seconds_seen_ + seconds;
  }
  cost_done_ += states * costs_[layer];
  if (states * costs_[layer] > 100.0 * costs_.size()) {
    const double ahead = bounding_ ? 0 : states * least_cost_from(layer + 1);
    control_.report_progress(bounding_ ? 0 : cost_done_ / (cost_done_ + ahead));
  }
}

// For each state of this layer, supposing that no later layer is larger, and that those that the
// order expects to be smaller are much smaller.
double FirstPace::least_cost_from(std::size_t layer) const {
  double cost = 0;
  for (std::size_t i = layer; i < costs_.size(); ++i) {
    cost += costs_[i] * std::exp2(std::min(0.0, 1.5 * (sizes_[i] - sizes_[layer])));
  }
  return cost;
}

GuidedPace::GuidedPace(Profile guide, double least_mass, double seconds, Control& control)
    : guide_(with_room_to_grow(std::move(guide))),
      least_mass_(least_mass),
      control_(control),
      deadline_(control.elapsed() + seconds),
      last_moment_(deadline_ + seconds / 4),
      guide_seconds_from_(sums_from(guide_.seconds)) {}

std::size_t GuidedPace::affordable(int layer, std::size_t states) {
  if (guide_.states.empty()) return std::min(states, kFewest);
  const double spare = seconds_until(deadline_, control_);
  const double slowness = (seconds_seen_ + 1e-2) / (seconds_expected_ + 1e-2);
  const double share = kSafety * spare / (slowness * guide_seconds_from_[layer]);
  return held_to(share * guide_.states[layer], states);
}

void GuidedPace::note_step(int layer, std::size_t states, double seconds) {
  constexpr double kMemory = 0.9;
  profile_.states.push_back(std::max<double>(states, 1));
  profile_.seconds.push_back(seconds + 1e-9);
  if (guide_.states.empty()) return;
  const double expected = guide_.seconds[layer] * states / guide_.states[layer];
  seconds_expected_ = kMemory * seconds_expected_ + expected;
  seconds_seen_ = kMemory * seconds_seen_ + seconds;
}

}  // namespace mfn
