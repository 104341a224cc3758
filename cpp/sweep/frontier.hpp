// The frontier as a sweep moves along: the nodes with components both done and to come.
// The source and the sink are never on it, since their side of a cut is known.
#pragma once

#include <algorithm>
#include <vector>

#include "core/problem.hpp"

namespace mfn {

struct FrontierStep {
  static constexpr int kSource = -1;
  static constexpr int kSink = -2;

  int component;
  std::vector<int> nodes;    // the frontier before the step, then the nodes that join it
  int joining;               // how many those are
  int tail;                  // a position in `nodes`, or kSource or kSink
  int head;                  // likewise
  std::vector<int> leaving;  // the positions of the nodes that this step finishes, falling

  int width_before() const { return static_cast<int>(nodes.size()) - joining; }
  int width_after() const { return static_cast<int>(nodes.size() - leaving.size()); }
  bool leaves(int position) const {
    return std::find(leaving.begin(), leaving.end(), position) != leaving.end();
  }
  std::vector<int> nodes_after() const {
    std::vector<int> frontier = nodes;
    for (const int at : leaving) frontier.erase(frontier.begin() + at);
    return frontier;
  }
};

// Where a limited node's own component goes among the edges.
enum class NodeTurn { kBeforeItsEdges, kAfterItsEdges };

// `edge_order` lists every component that is an edge.
std::vector<FrontierStep> trace_frontier(const Problem& problem, const std::vector<int>& edge_order,
                                         NodeTurn turn);

// For each node, the steps that touch it.
std::vector<std::vector<int>> steps_by_node(const Problem& problem,
                                            const std::vector<FrontierStep>& steps);

}  // namespace mfn
