// A stand-in for F whose distribution is known exactly, so that only the difference needs sampling.
//
// It is a start, less a loss for each component that depends on that component's state alone. So
// its distribution is a convolution. Where supplies decide, the start is all the supply. Where
// failures seldom meet, each loss is what that failure costs on its own.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "core/control.hpp"
#include "sample/hits.hpp"

namespace mfn {

class Surrogate {
 public:
  // `losses` is by hit. They are rounded where the convolution would be too long otherwise.
  Surrogate(const Problem& problem, const std::vector<Hit>& hits, Capacity start,
            std::vector<Capacity> losses);

  Capacity loss(int hit) const { return losses_[hit]; }
  Capacity value(Capacity total_loss) const {
    return std::clamp(start_ - total_loss, least_, most_);
  }

  // Pr(it has a value, and there are at least `fewest` hits), where `fewest` is 0 or 2.
  Distribution distribution(const std::vector<Hit>& hits, int fewest, Control& control) const;

 private:
  Capacity start_, least_, most_;
  std::vector<Capacity> losses_;
  Capacity unit_ = 1;
  std::vector<std::size_t> order_;  // the first hit of each component with a loss, the least first
};

// The losses of the arcs out of the source, and their total at the best.
std::pair<Capacity, std::vector<Capacity>> supply_losses(const Problem& problem,
                                                         const std::vector<Hit>& hits);

}  // namespace mfn
