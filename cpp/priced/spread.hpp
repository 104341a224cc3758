// The first half of finding crossings: forward from the goals, with everything up.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"
#include "priced/effort.hpp"
#include "sweep/frontier.hpp"

namespace mfn {

struct SpreadMove {
  Wide price;
  int from;
  int to;
  int state;  // the least that has room for it
};

struct SpreadLayer {
  std::vector<Wide> most_left;  // by crossing
  std::vector<SpreadMove> moves;
};

// Leaves out the crossings that distances and capacities show can't end. The last layer has at most
// one. Their memory goes on `booking`.
std::vector<SpreadLayer> spread_flow(const Problem& core, const std::vector<FrontierStep>& steps,
                                     Effort& effort, Booking& booking, Control& control);

}  // namespace mfn
