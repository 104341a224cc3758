// The rule for budgets, deadlines, lengths and commodities.
#pragma once

#include "core/rule.hpp"
#include "limits/judge.hpp"
#include "limits/terms.hpp"
#include "routes/solver.hpp"

namespace mfn {

class Limits final : public Rule {
 public:
  Limits(Terms terms, MakeSolver make_solver)
      : terms_(std::move(terms)), make_solver_(std::move(make_solver)) {}

  Capacity flow(const Problem& problem, const std::vector<Capacity>& capacities,
                const Control& control) const override;
  std::unique_ptr<Criterion> make_criterion(const Problem& problem,
                                            const Control& control) const override;
  bool learns(const Problem& problem) const override;
  std::optional<Pricing> pricing(const Problem& problem, Capacity level) const override;

 private:
  std::unique_ptr<Judge> make_judge(const Problem& problem, const Control& control) const;

  const Terms terms_;
  const MakeSolver make_solver_;
};

}  // namespace mfn
