// The steps of a sweep that has no source or sink yet.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn::pairs {

// It takes a component, or else lets a finished node leave the frontier.
struct Step {
  static constexpr int kLeave = -1;

  int component;
  std::vector<int> nodes;  // the frontier before the step, then the nodes that join it
  int joining;             // how many those are
  int tail;                // a position in `nodes`: of the node itself, unless this is an edge
  int head;

  bool leaves() const { return component == kLeave; }
  int node() const { return nodes[tail]; }
  int width() const { return static_cast<int>(nodes.size()); }
};

// An order of the edges of a connected network. Throws Stopped if all are too wide.
std::vector<int> order_edges(const Problem& network, Capacity top, Control& control);

// A limited node's own component comes before its edges with `limits_first`, and else after them.
// Nodes leave in the same order whichever way the edges point.
std::vector<Step> schedule(const Problem& network, const std::vector<int>& edges,
                           bool limits_first);

}  // namespace mfn::pairs
