// The ways in which a flow can cross a sweep's frontier, and still end within its limit.
//
// A *crossing* is the flow that each frontier node has yet to pass on. How it can end depends on
// the price that it has left, but only through the dearest ending that this pays for. So what is
// left counts as a *rank*: how many of the crossing's distinct prices to end are within it.
// The rank 0 is that of a crossing that can't be had.
#pragma once

#include <cstdint>
#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"
#include "priced/effort.hpp"
#include "sweep/frontier.hpp"

namespace mfn {

using Rank = std::uint16_t;

// A rank of one crossing gives another crossing the number of rungs that it reaches.
struct Ladder {
  int from;
  int to;
  std::vector<Rank> rungs;  // they never fall, and none is 0
};

struct CrossingLayer {
  std::vector<Rank> top_ranks;  // by crossing
  // Into the next layer, by the least state of the step's component that has room for them.
  std::vector<std::vector<Ladder>> moves;
  // Within this layer: whatever lets the second end lets the first end too.
  std::vector<Ladder> dominance;
};

// For a core with a pricing: a layer before each step, and a last one, which has one crossing. The
// first has one for each goal that can be met, at its top rank.
// Throws Stopped if they are too many.
std::vector<CrossingLayer> find_crossings(const Problem& core,
                                          const std::vector<FrontierStep>& steps, Effort& effort,
                                          Control& control);

}  // namespace mfn
