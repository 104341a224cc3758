#include "reduce/local.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <unordered_map>

#include "reduce/graphs.hpp"

namespace mfn {
namespace {

class LocalReducer {
 public:
  LocalReducer(const Graph& graph, Terms& terms)
      : graph_{graph.nodes, graph.source, graph.sink, {}, graph.terminals},
        terms_(terms),
        edges_at_(graph.nodes),
        degree_(graph.nodes),
        limit_(graph.nodes, -1),
        stays_(graph.nodes),
        waiting_(graph.nodes) {
    for (const int node : graph.terminals) stays_[node] = true;
    by_ends_.reserve(graph.parts.size());
    for (const Component& part : graph.parts) {
      if (part.kind == Kind::kNode) {
        limit_[part.tail] = part.distribution;
      } else {
        add(part);
      }
    }
    std::iota(waiting_.begin(), waiting_.end(), 0);
  }

  Graph run() {
    while (!waiting_.empty()) {
      const int node = waiting_.back();
      waiting_.pop_back();
      if (!is_terminal(node) && !stays_[node] && degree_[node] <= 4) bypass(node);
    }
    std::vector<int> kept;
    for (int node = 0; node < graph_.nodes; ++node) {
      if (limit_[node] >= 0 && degree_[node] > 0)
        graph_.parts.push_back({Kind::kNode, node, node, limit_[node]});
    }
    for (int i = 0; i < static_cast<int>(graph_.parts.size()); ++i) {
      if (!is_removed(i)) kept.push_back(i);
    }
    std::vector<int> numbers(graph_.nodes, -1);
    return subgraph(graph_, kept, graph_.source, graph_.sink, numbers, graph_.terminals);
  }

 private:
  bool is_terminal(int node) const { return node == graph_.source || node == graph_.sink; }
  bool is_removed(int edge) const { return graph_.parts[edge].distribution < 0; }

  static std::uint64_t key(const Component& edge) {
    return (std::uint64_t{1} * edge.tail << 32 | edge.head) << 1 | (edge.kind == Kind::kLink);
  }

  // Parallel edges of one kind and direction become one.
  void add(Component edge) {
    if (edge.tail == edge.head) return;
    if (edge.kind == Kind::kArc && (edge.head == graph_.source || edge.tail == graph_.sink)) return;
    if (is_terminal(edge.tail) || is_terminal(edge.head)) edge.kind = Kind::kLink;
    if (edge.kind == Kind::kLink && edge.tail > edge.head) std::swap(edge.tail, edge.head);
    const auto [entry, is_new] = by_ends_.try_emplace(key(edge), graph_.parts.size());
    if (!is_new && !terms_.may_sum(graph_.parts[entry->second].distribution, edge.distribution)) {
      entry->second = static_cast<int>(graph_.parts.size());
    } else if (!is_new) {
      int& term = graph_.parts[entry->second].distribution;
      term = terms_.sum(term, edge.distribution);
      return;
    }
    graph_.parts.push_back(edge);
    for (const int node : {edge.tail, edge.head})
      edges_at_[node].push_back(entry->second), ++degree_[node];
  }

  void remove(int index) {
    Component& edge = graph_.parts[index];
    by_ends_.erase(key(edge));
    edge.distribution = -1;
    for (const int node : {edge.tail, edge.head}) --degree_[node], waiting_.push_back(node);
  }

  // Removes a node that has one neighbour, and joins the edges through one that has two.
  void bypass(int node) {
    std::vector<int>& edges = edges_at_[node];
    edges.erase(std::remove_if(edges.begin(), edges.end(), [&](int i) { return is_removed(i); }),
                edges.end());
    int ends[2] = {-1, -1};
    for (const int i : edges) {
      const int other = graph_.parts[i].tail + graph_.parts[i].head - node;
      int& end = ends[ends[0] >= 0 && ends[0] != other];
      if (end >= 0 && end != other) return;
      end = other;
    }

    // The edges that could take flow each way: [way][0] into the node and [way][1] out of it.
    int route[2][2] = {{-1, -1}, {-1, -1}};
    bool has_choice[2] = {};
    for (const int i : edges) {
      const Component& edge = graph_.parts[i];
      const int side = edge.tail + edge.head - node == ends[1];
      for (const int leg : {0, 1}) {
        if (edge.kind == Kind::kArc && (edge.tail == node) != leg) continue;
        has_choice[side ^ leg] |= route[side ^ leg][leg] >= 0;
        route[side ^ leg][leg] = i;
      }
    }
    bool open[2];
    for (const int way : {0, 1}) {
      open[way] = route[way][0] >= 0 && route[way][1] >= 0 && ends[way] != graph_.sink &&
                  ends[1 - way] != graph_.source;
      if (open[way] && has_choice[way]) return;
    }
    const int shared = (route[0][0] == route[1][1]) + (route[0][1] == route[1][0]);
    const bool two_way = open[0] && open[1];
    // The two directions can become two arcs only if they have no component in common.
    if (two_way && shared < 2 && (shared > 0 || limit_[node] >= 0)) return;

    std::vector<Component> joined;
    for (const int way : {0, 1}) {
      if (!open[way] || (way == 1 && two_way && shared == 2)) continue;
      const int term = terms_.min(graph_.parts[route[way][0]].distribution,
                                  graph_.parts[route[way][1]].distribution);
      joined.push_back({two_way && shared == 2 ? Kind::kLink : Kind::kArc, ends[way], ends[1 - way],
                        terms_.min(limit_[node], term)});
    }
    for (const int i : edges) remove(i);
    edges.clear();
    for (const Component& edge : joined) add(edge);
  }

  Graph graph_;  // a removed edge stays in place, with the term -1
  Terms& terms_;
  std::vector<std::vector<int>> edges_at_;
  std::vector<int> degree_;
  std::vector<int> limit_;  // by node, its term or -1
  std::vector<bool> stays_;
  std::vector<int> waiting_;
  std::unordered_map<std::uint64_t, int> by_ends_;
};

}  // namespace

Graph reduce_locally(const Graph& graph, Terms& terms) {
  return LocalReducer(graph, terms).run();
}

}  // namespace mfn
