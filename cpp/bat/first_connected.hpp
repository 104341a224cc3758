// FIND_X_FC: the first vector in BAT order that carries any flow.
#pragma once

#include <optional>
#include <vector>

#include "core/problem.hpp"

namespace mfn {

// X_FC as a state index for each component, or nothing where no vector is connected.
// O(m log^2 m) time and O(m) memory.
std::optional<std::vector<int>> first_connected_vector(const Problem& problem);

}  // namespace mfn
