// Draws component states, from the true distributions or from ones that fail more often.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/problem.hpp"
#include "core/random.hpp"

namespace mfn {

class Dice {
 public:
  // Each Pr(capacity <= c) is raised to the power `tilt`. A tilt of 1 changes nothing; a tilt of
  // 1/4 turns a failure of 1e-8 into one of 1e-2, and keeps the likeliest failures the likeliest.
  Dice(const Problem& problem, double tilt);

  // Makes all the states of this component equally likely.
  void flatten(int component);

  void roll(Random& random, std::vector<int>& states) const {
    Random local = random;  // so that its state stays in a register
    for (std::size_t i = 0; i < dice_.size(); ++i) {
      const std::uint64_t* limit = limits_.data() + dice_[i].first;
      const int count = dice_[i].count;
      const std::uint64_t bits = local.bits();
      int state = 0;
      if (count <= kFewLimits) {
        for (int k = 0; k < kFewLimits; ++k) state += bits > limit[k];
      } else {
        state = static_cast<int>(std::lower_bound(limit, limit + count, bits) - limit);
      }
      states[i] = state;
    }
    random = local;
  }

  // Of a state, as roll() really gives it.
  double probability(int component, int state) const {
    const Die die = dice_[component];
    const std::uint64_t* limit = limits_.data() + die.first;
    const std::uint64_t most = state < die.count ? limit[state] : ~std::uint64_t{0};
    return 0x1p-64 * (state == 0 ? most + 1.0 : static_cast<double>(most - limit[state - 1]));
  }

 private:
  static constexpr int kFewLimits =
      4;  // shorter lists are padded to this, for a loop with no branch

  struct Die {
    int first;
    int count;
  };

  std::vector<Die> dice_;              // by component
  std::vector<std::uint64_t> limits_;  // for each state but the last, the most bits that give it
};

}  // namespace mfn
