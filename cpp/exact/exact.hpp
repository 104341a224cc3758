// The sweep method as a whole: reduce, order and sweep each core, and put the parts together.
#pragma once

#include <optional>
#include <vector>

#include "core/chances.hpp"
#include "exact/groundwork.hpp"
#include "sweep/sweep.hpp"

namespace mfn {

// The distribution of F, cut off at a `top` from 1 to d_max. With `top_only`, only Pr(F >= top)
// means anything.
Enclosure solve_by_sweep(const Problem& problem, Capacity top, bool top_only, SweepBudget budget,
                         Groundwork& groundwork, Control& control);

// Whether a level from 1 to d_max is met: in all, and given each state of each component.
struct Conditionals {
  bool exact = false;  // or else there is nothing but the obstacle
  Obstacle obstacle = Obstacle::kNone;
  Chances overall;
  std::vector<std::vector<Chances>> given;
};
Conditionals find_conditionals(const Problem& problem, Capacity level, double seconds,
                               Control& control);

// What the reductions leave to be swept.
struct Survey {
  int cores = 0;
  int nodes = 0;
  int edges = 0;
  std::optional<int> width = 0;  // nothing where it is past kWidestFrontier
  double seconds = 0;            // a rough guess
};
Survey survey(const Problem& problem, Control& control);

// A smaller problem whose F, cut off at `top`, has the same distribution.
Problem simplified(const Problem& problem, Capacity top, Control& control);

// The same for a RepairFlow: with short distributions, and in time proportional to the size.
Problem lightly_simplified(const Problem& problem, Capacity top, Control& control);

}  // namespace mfn
