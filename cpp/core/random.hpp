// A fixed random generator (SplitMix64), so that a seed means the same everywhere.
#pragma once

#include <cstdint>

#include "core/hash.hpp"

namespace mfn {

class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
      : state_(scramble(scramble(seed) + stream)) {}

  std::uint64_t bits() { return scramble(state_ += 0x9e3779b97f4a7c15); }
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }  // in [0, 1)
  int below(int count) { return static_cast<int>((bits() >> 32) * count >> 32); }

 private:
  std::uint64_t state_;
};

}  // namespace mfn
