// The series and parallel reductions, applied until none is left, in linear time.
#pragma once

#include "reduce/terms.hpp"

namespace mfn {

// The result has no loops, no dead ends, and only links at its terminals: flow goes one way there
// in any case.
Graph reduce_locally(const Graph& graph, Terms& terms);

}  // namespace mfn
