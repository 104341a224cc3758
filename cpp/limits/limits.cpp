#include "limits/limits.hpp"

#include <stdexcept>

#include "limits/cheapest_flow.hpp"
#include "limits/every_pair.hpp"
#include "limits/goals.hpp"
#include "limits/judged_flow.hpp"

namespace mfn {

std::unique_ptr<Judge> Limits::make_judge(const Problem& problem) const {
  const bool has_pairs = !problem.terminals.empty();
  const std::vector<Ends> ends =
      has_pairs ? pairs_of_terminals(problem) : std::vector{terms_.commodities[0].ends};
  if (!terms_.is_by_cheapest_flow()) throw std::logic_error("no judge takes these terms");
  auto judges = make_cheapest_flows(problem, terms_, ends);
  if (!has_pairs) return std::move(judges[0]);
  return std::make_unique<EveryPair>(problem, std::move(judges));
}

Capacity Limits::flow(const Problem& problem, const std::vector<Capacity>& capacities,
                      const Control& control) const {
  Routing routing;
  routing.value = problem.most_flow;
  make_judge(problem)->revise(capacities, routing, control);
  return routing.value;
}

std::unique_ptr<Criterion> Limits::make_criterion(const Problem& problem,
                                                  const Control& control) const {
  return std::make_unique<JudgedFlow>(problem, make_judge(problem), control);
}

std::optional<Pricing> Limits::pricing(const Problem& problem, Capacity level) const {
  return find_pricing(problem, terms_, level);
}

}  // namespace mfn
