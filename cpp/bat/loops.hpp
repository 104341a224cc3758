// The two ways to cover a range of vectors. Each gives Pr(F = d and X in the range).
#pragma once

#include "bat/counter.hpp"

namespace mfn {

// The paper's loop: one incremental flow for each vector.
Distribution cover_by_vectors(const VectorRange& range, Control& control);

// The same range, with the `block` fastest digits settled by 2^block flows at a time.
// Those digits must be 0 in range.start.
Distribution cover_by_blocks(const VectorRange& range, int block, Control& control);

}  // namespace mfn
