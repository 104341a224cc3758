// The indirect method: for each level, all its d-MPs, then the probability of their union.
#pragma once

#include <optional>

#include "core/enclosure.hpp"

namespace mfn {

// With a `level` above the least flow and up to d_max, only Pr(F >= level) means anything.
Enclosure solve_by_paths(const Problem& problem, std::optional<Capacity> level, Control& control);

}  // namespace mfn
