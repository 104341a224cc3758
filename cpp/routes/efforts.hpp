// How much a search should mind using each component.
#pragma once

#include <vector>

#include "limits/judge.hpp"

namespace mfn {

inline constexpr double kFamiliar = 0.25;  // the least effort

// A box mostly holds what its parent's routing needed already, so using that again splits it less.
inline void set_efforts(const Routing& parent, std::size_t components,
                        std::vector<double>& efforts) {
  efforts.assign(components, 1);
  for (std::size_t i = 0; i < parent.loads.size(); ++i) {
    if (parent.loads[i] > 0) efforts[i] = kFamiliar;
  }
}

}  // namespace mfn
