#include "pairs/schedule.hpp"

#include <algorithm>
#include <utility>

#include "exact/arithmetic.hpp"
#include "order/order.hpp"
#include "reduce/graphs.hpp"

namespace mfn::pairs {
namespace {

constexpr double kMostOrderEffort = 6e8;

int farthest_from(int start, const Incidence& incidence, int nodes) {
  std::vector<bool> seen(nodes);
  std::vector<int> queue = {start};
  seen[start] = true;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (auto end = incidence.begin(queue[i]); end != incidence.end(queue[i]); ++end) {
      if (!seen[end->other]) seen[end->other] = true, queue.push_back(end->other);
    }
  }
  return queue.back();
}

// The order search needs a flow, and keeps its source and sink off the frontier. So it gets two
// more nodes for those, tied to opposite ends of the network.
Problem with_stand_in_terminals(Problem problem, Capacity top) {
  Graph graph;
  graph.nodes = problem.nodes, graph.parts = problem.components;
  const Incidence incidence(graph);
  const int first = farthest_from(0, incidence, graph.nodes);
  const int last = farthest_from(first, incidence, graph.nodes);
  for (Component& part : problem.components) {
    if (part.kind == Kind::kArc) part.kind = Kind::kLink;
  }
  const int tie = static_cast<int>(problem.distributions.size());
  problem.distributions.push_back({{0, 0.5}, {top, 0.5}});
  problem.source = problem.nodes++, problem.sink = problem.nodes++;
  problem.components.push_back({Kind::kLink, problem.source, first, tie});
  problem.components.push_back({Kind::kLink, last, problem.sink, tie});
  problem.find_flow_range();
  for (Distribution& states : problem.distributions) states = clipped(states, problem.most_flow);
  return problem;
}

}  // namespace

std::vector<int> order_edges(const Problem& network, Capacity top, Control& control) {
  const Problem problem = with_stand_in_terminals(network, top);
  std::vector<int> edges = find_order(problem, best_form(problem), kMostOrderEffort, control).edges;
  if (edges.empty()) throw Stopped(Obstacle::kWidth);
  const auto is_tie = [&](int edge) { return edge >= network.size(); };
  edges.erase(std::remove_if(edges.begin(), edges.end(), is_tie), edges.end());
  return edges;
}

std::vector<Step> schedule(const Problem& network, const std::vector<int>& edges,
                           bool limits_first) {
  std::vector<int> limit(network.nodes, -1), edges_left(network.nodes);
  for (int i = 0; i < network.size(); ++i) {
    const Component& part = network.components[i];
    if (part.kind == Kind::kNode) {
      limit[part.tail] = i;
    } else {
      ++edges_left[part.tail], ++edges_left[part.head];
    }
  }

  std::vector<Step> steps;
  std::vector<int> frontier;
  const auto add_step = [&](int component, int tail, int head) {
    int joining = 0;
    const auto position = [&](int node) {
      const int at = std::find(frontier.begin(), frontier.end(), node) - frontier.begin();
      if (at == static_cast<int>(frontier.size())) frontier.push_back(node), ++joining;
      return at;
    };
    const int tail_at = position(tail), head_at = position(head);
    steps.push_back({component, frontier, joining, tail_at, head_at});
  };
  const auto add_limit = [&](int node) {
    if (limit[node] >= 0) add_step(std::exchange(limit[node], -1), node, node);
  };
  for (const int edge : edges) {
    const int tail = network.components[edge].tail, head = network.components[edge].head;
    if (limits_first) add_limit(tail), add_limit(head);
    add_step(edge, tail, head);
    for (const int node : {std::min(tail, head), std::max(tail, head)}) {
      if (--edges_left[node] > 0) continue;
      add_limit(node);
      add_step(Step::kLeave, node, node);
      frontier.erase(frontier.begin() + steps.back().tail);
    }
  }
  return steps;
}

}  // namespace mfn::pairs
