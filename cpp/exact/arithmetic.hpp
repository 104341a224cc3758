// Minima and sums of independent capacities, forward and backward.
#pragma once

#include <vector>

#include "core/chances.hpp"
#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn {

// Cut off at `top`, with the states that become equal merged.
Distribution clipped(const Distribution& states, Capacity top);

Distribution minimum(const Distribution& a, const Distribution& b);
Distribution sum(const Distribution& a, const Distribution& b, Capacity top, Control& control);

// Chances given each state of a distribution.
struct Given {
  const Distribution& states;
  const std::vector<Chances>& chances;

  // For a capacity that is one of the states, or that was cut off to the last.
  const Chances& at(Capacity capacity) const;
};

// From the chances given the minimum or the sum of `own` and `other`, those given `own`.
std::vector<Chances> through_minimum(const Given& result, const Distribution& own,
                                     const Distribution& other);
std::vector<Chances> through_sum(const Given& result, const Distribution& own,
                                 const Distribution& other, Control& control);
std::vector<Chances> through_clipping(const Given& result, const Distribution& own);

}  // namespace mfn
