// The plan for one level of a problem with a rule: a single core, of the components that can help.
//
// Parts in series or in parallel have no one price, so nothing else is reduced. The core's source
// and sink are on no edge, and its pricing has the real ones.
#pragma once

#include "reduce/plan.hpp"

namespace mfn {

// For a level from 1 to d_max. Throws Stopped if the rule has no pricing for it.
Plan plan_by_prices(const Problem& problem, Capacity level);

}  // namespace mfn
