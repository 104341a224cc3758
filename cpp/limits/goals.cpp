#include "limits/goals.hpp"

namespace mfn {

std::optional<Pricing> find_pricing(const Problem&, const Terms&, Capacity) {
  return {};
}

}  // namespace mfn
