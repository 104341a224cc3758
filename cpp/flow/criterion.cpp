#include "flow/criterion.hpp"

#include "core/rule.hpp"
#include "flow/least_flow.hpp"
#include "flow/repair_flow.hpp"
#include "flow/risky_flow.hpp"

namespace mfn {

std::unique_ptr<Criterion> make_criterion(const Problem& problem, Control& control) {
  if (!problem.risks.empty()) return std::make_unique<RiskyFlow>(problem, control);
  if (problem.rule) return problem.rule->make_criterion(problem, control);
  if (problem.terminals.empty()) return std::make_unique<RepairFlow>(problem, control);
  return std::make_unique<LeastFlow>(problem, problem.most_capacities(), problem.most_flow);
}

}  // namespace mfn
