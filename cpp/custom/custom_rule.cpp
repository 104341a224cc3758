#include "custom/custom_rule.hpp"

#include <cmath>

#include "custom/learnt_flow.hpp"

namespace mfn::custom {
namespace {

constexpr double kCheckingShare = 0.2;  // of the time left

Rungs tops_of(const std::vector<Ladder>& ladders) {
  Rungs tops;
  for (const Ladder& ladder : ladders) tops.push_back(static_cast<int>(ladder.size()) - 1);
  return tops;
}

}  // namespace

CustomRule::CustomRule(std::unique_ptr<Function> function, std::vector<Ladder> ladders,
                       Capacity least, Capacity most)
    : ladders_(std::move(ladders)),
      learner_(std::move(function), {tops_of(ladders_), most}, least) {}

void CustomRule::make_spot_checks(double seconds) const {
  learner_.make_spot_checks(seconds, Control(1, INFINITY, SIZE_MAX));
}

Capacity CustomRule::flow(const Problem&, const std::vector<Capacity>& capacities,
                          const Control& control) const {
  Rungs rungs;
  for (std::size_t i = 0; i < ladders_.size(); ++i)
    rungs.push_back(rung_of(ladders_[i], capacities[i]));
  return learner_.value(rungs, control);
}

std::unique_ptr<Criterion> CustomRule::make_criterion(const Problem& problem,
                                                      const Control& control) const {
  learner_.make_spot_checks(kCheckingShare * control.seconds_left(), control);
  return std::make_unique<LearntFlow>(problem, ladders_, learner_, control);
}

}  // namespace mfn::custom
