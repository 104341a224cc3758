// The order in which a sweep takes the edges. It decides whether the sweep ends.
//
// Three searches follow one another, each spending a share of what the best order so far is
// expected to cost: a beam search over the nodes for the overall route, annealing of single edges
// under a formula for the size of a layer, and trial sweeps of a two-state copy of the problem.
// Effort is counted and never timed, so the same problem always gets the same order.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"
#include "sweep/model.hpp"

namespace mfn {

struct Order {
  Form form = Form::kCuts;       // of the states that it is meant for
  std::vector<int> edges;        // empty where no order of at most kWidestFrontier was found
  std::vector<double> sizes;     // after each edge, a guess at log2 of the number of states
  int width = 0;                 // the most nodes on the frontier between steps
  double nanoseconds = 0;        // a guess at the sweep's time, good to a factor of a hundred or so
  double least_nanoseconds = 0;  // the same, with only a few states kept in each layer
};

inline constexpr int kWidestFrontier = 48;

// `most_effort` is in rough nanoseconds. The problem's inner nodes must be connected,
// unless it has risks.
// Where distances turn out not to suit the order, it is made for cuts.
Order find_order(const Problem& problem, Form form, double most_effort, Control& control);

}  // namespace mfn
