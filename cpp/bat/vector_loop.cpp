#include "bat/loops.hpp"
#include "core/sums.hpp"

namespace mfn {

Distribution cover_by_vectors(const VectorRange& range, Control& control) {
  LevelSums sums(range.problem.most_flow);
  count_vectors(range, 0, control, [&sums](RisingFlows& flows, int slot, double probability) {
    sums.add(flows.value(slot), probability);
  });
  return sums.distribution();
}

}  // namespace mfn
