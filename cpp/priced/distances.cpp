#include "priced/distances.hpp"

#include <algorithm>
#include <queue>

namespace mfn {
namespace {

std::vector<Price> least_prices(const Problem& problem, const Pricing& pricing,
                                const ArcGraph& graph, int start, int end, bool backward) {
  std::vector<std::vector<std::pair<int, Price>>> steps(graph.nodes);
  for (auto [tail, head, component] : graph.arcs) {
    if (backward) std::swap(tail, head);
    if (problem.states(component).back().capacity > 0 && tail != end)
      steps[tail].emplace_back(head, pricing.prices[component]);
  }
  std::vector<Price> least(graph.nodes, Distances::kFar);
  std::priority_queue<std::pair<Price, int>> queue;  // by the negative price
  for (queue.emplace(least[start] = 0, start); !queue.empty();) {
    const auto [negative, node] = queue.top();
    queue.pop();
    if (-negative > least[node]) continue;
    for (const auto& [next, price] : steps[node]) {
      if (price - negative < least[next]) queue.emplace(-(least[next] = price - negative), next);
    }
  }
  return least;
}

// Whether some goal allows a path of this price beside the cheapest.
bool is_affordable(const Pricing& pricing, Wide price, Wide cheapest) {
  if (price > pricing.dearest_path) return false;
  if (pricing.unit == 0) return true;
  return std::any_of(pricing.goals.begin(), pricing.goals.end(), [&](const Goal& goal) {
    const Capacity part = goal.flow % pricing.unit;
    const Capacity least = part ? std::min(part, pricing.unit - part) : pricing.unit;
    return least * (price - cheapest) + goal.flow * cheapest <= goal.limit;
  });
}

}  // namespace

Distances::Distances(const Problem& problem, const Pricing& pricing)
    : graph(problem),
      source(pricing.ends.source),
      sink(graph.exits[pricing.ends.sink]),
      from_source(least_prices(problem, pricing, graph, source, sink, false)),
      to_sink(least_prices(problem, pricing, graph, sink, source, true)) {
  for (const auto [tail, head, component] : graph.arcs) {
    const bool is_on_a_walk = problem.states(component).back().capacity > 0 && tail != sink &&
                              head != source && from_source[tail] != kFar && to_sink[head] != kFar;
    const Wide price = Wide{from_source[tail]} + pricing.prices[component] + to_sink[head];
    is_useful.push_back(is_on_a_walk && is_affordable(pricing, price, to_sink[source]));
  }
}

}  // namespace mfn
