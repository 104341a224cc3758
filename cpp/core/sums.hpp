// Sums of many probabilities that keep their digits.
#pragma once

#include <algorithm>
#include <cstddef>
#include <unordered_map>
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
    for (const auto& [flow, level] : high_) states.push_back({flow, level.total()});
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

  Level& high_level(Capacity flow) {
    if (high_.size() > kMostLevels) throw Stopped(Obstacle::kLevels);
    return high_[flow];
  }

  std::vector<Level> low_;
  std::unordered_map<Capacity, Level> high_;
};

}  // namespace mfn
