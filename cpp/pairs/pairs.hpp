// Whether a demand is met, for every pair of some terminals.
#pragma once

#include <cstdint>
#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn::pairs {

// What isn't known is NaN.
struct Row {
  double met, missed;                                       // exact, or else estimated
  double met_lower, met_upper, missed_lower, missed_upper;  // certain
  double met_low, met_high, missed_low, missed_high;        // the intervals of an estimate
};

struct Table {
  std::vector<Row> rows;  // by source, then by sink
  std::size_t estimated = 0;
  std::size_t bounded = 0;
  std::uint32_t samples = 0;
  Obstacle obstacle = Obstacle::kNone;
};

struct Query {
  std::vector<int> terminals;
  bool both_ways;  // or else a source comes before its sink among the terminals
  Capacity level;
  std::uint64_t seed;
  std::uint32_t most_samples;
  double z;  // the normal quantile of the confidence
};

// The network's own source, sink and flows play no part, and a terminal may be a limited node.
// Throws OutOfMemory only if the table itself doesn't fit.
Table solve_pairs(const Problem& network, const Query& query, Control& control);

}  // namespace mfn::pairs
