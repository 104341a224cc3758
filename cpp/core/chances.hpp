// The chances that a demand is met and that it is missed, given something.
#pragma once

namespace mfn {

// Both are carried along, so that whichever is tiny keeps its digits.
struct Chances {
  double met = 0;
  double missed = 0;

  void add(double weight, const Chances& other) {
    met += weight * other.met;
    missed += weight * other.missed;
  }
};

}  // namespace mfn
