// Watches a sweep's speed, and says how many states a layer can have if the sweep is to end in
// time.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "sweep/model.hpp"
#include "sweep/sweep.hpp"

namespace mfn {

class Pace {
 public:
  Pace(const Model& model, const Problem& problem, const Order& order, SweepBudget budget,
       Control& control)
      : control_(control),
        bounding_share_(budget.bounding_share),
        deadline_(control.elapsed() + std::min(budget.exact_seconds, control.seconds_left())) {
    std::size_t edges = 0;
    for (const FrontierStep& step : model.steps()) {
      sizes_.push_back(edges == 0 ? 0 : order.sizes[edges - 1]);
      costs_.push_back(model.cost_per_state(static_cast<int>(costs_.size())));
      edges += problem.components[step.component].kind != Kind::kNode;
    }
    costs_from_.assign(costs_.size() + 1, 0);
    for (std::size_t i = costs_.size(); i-- > 0;) costs_from_[i] = costs_from_[i + 1] + costs_[i];
  }

  bool bounding() const { return bounding_; }
  bool gave_up() const {
    return bounding_ && (bounding_share_ == 0 || control_.elapsed() > last_moment_);
  }

  void start_bounding() {
    if (bounding_) return;
    bounding_ = true;
    if (bounding_share_ == 0) return;
    const double seconds = bounding_share_ * control_.seconds_left();
    deadline_ = control_.elapsed() + seconds;
    last_moment_ = deadline_ + seconds;
  }

  // The states of this layer that there is time for.
  std::size_t affordable(int layer, std::size_t states) {
    const double left = deadline_ - control_.elapsed();
    if (!bounding_) {
      // Giving up on an exact answer must not come too soon, so this estimate errs on the low side.
      if (states * seconds_per_cost() * costs_from_[layer] <= left) return states;
      if (states * seconds_per_cost() * least_cost_from(layer) <= left) return states;
      start_bounding();
    }
    const double spare =
        std::min(deadline_ - control_.elapsed(), control_.seconds_left() - kLastMoments);
    const double fit = kSafety * spare / (seconds_per_cost() * costs_from_[layer]);
    return static_cast<std::size_t>(std::clamp<double>(fit, std::min(states, kFewest), states));
  }

  void note_step(int layer, std::size_t states, double seconds) {
    // The time of a small layer is all overhead, and says nothing about a large one.
    if (states >= kFewest) {
      cost_seen_ = kMemory * cost_seen_ + states * costs_[layer];
      seconds_seen_ = kMemory * seconds_seen_ + seconds;
    }
    cost_done_ += states * costs_[layer];
    if (states * costs_[layer] > 100.0 * costs_.size()) {
      const double ahead =
          states * (bounding_ ? costs_from_[layer + 1] : least_cost_from(layer + 1));
      control_.report_progress(bounding_ ? 0 : cost_done_ / (cost_done_ + ahead));
    }
  }

 private:
  static constexpr double kSafety = 0.9;
  static constexpr double kLastMoments = 0.05;
  static constexpr double kMemory = 0.7;
  static constexpr std::size_t kFewest = 256;

  double seconds_per_cost() const { return (seconds_seen_ + 1e-3) / (cost_seen_ + 2e6); }

  // For each state of this layer, supposing that no later layer is larger, and that those that the
  // order expects to be smaller are much smaller.
  double least_cost_from(std::size_t layer) const {
    double cost = 0;
    for (std::size_t i = layer; i < costs_.size(); ++i) {
      cost += costs_[i] * std::exp2(std::min(0.0, 1.5 * (sizes_[i] - sizes_[layer])));
    }
    return cost;
  }

  Control& control_;
  const double bounding_share_;
  double deadline_;
  double last_moment_ = 0;  // for bounds that overrun even with the fewest states
  bool bounding_ = false;
  std::vector<double> sizes_;  // by layer, as the order guessed them
  std::vector<double> costs_;  // by layer, for one state
  std::vector<double> costs_from_;
  double cost_seen_ = 0;
  double seconds_seen_ = 0;
  double cost_done_ = 0;
};

}  // namespace mfn
