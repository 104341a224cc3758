// Reductions while risks tie parts together.
//
// Parts in series still join, and are then hit by the risks of either. Parts in parallel join if
// the same risks hit them. A risk that hits just one part is one more component in series with it.
#pragma once

#include <vector>

#include "reduce/plan.hpp"
#include "reduce/terms.hpp"

namespace mfn {

// The terms know their risks by the risks' own terms. Returns those that still hit several parts,
// with each set of parts once. `prune` drops the parts that can't matter.
std::vector<Risk> reduce_under_risks(Graph& graph, Graph (*prune)(const Graph&), Terms& terms,
                                     Pacer& pacer);

}  // namespace mfn
