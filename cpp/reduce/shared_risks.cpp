#include "reduce/shared_risks.hpp"

#include <map>

#include "reduce/local.hpp"

namespace mfn {
namespace {

constexpr int kMostRounds = 20;

// By risk, the parts that it hits.
std::map<int, std::vector<int>> find_hits(const Graph& graph, const Terms& terms) {
  std::map<int, std::vector<int>> hits;
  for (int i = 0; i < static_cast<int>(graph.parts.size()); ++i) {
    for (const int risk : terms.risks(graph.parts[i].distribution)) hits[risk].push_back(i);
  }
  return hits;
}

bool absorb_lone_risks(Graph& graph, Terms& terms) {
  bool any = false;
  for (const auto& [risk, parts] : find_hits(graph, terms)) {
    if (parts.size() > 1) continue;
    int& term = graph.parts[parts[0]].distribution;
    term = terms.absorb(term, risk);
    any = true;
  }
  return any;
}

}  // namespace

std::vector<Risk> reduce_under_risks(Graph& graph, Graph (*prune)(const Graph&), Terms& terms,
                                     Pacer& pacer) {
  int rounds = 0;
  do {
    pacer.spend(500 * graph.parts.size());
    graph = prune(reduce_locally(graph, terms));
  } while (absorb_lone_risks(graph, terms) && ++rounds < kMostRounds);

  std::map<std::vector<int>, int> by_parts;
  for (const auto& [risk, parts] : find_hits(graph, terms)) {
    int& together = by_parts.emplace(parts, -1).first->second;
    together = terms.min(together, risk);
  }
  std::vector<Risk> risks;
  for (const auto& [parts, term] : by_parts) {
    risks.push_back({term, {}});
    for (const int part : parts) risks.back().hits.push_back(graph.parts[part].distribution);
  }
  return risks;
}

}  // namespace mfn
