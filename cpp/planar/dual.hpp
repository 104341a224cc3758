// The dual of a problem that can be drawn without crossings, with both terminals on the outside.
//
// Its nodes are the faces of the drawing. The outside counts as two, one on each hand of the flow,
// which are the dual's source and sink. Each edge joins the two faces beside it, and its capacity
// is now a length. A cut is a path from one outside face to the other, so F is the shortest such
// path.
#pragma once

#include <optional>

#include "core/problem.hpp"

namespace mfn {

// Components keep their numbers. Nothing if there is no such drawing, or if the problem has
// limited nodes, many terminals, or arcs other than those from the source or to the sink.
std::optional<Problem> find_dual(const Problem& problem);

}  // namespace mfn
