// Work that is counted and never timed, so that it ends at the same point on every machine.
#pragma once

#include <limits>

#include "core/control.hpp"

namespace mfn {

// In rough nanoseconds.
struct Effort {
  double most = std::numeric_limits<double>::infinity();
  double spent = 0;

  void spend(double work) {
    if ((spent += work) > most) throw Stopped(Obstacle::kWidth);
  }
};

}  // namespace mfn
