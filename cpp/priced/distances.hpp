// The least prices from a pricing's source and to its sink, with everything up.
#pragma once

#include <limits>
#include <vector>

#include "core/pricing.hpp"
#include "limits/arc_graph.hpp"

namespace mfn {

struct Distances {
  static constexpr Price kFar = std::numeric_limits<Price>::max();

  Distances(const Problem& problem, const Pricing& pricing);

  ArcGraph graph;
  int source;
  int sink;
  std::vector<Price> from_source;  // by the graph's node
  std::vector<Price> to_sink;
  std::vector<bool> is_useful;  // by arc: false only if no goal's cheapest flow can ever take it
};

}  // namespace mfn
