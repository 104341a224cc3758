// One problem under many distributions: record its exact solution once, and replay it for each.
#pragma once

#include <cstdint>
#include <vector>

#include "exact/groundwork.hpp"
#include "study/scenarios.hpp"

namespace mfn::study {

struct Solution {
  bool recorded = false;
  Obstacle obstacle = Obstacle::kNone;  // why some scenarios aren't done
  std::vector<Capacity> flows;          // rising
  std::vector<double> masses;           // for each scenario, one for each flow
  std::vector<std::uint8_t> done;       // by scenario
};

// The problem has every state that any scenario has, and a flow that can vary. If there are
// `levels`, which rise and lie above its least flow and within its most, F is rounded down to them.
// Recording may take `seconds`.
Solution solve(const Problem& problem, const Scenarios& scenarios,
               const std::vector<Capacity>& levels, double seconds, Groundwork& groundwork,
               Control& control);

}  // namespace mfn::study
