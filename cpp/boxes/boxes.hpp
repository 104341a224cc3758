// Certain bounds by splitting the vectors into boxes, after Doulliez and Jamoulle.
//
// A box has a range of states for each component. F at its top corner holds for every vector of the
// box that has what that corner needs. The rest splits into one box for each need: that need is the
// first to be missed. A search opens each box that is at least so likely. In the others F is
// unknown, but no more than in the box that they came from, and their probability is the gap.
//
// The search is depth first, so it keeps no boxes, and a criterion moves one component at a time.
// A deeper search starts afresh, which costs little since each is several times the last.
#pragma once

#include <cstdint>

#include "core/chances.hpp"
#include "core/enclosure.hpp"
#include "flow/criterion.hpp"

namespace mfn {

struct BoxSearch {
  Enclosure flow;
  std::uint64_t boxes = 0;  // that were opened
  double open = 0;          // the probability of those that weren't
  bool finished = true;     // or else the control stopped it, which leaves the bounds wider
  // If asked for: that the last level is met, given each state of each component. The boxes that
  // were left open count as neither met nor missed.
  std::vector<std::vector<Chances>> given;
};

struct BoxPlan {
  double least_mass;
  bool in_parallel;
  bool by_component = false;
  std::uint64_t most_boxes = 0;  // roughly, after which it stops; 0 for any number
};

// The problem gives the states, and the least that F can be. F counts only as the greatest of
// `levels` that it reaches, if there are any; they rise. The bits don't depend on the threads.
BoxSearch search_boxes(const Problem& problem, const Criterion& criterion,
                       const std::vector<Capacity>& levels, BoxPlan plan, Control& control);

}  // namespace mfn
