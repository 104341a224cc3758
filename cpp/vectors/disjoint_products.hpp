// The probability that X is at or above some vector of a list, as a sum of disjoint products.
//
// The union is split on one component after another, so its parts are disjoint. Parts that come
// out equal are kept once, as in a decision diagram, which spares most of the products' cost.
#pragma once

#include <vector>

#include "core/chances.hpp"
#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn {

// `vectors` holds, one vector after another, a state for each of `components`. There is at least
// one.
Chances union_probability(const Problem& problem, const std::vector<int>& components,
                          const std::vector<int>& vectors, Control& control);

}  // namespace mfn
