// One sweep, from the first layer to the distribution of F.
//
// A sweep is exact while it can be. When a layer shows that the time or the memory won't do, it
// goes on with the likeliest states alone. Each state dropped still says how little and how much F
// can be, so the result encloses the truth for certain.
#pragma once

#include <limits>

#include "core/control.hpp"
#include "core/problem.hpp"
#include "order/order.hpp"
#include "sweep/tape.hpp"

namespace mfn {

// Two distributions with Pr(low >= d) <= Pr(F >= d) <= Pr(high >= d) for every d.
struct Enclosure {
  Distribution low;
  Distribution high;  // empty where `low` is exact
  Obstacle obstacle = Obstacle::kNone;

  bool exact() const { return high.empty(); }
  const Distribution& upper() const { return exact() ? low : high; }
  static Enclosure between(Capacity least, Capacity most, Obstacle obstacle) {
    return {{{least, 1}}, {{most, 1}}, obstacle};
  }
};

struct SweepBudget {
  double exact_seconds = std::numeric_limits<double>::infinity();  // to stay exact within
  double bounding_share = 1;  // of the time left then, to spend on bounds
};

// See make_cut_model() for `top_only`. With a tape, the steps of an exact sweep are recorded on it.
Enclosure sweep(const Problem& problem, const Order& order, bool top_only, SweepBudget budget,
                Control& control, Tape* tape);

}  // namespace mfn
