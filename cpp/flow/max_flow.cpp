#include "flow/max_flow.hpp"

#include <algorithm>

#include "flow/least_flow.hpp"

namespace mfn {

MaxFlow::MaxFlow(const FlowGraph& graph)
    : graph_(graph), level_(graph.nodes()), queue_(graph.nodes()), next_step_(graph.nodes()) {}

Capacity MaxFlow::solve(const std::vector<Capacity>& capacities) {
  residual_.resize(graph_.arcs());
  graph_.load(capacities, residual_.data());
  return augment(residual_.data(), kUnlimited);
}

Capacity MaxFlow::augment(Capacity* residual, Capacity wanted) {
  Capacity pushed = 0;
  while (pushed < wanted && find_levels(residual)) {
    pushed += push_along_levels(residual, wanted - pushed);
  }
  return pushed;
}

bool MaxFlow::find_levels(const Capacity* residual) {
  std::fill(level_.begin(), level_.end(), -1);
  level_[graph_.source()] = 0;
  queue_[0] = graph_.source();
  for (int done = 0, queued = 1; done < queued; ++done) {
    const int node = queue_[done];
    next_step_[node] = graph_.steps(node).begin();
    if (node == graph_.sink()) {
      // The nodes still queued are no nearer than the sink, so no shortest path has them.
      for (int i = done + 1; i < queued; ++i) level_[queue_[i]] = -1;
      return true;
    }
    for (const auto [arc, head] : graph_.steps(node)) {
      if (residual[arc] == 0 || level_[head] >= 0) continue;
      level_[head] = level_[node] + 1;
      queue_[queued++] = head;
    }
  }
  return false;
}

// A depth-first search on a stack of its own: a path may have a million arcs.
Capacity MaxFlow::push_along_levels(Capacity* residual, Capacity wanted) {
  Capacity pushed = 0;
  path_.clear();
  while (pushed < wanted) {
    const int node = path_.empty() ? graph_.source() : graph_.head(path_.back());
    if (node == graph_.sink()) {
      Capacity amount = wanted - pushed;
      for (const int arc : path_) amount = std::min(amount, residual[arc]);
      for (const int arc : path_) residual[arc] -= amount, residual[arc ^ 1] += amount;
      pushed += amount;
      const auto is_full = [residual](int arc) { return residual[arc] == 0; };
      path_.erase(std::find_if(path_.begin(), path_.end(), is_full), path_.end());
      continue;
    }
    const FlowGraph::Step*& step = next_step_[node];
    const FlowGraph::Step* last = graph_.steps(node).end();
    while (step != last && (residual[step->arc] == 0 || level_[step->head] != level_[node] + 1)) {
      ++step;
    }
    if (step != last) {
      path_.push_back(step->arc);
    } else if (path_.empty()) {
      break;
    } else {
      level_[node] = -1;
      path_.pop_back();
    }
  }
  return pushed;
}

namespace {

FlowSolution solve_weakest_pair(Problem problem, std::vector<Capacity> capacities) {
  const auto [from, to] = LeastFlow(problem, capacities, kUnlimited).weakest_pair();
  problem.terminals.clear();
  problem.components.push_back({Kind::kArc, problem.source, from, 0});
  problem.components.push_back({Kind::kArc, to, problem.sink, 0});
  capacities.resize(problem.size(), kUnlimited);
  FlowSolution solution = solve_flow(problem, capacities);
  solution.flows.resize(problem.size() - 2);
  solution.source = from, solution.sink = to;
  return solution;
}

}  // namespace

FlowSolution solve_flow(const Problem& problem, const std::vector<Capacity>& capacities) {
  if (!problem.terminals.empty()) return solve_weakest_pair(problem, capacities);
  const FlowGraph graph(problem);
  MaxFlow flow(graph);
  FlowSolution solution{flow.solve(capacities), {}, {}, problem.source, problem.sink};
  for (int i = 0; i < problem.size(); ++i) {
    const int forward = *graph.driven(i).begin();
    Capacity net = capacities[i] - flow.residual()[forward];
    bool crosses = false;
    for (const int arc : graph.driven(i)) {
      if (arc / 2 != forward / 2) net -= capacities[i] - flow.residual()[arc];
      crosses |= flow.reached(graph.tail(arc)) && !flow.reached(graph.head(arc));
    }
    solution.flows.push_back(net);
    if (crosses) solution.cut.push_back(i);
  }
  return solution;
}

}  // namespace mfn
