#include "custom/point_index.hpp"

#include <algorithm>

namespace mfn::custom {
namespace {

constexpr std::size_t kMostPoints = 1 << 19;

}  // namespace

PointIndex::PointIndex(const Rungs& tops) : starts_(1) {
  for (const int top : tops) starts_.push_back(starts_.back() + top);
}

void PointIndex::add(const Rungs& rungs, Capacity value, std::size_t room) {
  const std::size_t point = values_.size(), columns = starts_.back(), number = point / kBlock;
  if (number == blocks_.size()) {
    if (point == kMostPoints || point * (columns / 8 + sizeof value) > room) return;
    if (number / 64 == groups_.size()) groups_.emplace_back(columns);
    blocks_.push_back({std::vector<Bits>(columns)});
  }
  values_.push_back(value);
  Block& block = blocks_.back();
  const std::size_t word = point % kBlock / 64;
  const std::uint64_t bit = std::uint64_t{1} << point % 64;
  block.present[word] |= bit;
  block.most = std::max(block.most, value);
  for (std::size_t i = 0; i < rungs.size(); ++i) {
    for (int column = starts_[i] + rungs[i]; column < starts_[i + 1]; ++column) {
      block.columns[column][word] |= bit;
      groups_.back()[column] |= std::uint64_t{1} << number % 64;
    }
  }
}

Rungs PointIndex::rungs(std::size_t point) const {
  const Bits* const columns = blocks_[point / kBlock].columns.data();
  const auto is_higher = [&](const Bits& bits) {
    return !(bits[point % kBlock / 64] >> point % 64 & 1);
  };
  Rungs found(starts_.size() - 1);
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Bits* const first = columns + starts_[i];
    found[i] = static_cast<int>(std::count_if(first, columns + starts_[i + 1], is_higher));
  }
  return found;
}

void PointIndex::choose_columns(const Rungs& rungs) {
  chosen_.clear();
  for (std::size_t i = 0; i < rungs.size(); ++i) {
    if (starts_[i] + rungs[i] < starts_[i + 1]) chosen_.push_back(starts_[i] + rungs[i]);
  }
}

std::uint64_t PointIndex::blocks_under(std::size_t group) const {
  std::uint64_t blocks = ~std::uint64_t{0};
  for (const int column : chosen_) blocks &= groups_[group][column];
  return blocks;
}

PointIndex::Bits PointIndex::points_under(std::size_t block) const {
  constexpr std::size_t kColumnsPerTest = 8;  // a mispredicted test costs as much as these
  const Bits* const columns = blocks_[block].columns.data();
  Bits points = blocks_[block].present;
  for (std::size_t i = 0; i < chosen_.size();) {
    for (const std::size_t end = std::min(i + kColumnsPerTest, chosen_.size()); i < end; ++i) {
      for (std::size_t word = 0; word < kWords; ++word) points[word] &= columns[chosen_[i]][word];
    }
    std::uint64_t any = 0;
    for (const std::uint64_t word : points) any |= word;
    if (!any) break;
  }
  return points;
}

}  // namespace mfn::custom
