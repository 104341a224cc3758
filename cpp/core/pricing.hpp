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
  std::vector<Price> prices;  // by component
  std::vector<Goal> goals;
  // Whether all the flow must take one path, whose price is then paid once and not for each unit.
  bool is_one_path = false;
};

}  // namespace mfn
