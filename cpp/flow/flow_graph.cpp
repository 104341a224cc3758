#include "flow/flow_graph.hpp"

#include <algorithm>
#include <numeric>

namespace mfn {

FlowGraph::FlowGraph(const Problem& problem) : source_(problem.source), sink_(problem.sink) {
  int nodes = problem.nodes;
  std::vector<int> exit(nodes);
  std::iota(exit.begin(), exit.end(), 0);
  for (const Component& component : problem.components) {
    if (component.kind == Kind::kNode) exit[component.tail] = nodes++;
  }
  for (int i = 0; i < problem.size(); ++i) {
    const auto [kind, tail, head, distribution] = problem.components[i];
    if (kind == Kind::kNode) {
      driven_.push_back({add_pair(tail, exit[tail], i, -1), -1});
    } else if (kind == Kind::kArc) {
      driven_.push_back({add_pair(exit[tail], head, i, -1), -1});
    } else if (exit[tail] == tail && exit[head] == head) {
      const int arc = add_pair(tail, head, i, i);
      driven_.push_back({arc, arc ^ 1});
    } else {
      driven_.push_back({add_pair(exit[tail], head, i, -1), add_pair(exit[head], tail, i, -1)});
    }
  }
  index_steps(nodes);
}

int FlowGraph::add_pair(int tail, int head, int forward_driver, int backward_driver) {
  head_.insert(head_.end(), {head, tail});
  driver_.insert(driver_.end(), {forward_driver, backward_driver});
  return arcs() - 2;
}

std::vector<int> FlowGraph::distances(int start, int reversed) const {
  std::vector<int> distance(nodes(), nodes());
  std::vector<int> queue = {start};
  distance[start] = 0;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const auto [arc, node] : steps(queue[i])) {
      if (driver(arc ^ reversed) < 0 || distance[node] < nodes()) continue;
      distance[node] = distance[queue[i]] + 1;
      queue.push_back(node);
    }
  }
  return distance;
}

void FlowGraph::index_steps(int nodes) {
  first_step_.assign(nodes + 1, 0);
  for (int arc = 0; arc < arcs(); ++arc) ++first_step_[tail(arc) + 1];
  std::partial_sum(first_step_.begin(), first_step_.end(), first_step_.begin());
  steps_.resize(arcs());
  std::vector<int> next = first_step_;
  for (int arc = 0; arc < arcs(); ++arc) steps_[next[tail(arc)]++] = {arc, head(arc)};

  const std::vector<int> distance = distances_to_sink();
  for (int node = 0; node < nodes; ++node) {
    std::stable_sort(steps_.begin() + first_step_[node], steps_.begin() + first_step_[node + 1],
                     [&](Step a, Step b) { return distance[a.head] < distance[b.head]; });
  }
}

}  // namespace mfn
