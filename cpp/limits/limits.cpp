#include "limits/limits.hpp"

#include "limits/cheapest_flow.hpp"
#include "limits/every_pair.hpp"
#include "limits/goals.hpp"
#include "limits/judged_flow.hpp"
#include "routes/path_judge.hpp"
#include "routes/program_judge.hpp"

namespace mfn {

bool Limits::learns(const Problem& problem) const {
  return !terms_.is_by_cheapest_flow() && paths_that_decide(problem, terms_) == 0;
}

std::unique_ptr<Judge> Limits::make_judge(const Problem& problem, const Control& control) const {
  const bool has_pairs = !problem.terminals.empty();
  const std::vector<Ends> ends =
      has_pairs ? pairs_of_terminals(problem) : std::vector{terms_.commodities[0].ends};
  auto judges = terms_.is_by_cheapest_flow() ? make_cheapest_flows(problem, terms_, ends)
                : learns(problem)
                    ? make_program_judges(problem, terms_, ends, make_solver_(), control)
                    : make_path_judges(problem, terms_, ends, control);
  if (!has_pairs) return std::move(judges[0]);
  return std::make_unique<EveryPair>(problem, std::move(judges));
}

Capacity Limits::flow(const Problem& problem, const std::vector<Capacity>& capacities,
                      const Control& control) const {
  Routing routing;
  routing.value = problem.most_flow;
  make_judge(problem, control)->revise(capacities, routing, control);
  return routing.value;
}

std::unique_ptr<Criterion> Limits::make_criterion(const Problem& problem,
                                                  const Control& control) const {
  return std::make_unique<JudgedFlow>(problem, make_judge(problem, control), control);
}

std::optional<Pricing> Limits::pricing(const Problem& problem, Capacity level) const {
  return find_pricing(problem, terms_, level);
}

}  // namespace mfn
