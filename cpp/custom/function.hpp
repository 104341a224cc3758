// A user's own F, which is known only by calling it.
#pragma once

#include <algorithm>
#include <cassert>
#include <vector>

#include "core/problem.hpp"

namespace mfn::custom {

// A component's ladder is every capacity that it has in any problem of the question, rising. A
// vector is the rung of each component, so that what is learnt in one problem serves the others.
using Ladder = std::vector<Capacity>;
using Rungs = std::vector<int>;

inline int rung_of(const Ladder& ladder, Capacity capacity) {
  const auto found = std::lower_bound(ladder.begin(), ladder.end(), capacity);
  assert(found != ladder.end() && *found == capacity);
  return static_cast<int>(found - ladder.begin());
}

struct Point {
  Rungs rungs;
  Capacity value;
};

// What it throws is never a Stopped, so it ends the whole run.
class Function {
 public:
  virtual ~Function() = default;

  virtual Capacity call(const Rungs& rungs) = 0;
  // Throws: `below` is nowhere higher than `above`, and yet has the greater value.
  virtual void report_fall(const Point& below, const Point& above) = 0;
};

}  // namespace mfn::custom
