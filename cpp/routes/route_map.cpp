#include "routes/route_map.hpp"

#include <algorithm>
#include <functional>
#include <queue>

#include "limits/arc_graph.hpp"

namespace mfn {
namespace {

// Past so many bounds in all, sinks share theirs: each is for the nearest sink of a group.
constexpr std::size_t kMostBounds = 1 << 22;

// Dijkstra's search for each measure in turn, against the arcs.
std::vector<Span> spans_to(const std::vector<int>& sinks,
                           const std::vector<std::vector<RouteMap::Step>>& steps_back,
                           const std::vector<Span>& spans) {
  constexpr Price kNoWay = RouteMap::kNoWay;
  std::vector<Span> ahead(steps_back.size(), {kNoWay, kNoWay, kNoWay, kNoWay});
  for (const auto measure : {&Span::length, &Span::lead_time, &Span::cost, &Span::hops}) {
    using Entry = std::pair<Price, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (const int sink : sinks) queue.emplace(ahead[sink].*measure = 0, sink);
    while (!queue.empty()) {
      const auto [distance, node] = queue.top();
      queue.pop();
      if (distance > ahead[node].*measure) continue;
      for (const auto [tail, component] : steps_back[node]) {
        const Price further = distance + spans[component].*measure;
        if (further < ahead[tail].*measure) queue.emplace(ahead[tail].*measure = further, tail);
      }
    }
  }
  return ahead;
}

}  // namespace

RouteMap::RouteMap(const Problem& problem, const Terms& its_terms, const Control& control)
    : terms(its_terms),
      most_hops_(terms.max_hops ? *terms.max_hops : kNoWay - 1),
      most_length_(terms.max_length.value_or(kNoWay - 1)),
      ahead_of_(problem.nodes) {
  const ArcGraph graph(problem);
  exits_ = graph.exits;
  for (int i = 0; i < problem.size(); ++i)
    spans_.push_back({terms.lengths[i], terms.lead_times[i], terms.costs[i], i < terms.edges});
  steps_.resize(graph.nodes);
  std::vector<std::vector<Step>> steps_back(graph.nodes);
  for (const auto [tail, head, component] : graph.arcs) {
    steps_[tail].push_back({head, component});
    steps_back[head].push_back({tail, component});
  }

  std::vector<int> sinks = problem.terminals;
  for (const Commodity& commodity : terms.commodities) sinks.push_back(commodity.ends.sink);
  std::sort(sinks.begin(), sinks.end());
  sinks.erase(std::unique(sinks.begin(), sinks.end()), sinks.end());
  const std::size_t group_size = sinks.size() * graph.nodes / kMostBounds + 1;
  for (std::size_t first = 0; first < sinks.size(); first += group_size) {
    if (first > 0) control.check();
    std::vector<int> group;
    for (std::size_t i = first; i < std::min(first + group_size, sinks.size()); ++i) {
      ahead_of_[sinks[i]] = static_cast<int>(aheads_.size());
      group.push_back(exits_[sinks[i]]);
    }
    aheads_.push_back(spans_to(group, steps_back, spans_));
  }
}

}  // namespace mfn
