#include "custom/spot_checks.hpp"

#include <numeric>

namespace mfn::custom {
namespace {

constexpr std::size_t kMostSingles = 256;
constexpr int kMostSteps = 8;  // of one component

}  // namespace

SpotChecks::SpotChecks(Rungs tops) : tops_(std::move(tops)) {
  const long all = std::accumulate(tops_.begin(), tops_.end(), 0L);
  for (const long depth : {2L, all / 4, all / 2, all - all / 4, all - 1}) {
    if (0 < depth && depth < all) depths_.push_back(depth);
  }
  for (int steps = 1; steps <= kMostSteps; ++steps) {
    for (std::size_t i = 0; i < tops_.size() && singles_.size() < kMostSingles; ++i) {
      if (tops_[i] >= steps) singles_.emplace_back(i, tops_[i] - steps);
    }
  }
}

Rungs SpotChecks::operator[](std::size_t check) const {
  if (check < depths_.size()) return down_the_chain(depths_[check]);
  const auto [component, rung] = singles_[check - depths_.size()];
  Rungs rungs = tops_;
  rungs[component] = rung;
  return rungs;
}

// The components take one step each in turn.
Rungs SpotChecks::down_the_chain(long depth) const {
  Rungs rungs = tops_;
  while (depth > 0) {
    for (int& rung : rungs) {
      if (rung > 0 && depth > 0) --rung, --depth;
    }
  }
  return rungs;
}

}  // namespace mfn::custom
