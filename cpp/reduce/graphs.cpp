#include "reduce/graphs.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "core/hash.hpp"

namespace mfn {

Incidence::Incidence(const Graph& graph) : first_(graph.nodes + 1) {
  for (const Component& part : graph.parts) {
    if (part.kind != Kind::kNode) ++first_[part.tail + 1], ++first_[part.head + 1];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  ends_.resize(first_.back());
  std::vector<int> next = first_;
  for (int i = 0; i < static_cast<int>(graph.parts.size()); ++i) {
    const Component& part = graph.parts[i];
    if (part.kind == Kind::kNode) continue;
    ends_[next[part.tail]++] = {i, part.head};
    ends_[next[part.head]++] = {i, part.tail};
  }
}

Graph subgraph(const Graph& graph, const std::vector<int>& parts, int source, int sink,
               std::vector<int>& numbers, const std::vector<int>& terminals) {
  Graph sub = {2, 0, 1, {}};
  numbers[source] = 0, numbers[sink] = 1;
  for (const int i : parts) {
    Component part = graph.parts[i];
    for (int* end : {&part.tail, &part.head}) {
      if (numbers[*end] < 0) numbers[*end] = sub.nodes++;
      *end = numbers[*end];
    }
    sub.parts.push_back(part);
  }
  for (const int node : terminals) sub.terminals.push_back(numbers[node]);
  numbers[source] = numbers[sink] = -1;
  for (const int i : parts) numbers[graph.parts[i].tail] = numbers[graph.parts[i].head] = -1;
  return sub;
}

std::vector<bool> reachable(const Graph& graph, const Incidence& incidence, bool backward) {
  std::vector<bool> seen(graph.nodes);
  std::vector<int> queue = {backward ? graph.sink : graph.source};
  seen[queue[0]] = true;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const int node = queue[i];
    if (node == (backward ? graph.source : graph.sink)) continue;
    for (auto end = incidence.begin(node); end != incidence.end(node); ++end) {
      const Component& part = graph.parts[end->part];
      const bool passable = part.kind == Kind::kLink || (backward ? part.head : part.tail) == node;
      if (passable && !seen[end->other]) seen[end->other] = true, queue.push_back(end->other);
    }
  }
  return seen;
}

void SearchTree::grow(const Graph& graph, const Incidence& incidence, int root, int without,
                      bool closed) {
  nodes.clear();
  rank.assign(graph.nodes, -1);
  parent.resize(graph.nodes), low.resize(graph.nodes), size.resize(graph.nodes);
  next_end.resize(graph.nodes);
  const auto enter = [&](int node, int from) {
    rank[node] = low[node] = static_cast<int>(nodes.size());
    nodes.push_back(node);
    parent[node] = from;
    next_end[node] = incidence.begin(node);
    return node;
  };
  int node = enter(root, root);
  const int twin = graph.source + graph.sink - root;
  if (closed && twin != without) node = enter(twin, root);
  while (true) {
    if (next_end[node] != incidence.end(node)) {
      const int other = next_end[node]++->other;
      if (other == without) continue;
      if (rank[other] < 0) {
        node = enter(other, node);
      } else {
        low[node] = std::min(low[node], rank[other]);
      }
      continue;
    }
    size[node] = static_cast<int>(nodes.size()) - rank[node];
    if (node == root) return;
    low[parent[node]] = std::min(low[parent[node]], low[node]);
    node = parent[node];
  }
}

namespace {

// Colour refinement: nodes get the same colour only if they look alike from some steps around.
std::vector<std::uint64_t> colours(const Graph& graph, const Incidence& incidence,
                                   const std::vector<std::uint64_t>& marks) {
  constexpr int kRounds = 8;
  std::vector<std::uint64_t> colour(graph.nodes), next(graph.nodes);
  colour[graph.source] = 1, colour[graph.sink] = 2;
  for (const int node : graph.terminals) colour[node] = 3;
  for (std::size_t i = 0; i < graph.parts.size(); ++i) {
    if (graph.parts[i].kind == Kind::kNode) colour[graph.parts[i].tail] = marks[i];
  }
  for (int round = 0; round < kRounds; ++round, colour.swap(next)) {
    for (int node = 0; node < graph.nodes; ++node) {
      next[node] = scramble(colour[node]);
      for (auto end = incidence.begin(node); end != incidence.end(node); ++end) {
        const Component& part = graph.parts[end->part];
        const int way = part.kind == Kind::kLink ? 1 : part.tail == node ? 2 : 3;
        next[node] += scramble(hash_step(marks[end->part] + way, colour[end->other]));
      }
    }
  }
  return colour;
}

}  // namespace

void renumber(Graph& graph, const std::vector<std::uint64_t>& marks) {
  const Incidence incidence(graph);
  std::vector<std::uint64_t> colour = colours(graph, incidence, marks);

  // Breadth first. Each node's colour takes in the numbers of its neighbours as they get them,
  // which tells mirror images apart.
  std::vector<int> number(graph.nodes, -1);
  const auto is_before = [&](int a, int b) {
    return std::tie(colour[a], a) < std::tie(colour[b], b);
  };
  const auto root = std::min_element(graph.terminals.begin(), graph.terminals.end(), is_before);
  std::vector<int> queue = {graph.source};
  if (root != graph.terminals.end()) queue.insert(queue.end(), {graph.sink, *root});
  for (std::size_t i = 0; i < queue.size(); ++i) number[queue[i]] = static_cast<int>(i);
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const std::size_t known = queue.size();
    for (auto end = incidence.begin(queue[i]); end != incidence.end(queue[i]); ++end) {
      if (number[end->other] < 0) number[end->other] = 0, queue.push_back(end->other);
    }
    std::sort(queue.begin() + known, queue.end(), is_before);
    for (std::size_t k = known; k < queue.size(); ++k) {
      number[queue[k]] = static_cast<int>(k);
      for (auto end = incidence.begin(queue[k]); end != incidence.end(queue[k]); ++end) {
        colour[end->other] += scramble(k);
      }
    }
  }

  for (Component& part : graph.parts) {
    part.tail = number[part.tail], part.head = number[part.head];
    if (part.kind == Kind::kLink && part.tail > part.head) std::swap(part.tail, part.head);
  }
  std::sort(graph.parts.begin(), graph.parts.end(), [](const Component& a, const Component& b) {
    return std::tie(a.tail, a.head, a.kind) < std::tie(b.tail, b.head, b.kind);
  });
  for (int& node : graph.terminals) node = number[node];
  std::sort(graph.terminals.begin(), graph.terminals.end());
  graph.source = 0, graph.sink = number[graph.sink];
}

}  // namespace mfn
