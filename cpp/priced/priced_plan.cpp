#include "priced/priced_plan.hpp"

#include <algorithm>

#include "core/rule.hpp"
#include "priced/distances.hpp"
#include "reduce/graphs.hpp"

namespace mfn {
namespace {

// The components with a useful arc, but for those that hang on one node, away from both ends.
std::vector<int> helpful_components(const Problem& problem, const Pricing& pricing) {
  const Distances distances(problem, pricing);
  Graph graph = {problem.nodes, pricing.ends.source, pricing.ends.sink, {}};
  for (int i = 0; i < problem.size(); ++i) {
    const auto first = distances.is_useful.begin();
    const auto [kind, tail, head, distribution] = problem.components[i];
    if (std::count(first + distances.graph.first_arc[i], first + distances.graph.first_arc[i + 1],
                   true))
      graph.parts.push_back({kind, tail, head, i});
  }
  SearchTree tree;
  tree.grow(graph, Incidence(graph), graph.source, -1, true);
  std::vector<bool> is_kept(problem.nodes);
  for (const int node : tree.nodes) {
    const bool is_end = node == graph.source || node == graph.sink;
    is_kept[node] = is_end || (is_kept[tree.parent[node]] && !tree.hangs(node));
  }
  std::vector<int> components;
  for (const Component& part : graph.parts) {
    if (is_kept[part.tail] && is_kept[part.head]) components.push_back(part.distribution);
  }
  return components;
}

}  // namespace

Plan plan_by_prices(const Problem& problem, Capacity level) {
  const std::optional<Pricing> whole = problem.rule->pricing(problem, level);
  if (!whole) throw Stopped(Obstacle::kWidth);
  Plan plan;
  Term core = {Term::Op::kCore, -1, {}, {2, 0, 1, {}}};
  std::vector<int> terms(problem.size(), -1), numbers(problem.nodes, -1);
  const auto add_leaf = [&](int component) {
    plan.push_back({Term::Op::kLeaf, component, {}, {}});
    return terms[component] = core.children.emplace_back(static_cast<int>(plan.size()) - 1);
  };
  const auto number = [&](int node) {
    return numbers[node] < 0 ? numbers[node] = core.core.nodes++ : numbers[node];
  };
  Pricing pricing = *whole;
  pricing.ends = {number(whole->ends.source), number(whole->ends.sink)};
  pricing.prices.clear();
  for (const int i : helpful_components(problem, *whole)) {
    const Component& part = problem.components[i];
    core.core.parts.push_back({part.kind, number(part.tail), number(part.head), add_leaf(i)});
    pricing.prices.push_back(whole->prices[i]);
  }
  for (const Risk& risk : problem.risks) {
    std::vector<int> hits;
    for (const int hit : risk.hits) {
      if (terms[hit] >= 0) hits.push_back(terms[hit]);
    }
    if (!hits.empty()) core.risks.push_back({add_leaf(risk.component), std::move(hits)});
  }
  core.pricing = std::make_shared<const Pricing>(std::move(pricing));
  plan.push_back(std::move(core));
  return plan;
}

}  // namespace mfn
