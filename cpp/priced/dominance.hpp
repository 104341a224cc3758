// Which crossings add nothing beside which others.
//
// One crossing at some rank dominates another if, for each move of the other, it has a move that
// needs no more capacity and leads to what dominates the other's. A state that has the first may
// as well have the second, and states that differ only in such crossings then merge.
#pragma once

#include "priced/crossings.hpp"

namespace mfn {

// Fills in the dominance of each layer, but for those where that would cost more than it can save.
void find_dominance(std::vector<CrossingLayer>& layers, Control& control);

}  // namespace mfn
