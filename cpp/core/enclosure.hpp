// What is certain about F.
#pragma once

#include "core/control.hpp"
#include "core/problem.hpp"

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

}  // namespace mfn
