// The rule for a user's own function of the capacities.
#pragma once

#include "core/rule.hpp"
#include "custom/learner.hpp"

namespace mfn::custom {

class CustomRule final : public Rule {
 public:
  // The function takes the first components, one for each ladder. It has been called at the worst
  // vector and at the best, which gave `least` and `most`.
  CustomRule(std::unique_ptr<Function> function, std::vector<Ladder> ladders, Capacity least,
             Capacity most);

  // Those that take longer than this are left for the next criterion that is made.
  void make_spot_checks(double seconds) const;

  Capacity flow(const Problem& problem, const std::vector<Capacity>& capacities,
                const Control& control) const override;
  std::unique_ptr<Criterion> make_criterion(const Problem& problem,
                                            const Control& control) const override;
  bool learns(const Problem&) const override { return true; }

 private:
  const std::vector<Ladder> ladders_;
  mutable Learner learner_;
};

}  // namespace mfn::custom
