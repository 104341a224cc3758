// A sweep: the distribution of F, one component at a time.
//
// A sweep is exact while it can be. When a layer shows that the time or the memory won't do, it
// goes on with the likeliest states alone, and spends the rest of its time on further such passes.
// Each state dropped still says how little and how much F can be, so the result encloses the truth
// for certain.
#pragma once

#include <limits>

#include "core/enclosure.hpp"
#include "order/order.hpp"
#include "sweep/tape.hpp"

namespace mfn {

struct SweepBudget {
  double exact_seconds = std::numeric_limits<double>::infinity();  // to stay exact within
  double bounding_share = 1;  // of the time left then, to spend on bounds
  double enough = 0;          // bounds as narrow as this get no more time
};

// See Purpose for `top_only`. With a tape, the steps of an exact sweep are recorded on it.
Enclosure sweep(const Problem& problem, const Order& order, bool top_only, SweepBudget budget,
                Control& control, Tape* tape);

}  // namespace mfn
