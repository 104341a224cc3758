// Tighter clips, from moving several frontier nodes across a cut at once.
//
// The nodes to come may move along with them. So the move adds no more to a cut than the most that
// can still flow between the nodes that move and those that stay behind. Two nodes with three edges
// each to come, which all lead into one narrow neck, cost the neck and not six edges.
#pragma once

#include <vector>

#include "sweep/cut_tables.hpp"

namespace mfn {

// Rough nanoseconds that with_joint_moves() takes, or infinity where it doesn't apply.
double cost_of_joint_moves(const Problem& problem, const CutTables& tables, int step);

// The clips for the tables after a step, from those that move one node.
std::vector<CutTables::Clip> with_joint_moves(const std::vector<CutTables::Clip>& singles,
                                              const Problem& problem, const CutTables& tables,
                                              int step, Control& control);

}  // namespace mfn
