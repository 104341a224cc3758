// Two opposite arcs with equal distributions give F the same distribution as one link does.
//
// Whatever the other capacities are, at most one of the two directions can add to the flow: if both
// could, a mixture of the two flows would need neither. So only one arc's capacity is ever read.
// This fails for many terminals, where flows go both ways. Problems with risks are left alone.
#pragma once

#include "core/problem.hpp"

namespace mfn {

// The components are numbered anew.
Problem with_opposite_arcs_merged(Problem problem);

}  // namespace mfn
