#include "sample/dice.hpp"

#include "core/portable_math.hpp"

namespace mfn {

constexpr std::uint64_t kAllBits = ~std::uint64_t{0};

Dice::Dice(const Problem& problem, double tilt) {
  std::vector<Die> by_distribution;
  for (const Distribution& states : problem.distributions) {
    const Die die = {static_cast<int>(limits_.size()), static_cast<int>(states.size()) - 1};
    by_distribution.push_back(die);
    double at_most = 0;
    std::uint64_t limit = 0;
    for (int k = 0; k < die.count; ++k) {
      at_most += states[k].probability;
      const double share =
          tilt == 1 || at_most == 0 ? at_most : portable_exp2(tilt * portable_log2(at_most));
      limit = std::max(limit, share < 1 ? static_cast<std::uint64_t>(share * 0x1p64) : kAllBits);
      limits_.push_back(limit);
    }
    limits_.resize(die.first + std::max(die.count, kFewLimits), kAllBits);
  }
  for (const Component& component : problem.components)
    dice_.push_back(by_distribution[component.distribution]);
}

void Dice::flatten(int component) {
  Die& die = dice_[component];
  die.first = static_cast<int>(limits_.size());
  for (int k = 1; k <= die.count; ++k) limits_.push_back(kAllBits / (die.count + 1) * k);
  limits_.resize(die.first + std::max(die.count, kFewLimits), kAllBits);
}

}  // namespace mfn
