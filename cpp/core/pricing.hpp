// A level of F as a sweep can take it: it is met if some goal's flow fits, at a price within its
// limit. Prices are costs, lead times or lengths.
#pragma once

#include <vector>

#include "core/problem.hpp"

namespace mfn {

struct Goal {
  Capacity flow;
  Wide limit;
};

struct Pricing {
  Ends ends;
  std::vector<Price> prices;  // by component
  std::vector<Goal> goals;    // by rising flow
  Wide dearest_path;          // that can be of use
  // Every capacity that is less than the last goal's flow is a multiple of it. It is 0 where all
  // the flow takes one path, whose price is then paid once and not for each unit.
  Capacity unit;
};

}  // namespace mfn
