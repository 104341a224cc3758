// The rule for budgets, deadlines, lengths and commodities.
#pragma once

#include "core/rule.hpp"
#include "limits/judge.hpp"
#include "limits/terms.hpp"

namespace mfn {

class Limits final : public Rule {
 public:
  explicit Limits(Terms terms) : terms_(std::move(terms)) {}

  Capacity flow(const Problem& problem, const std::vector<Capacity>& capacities,
                const Control& control) const override;
  std::unique_ptr<Criterion> make_criterion(const Problem& problem,
                                            const Control& control) const override;
  bool learns() const override { return !terms_.is_by_cheapest_flow(); }
  std::optional<Pricing> pricing(const Problem& problem, Capacity level) const override;

 private:
  std::unique_ptr<Judge> make_judge(const Problem& problem) const;

  const Terms terms_;
};

}  // namespace mfn
