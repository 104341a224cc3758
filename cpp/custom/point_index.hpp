// Points, searched for those that are nowhere higher than a given vector.
//
// There is a column of bits for each component and each rung but its top: whether a point is no
// higher than that. A search ANDs one column for each component, a block of points at a time. The
// blocks have such columns too, which say whether any of their points is that low, and since points
// that follow each other are much alike, a search passes over most blocks.
#pragma once

#include <array>
#include <cstdint>

#include "custom/function.hpp"

namespace mfn::custom {

class PointIndex {
 public:
  explicit PointIndex(const Rungs& tops);

  // Nothing happens once it is too long to search quickly, or takes `room` bytes.
  void add(const Rungs& rungs, Capacity value, std::size_t room);

  Capacity value(std::size_t point) const { return values_[point]; }
  Rungs rungs(std::size_t point) const;

  // Calls visit(point) for those under `rungs` whose value is at least `least`, the latest first,
  // until it returns false. It may raise `least` on the way.
  template <class Visit>
  void search(const Rungs& rungs, const Capacity& least, Visit&& visit) {
    choose_columns(rungs);
    for (std::size_t group = groups_.size(); group-- > 0;) {
      for (std::uint64_t blocks = blocks_under(group); blocks;) {
        const std::size_t block = 64 * group + take_highest(blocks);
        if (block >= blocks_.size() || blocks_[block].most < least) continue;
        Bits points = points_under(block);
        for (std::size_t word = kWords; word-- > 0;) {
          while (points[word]) {
            const std::size_t point = kBlock * block + 64 * word + take_highest(points[word]);
            if (values_[point] >= least && !visit(point)) return;
          }
        }
      }
    }
  }

 private:
  static constexpr std::size_t kWords = 4, kBlock = 64 * kWords;
  using Bits = std::array<std::uint64_t, kWords>;

  struct Block {
    std::vector<Bits> columns;
    Bits present = {};
    Capacity most = -kUnlimited;
  };

  static int take_highest(std::uint64_t& bits) {
    const int highest = 63 - __builtin_clzll(bits);
    bits ^= std::uint64_t{1} << highest;
    return highest;
  }

  void choose_columns(const Rungs& rungs);
  std::uint64_t blocks_under(std::size_t group) const;
  Bits points_under(std::size_t block) const;

  std::vector<int> starts_;  // of each component's columns, and last their number
  std::vector<Capacity> values_;
  std::vector<Block> blocks_;
  std::vector<std::vector<std::uint64_t>> groups_;  // the columns of each 64 blocks
  std::vector<int> chosen_;                         // the columns of the present search
};

}  // namespace mfn::custom
