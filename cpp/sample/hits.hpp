// Draws only the components that are below their best, at a cost that follows their number.
//
// Each lower state of each component is hit at a rate of its own, and a component ends in the
// lowest state that is hit. With the rate -ln Pr(above s) for the states up to s together, that is
// its true distribution. All hits together are a Poisson number, each placed by an alias table.
#pragma once

#include <cstdint>
#include <vector>

#include "core/problem.hpp"
#include "core/random.hpp"

namespace mfn {

struct Hit {
  int component;
  int state;
  double rate;
};

// By component, and then by state.
std::vector<Hit> hits_of(const Problem& problem);

// Of a Poisson count with this mean.
double chance_of_none(double rate);
double chance_of_some(double rate);
double chance_of_several(double rate);

class HitDice {
 public:
  // Every draw has at least `fewest` hits, which is at most 2.
  HitDice(const std::vector<Hit>& hits, int fewest);

  double rate() const { return rate_; }
  double chance_of_enough() const;

  int count(Random& random) const {
    const double pick = random.uniform();
    std::size_t i = guide_[static_cast<std::size_t>(pick * guide_.size())];
    while (at_most_[i] <= pick) ++i;
    return first_count_ + static_cast<int>(i);
  }

  // An index among the hits.
  int pick(Random& random) const {
    const auto product = static_cast<unsigned __int128>(random.bits()) * slots_.size();
    const auto index = static_cast<int>(product >> 64);
    return static_cast<std::uint64_t>(product) < slots_[index].keep ? index : slots_[index].other;
  }

 private:
  struct Slot {
    std::uint64_t keep;
    int other;
  };

  void tabulate_counts();
  void fill_slots(const std::vector<Hit>& hits);

  double rate_ = 0;
  int fewest_;
  int first_count_ = 0;
  std::vector<double> at_most_;  // by count from the first
  std::vector<std::uint32_t> guide_;
  std::vector<Slot> slots_;
};

}  // namespace mfn
