#include "limits/goals.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "flow/max_flow.hpp"

namespace mfn {
namespace {

constexpr Capacity kMostUnits = 100;  // in a flow; with more, the crossings are far too many
constexpr std::size_t kMostGoals = 1000;

// Those above 0.
std::set<Capacity> capacities_of(const Problem& problem) {
  std::set<Capacity> found;
  for (const Distribution& states : problem.distributions) {
    for (const State& state : states) found.insert(state.capacity);
  }
  found.erase(0);
  return found;
}

// Of the capacities below `flow`, or that flow itself if there are none.
Capacity unit_below(Capacity flow, const std::set<Capacity>& capacities) {
  const Capacity unit = std::accumulate(capacities.begin(), capacities.lower_bound(flow),
                                        Capacity{0}, std::gcd<Capacity, Capacity>);
  return unit ? unit : flow;
}

std::optional<Pricing> under_budget(const Problem& problem, const Terms& terms, Capacity flow) {
  const Capacity unit = unit_below(flow, capacities_of(problem));
  if (flow / unit > kMostUnits) return {};
  const Wide budget = terms.budget.value_or(0);
  return Pricing{terms.commodities[0].ends, terms.costs, {{flow, budget}}, budget, unit};
}

// What a rate delivers is concave in it, and bends only at multiples of the unit.
std::optional<Pricing> by_any_paths(const Problem& problem, const Terms& terms, Wide delivery) {
  const Capacity unit = unit_below(kUnlimited, capacities_of(problem));
  if (unit > kUnlimited / (kMostUnits + 1) / problem.size()) return {};
  const Capacity most = MaxFlow(FlowGraph(problem))
                            .solve(problem.cut_off_at((kMostUnits + 1) * unit).most_capacities());
  const Wide count = std::min<Wide>(most / unit, divided_up(delivery, unit));
  if (count > kMostUnits) return {};
  Pricing pricing = {terms.commodities[0].ends, terms.lead_times, {}, *terms.deadline - 1, unit};
  for (Capacity rate = unit; rate <= count * unit; rate += unit)
    pricing.goals.push_back({rate, Wide{*terms.deadline} * rate - delivery});
  return pricing;
}

// The wider a path is, the longer it may take.
std::optional<Pricing> by_one_path(const Problem& problem, const Terms& terms, Wide delivery) {
  Pricing pricing = {terms.commodities[0].ends, terms.lead_times, {}, -1, 0};
  const Price tick = std::max<Price>(terms.tick, 1);
  for (const Capacity rate : capacities_of(problem)) {
    const Wide limit = *terms.deadline - divided_up(divided_up(delivery, rate), tick) * tick;
    if (limit > pricing.dearest_path) pricing.goals.push_back({rate, pricing.dearest_path = limit});
  }
  if (pricing.goals.size() > kMostGoals) return {};
  return pricing;
}

Pricing on_a_short_path(const Problem& problem, const Terms& terms, Capacity flow) {
  const Price limit = terms.max_length ? *terms.max_length : *terms.max_hops;
  Pricing pricing = {terms.commodities[0].ends, terms.lengths, {{flow, limit}}, limit, 0};
  for (int i = 0; i < problem.size() && terms.max_hops; ++i) pricing.prices[i] = i < terms.edges;
  return pricing;
}

}  // namespace

std::optional<Pricing> find_pricing(const Problem& problem, const Terms& terms, Capacity level) {
  if (!problem.terminals.empty() || terms.commodities.size() > 1 || !terms.quotas.empty())
    return {};
  const Capacity grains = terms.rounded_up(level);
  const Wide needed = divided_up(grains * terms.commodities[0].weight, terms.per);
  const int path_limits = terms.max_length.has_value() + terms.max_hops.has_value();
  if (terms.is_by_cheapest_flow())
    return terms.deadline ? by_any_paths(problem, terms, needed)
                          : under_budget(problem, terms, grains);
  if (terms.budget || terms.paths == 2) return {};
  if (terms.deadline)
    return terms.paths == 1 && path_limits == 0 ? by_one_path(problem, terms, needed)
                                                : std::nullopt;
  const bool never_splits = grains == terms.whole || needed <= *capacities_of(problem).begin();
  if (path_limits != 1 || !never_splits) return {};
  return on_a_short_path(problem, terms, static_cast<Capacity>(std::min<Wide>(needed, kUnlimited)));
}

}  // namespace mfn
