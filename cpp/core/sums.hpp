// Sums of many probabilities that keep their digits.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn {

// The most distinct flow values that a result may have.
inline constexpr std::size_t kMostLevels = 100'000;

// Carries each addition's rounding error along. A plain double loses 4e-9 over 5^14 terms.
class Sum {
 public:
  Sum() = default;
  Sum(double total, double error) : total_(total), error_(error) {}

  void operator+=(double term) {
    const double total = total_ + term;
    const double taken = total - total_;
    error_ += (total_ - (total - taken)) + (term - taken);
    total_ = total;
  }
  double value() const { return total_ + error_; }
  double total() const { return total_; }
  double error() const { return error_; }

 private:
  double total_ = 0;
  double error_ = 0;
};

// Probability by flow value, at a cost that follows the values that occur and not their size.
class LevelSums {
 public:
  explicit LevelSums(Capacity top) : low_(std::min(top + 1, kDenseLevels)) {}

  void add(Capacity flow, double probability) {
    Level& level = flow < kDenseLevels ? low_[flow] : high_level(flow);
    level.recent += probability;
    if (++level.terms % kPlainTerms == 0) level.sum += std::exchange(level.recent, 0);
  }

  // The values that were added, even those whose probability has underflowed to 0.
  Distribution distribution() const {
    Distribution states;
    for (std::size_t flow = 0; flow < low_.size(); ++flow) {
      if (low_[flow].terms > 0) states.push_back({static_cast<Capacity>(flow), low_[flow].total()});
    }
    for (const High& high : high_) states.push_back({high.flow, high.level.total()});
    std::sort(states.end() - high_.size(), states.end(),
              [](const State& a, const State& b) { return a.capacity < b.capacity; });
    return states;
  }

 private:
  static constexpr Capacity kDenseLevels = 4096;
  static constexpr std::size_t kPlainTerms = 64;  // few enough to add up without compensation

  struct Level {
    double recent = 0;
    std::size_t terms = 0;
    Sum sum;

    double total() const { return sum.value() + recent; }
  };

  struct High {
    Capacity flow;
    Level level;
  };

  // The slot that holds the flow's index in `high_` plus 1, or else the empty one that would.
  std::uint32_t& slot(Capacity flow) {
    std::size_t at = static_cast<std::uint64_t>(flow) * 0x9e3779b97f4a7c15 >> 40;
    while (slots_[at &= slots_.size() - 1] != 0 && high_[slots_[at] - 1].flow != flow) ++at;
    return slots_[at];
  }

  Level& high_level(Capacity flow) {
    if (4 * high_.size() >= slots_.size()) {
      slots_.assign(std::max<std::size_t>(2 * slots_.size(), 64), 0);
      for (std::uint32_t i = 0; i < high_.size(); ++i) slot(high_[i].flow) = i + 1;
    }
    std::uint32_t& number = slot(flow);
    if (number == 0) {
      if (high_.size() > kMostLevels) throw Stopped(Obstacle::kLevels);
      high_.push_back({flow, {}});
      number = static_cast<std::uint32_t>(high_.size());
    }
    return high_[number - 1].level;
  }

  std::vector<Level> low_;
  std::vector<High> high_;
  std::vector<std::uint32_t> slots_;
};

}  // namespace mfn
