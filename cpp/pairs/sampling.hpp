// Monte Carlo for all pairs at once.
//
// "Can send the demand to" is transitive, so a sample sorts the terminals into classes, with at
// most one flow for each terminal where no edge is one-way.
#pragma once

#include <cstdint>
#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn::pairs {

struct Successes {
  std::uint32_t samples = 0;
  std::vector<std::uint32_t> by_pair;  // at source * terminals + sink
};

// Draws `samples`, or as many as the control allows.
Successes sample_pairs(const Problem& network, const std::vector<int>& terminals, Capacity level,
                       std::uint64_t seed, std::uint32_t samples, Control& control);

}  // namespace mfn::pairs
