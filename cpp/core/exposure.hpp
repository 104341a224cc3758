// A problem's risks, as those who follow a flow need them.
#pragma once

#include <vector>

#include "core/problem.hpp"

namespace mfn {

struct Exposure {
  explicit Exposure(const Problem& problem);

  // The same components with no risks, in which whatever a risk can hit has a first state of 0.
  // Its probabilities are those of each component on its own.
  Problem plain;
  std::vector<int> shift;                  // by component, how many states it gained there
  std::vector<bool> is_lost;               // by component, to a risk that is certain
  std::vector<std::vector<int>> targets;   // by component, what it hits if it is an uncertain risk
  std::vector<std::vector<int>> risks_on;  // the same, the other way round
};

}  // namespace mfn
