#include "bat/loops.hpp"
#include "core/sums.hpp"

namespace mfn {

Distribution cover_by_vectors(const VectorRange& range, Control& control) {
  LevelSums sums(range.problem.most_flow);
  with_cell_type(range.problem.most_flow, [&](auto amount) {
    count_vectors<decltype(amount)>(range, 0, control,
                                    [&](auto& flows, int slot, double probability) {
                                      sums.add(flows.value(slot), probability);
                                    });
  });
  return sums.distribution();
}

}  // namespace mfn
