// What is certain about each way across each block.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "pairs/blocks.hpp"
#include "pairs/series.hpp"

namespace mfn::pairs {

struct Crossings {
  std::vector<std::vector<Bounds>> by_block;  // at entry * ports + exit
  Obstacle obstacle = Obstacle::kNone;        // to those that aren't exact
};

// By one sweep for each block where that fits, and else by one for each crossing. It leaves some
// of the time for sampling.
Crossings solve_crossings(const std::vector<Block>& blocks, Capacity level, Control& control);

}  // namespace mfn::pairs
