// Which levels under limits a sweep can take, and by what goals.
#pragma once

#include <optional>

#include "core/pricing.hpp"
#include "limits/terms.hpp"

namespace mfn {

// For a level from 1 to d_max. A sweep follows one commodity and one price: a budget; a deadline,
// on any paths or on one; or a length or hops, where any one path is wide enough.
std::optional<Pricing> find_pricing(const Problem& problem, const Terms& terms, Capacity level);

}  // namespace mfn
