// From a vector down to a minimal one of its level, or up to a maximal one.
#pragma once

#include "custom/knowledge.hpp"

namespace mfn::custom {

// On the lower side the walk goes down while F is at least the bound, and on the upper side it goes
// up while F is at most that.
struct Walk {
  Knowledge& knowledge;
  Side side;
  Capacity bound;
  const std::vector<int>& order;  // of the components: the first are the likeliest to move
  const Control& control;

  // Moves each component as near to its rung in `goal` as the bound lets it. The bound holds for
  // `rungs` throughout, even where this throws Stopped.
  void move(Rungs& rungs, const Rungs& goal) const;
  // As far as it goes, and notes the extreme that it comes to.
  void finish(Rungs& rungs) const;
};

}  // namespace mfn::custom
