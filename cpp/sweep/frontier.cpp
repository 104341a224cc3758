#include "sweep/frontier.hpp"

#include <functional>
#include <utility>

namespace mfn {
namespace {

std::vector<int> with_node_components(const Problem& problem, std::vector<int> edges,
                                      NodeTurn turn) {
  std::vector<int> own_component(problem.nodes, -1);
  for (int i = 0; i < problem.size(); ++i) {
    if (problem.components[i].kind == Kind::kNode) own_component[problem.components[i].tail] = i;
  }
  if (turn == NodeTurn::kAfterItsEdges) std::reverse(edges.begin(), edges.end());
  std::vector<int> order;
  for (const int edge : edges) {
    for (const int node : {problem.components[edge].tail, problem.components[edge].head}) {
      if (own_component[node] >= 0) order.push_back(std::exchange(own_component[node], -1));
    }
    order.push_back(edge);
  }
  if (turn == NodeTurn::kAfterItsEdges) std::reverse(order.begin(), order.end());
  return order;
}

}  // namespace

std::vector<FrontierStep> trace_frontier(const Problem& problem, const std::vector<int>& edge_order,
                                         NodeTurn turn) {
  const std::vector<int> order = with_node_components(problem, edge_order, turn);
  std::vector<int> last_component(problem.nodes);
  for (const int i : order) {
    last_component[problem.components[i].tail] = last_component[problem.components[i].head] = i;
  }

  std::vector<FrontierStep> steps;
  steps.reserve(order.size());
  std::vector<int> frontier;
  for (const int i : order) {
    FrontierStep step{i, {}, 0, 0, 0, {}};
    const auto position = [&](int node) {
      if (node == problem.source) return FrontierStep::kSource;
      if (node == problem.sink) return FrontierStep::kSink;
      const int at = std::find(frontier.begin(), frontier.end(), node) - frontier.begin();
      if (at == static_cast<int>(frontier.size())) frontier.push_back(node), ++step.joining;
      if (last_component[node] == i && !step.leaves(at)) step.leaving.push_back(at);
      return at;
    };
    step.tail = position(problem.components[i].tail);
    step.head = position(problem.components[i].head);
    step.nodes = frontier;
    std::sort(step.leaving.begin(), step.leaving.end(), std::greater<>());
    for (const int at : step.leaving) frontier.erase(frontier.begin() + at);
    steps.push_back(std::move(step));
  }
  return steps;
}

std::vector<std::vector<int>> steps_by_node(const Problem& problem,
                                            const std::vector<FrontierStep>& steps) {
  std::vector<std::vector<int>> by_node(problem.nodes);
  for (int i = 0; i < static_cast<int>(steps.size()); ++i) {
    const Component& component = problem.components[steps[i].component];
    by_node[component.tail].push_back(i);
    if (component.head != component.tail) by_node[component.head].push_back(i);
  }
  return by_node;
}

}  // namespace mfn
