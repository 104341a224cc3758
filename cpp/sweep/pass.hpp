// One pass of a sweep, from the first layer to the distribution of F.
#pragma once

#include "core/enclosure.hpp"
#include "sweep/pace.hpp"
#include "sweep/tape.hpp"

namespace mfn {

// `tape` may be null.
Enclosure make_pass(const Problem& problem, Model& model, Pace& pace, Control& control, Tape* tape);

}  // namespace mfn
