// Draws a graph in the plane without crossings, in linear time.
//
// This is de Fraysseix and Rosenstiehl's left-right test, as U. Brandes sets it out in "The
// Left-Right Planarity Test" (2009).
#pragma once

#include <utility>
#include <vector>

namespace mfn {

// The faces on the two sides of each edge, going from its first node to its second: edge i has 2i
// on one hand and 2i + 1 on the other. Faces are numbered from 0. Empty if the graph isn't planar,
// or isn't connected. It may have parallel edges, but no loops.
std::vector<int> find_faces(int nodes, const std::vector<std::pair<int, int>>& edges);

}  // namespace mfn
