// Limits and commodities, in whole numbers.
//
// F and all that is delivered count in *grains*. A path of gain g that delivers x grains of a
// commodity takes x * weight / (per * g) of the capacity of each component on it. The gain is the
// time left under a deadline, and otherwise 1. Where `weight` equals `per`, for one commodity and
// with no deadline, the capacities are multiples of `whole` already.
//
// Overflow: F is below 2^61, and as a rule below 1e15. No price passes 1e12.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "core/problem.hpp"

namespace mfn {

inline Wide divided_up(Wide a, Wide b) {
  return (a + b - 1) / b;
}

struct Commodity {
  Ends ends;
  Capacity share;  // of F, over the sum of all shares
  Wide weight;
};

struct Terms {
  // By component. The edges come first, and only they count as hops.
  std::vector<Price> costs;
  std::vector<Price> lead_times;
  std::vector<Price> lengths;
  int edges = 0;

  std::optional<Wide> budget;  // on the sum of cost times grains
  std::optional<Price> deadline;
  std::optional<Price> max_length;
  std::optional<int> max_hops;
  int paths = 0;       // the most that a commodity may use, which share no edge; 0 for any
  Price tick = 0;      // if not 0, a gain is rounded down to a multiple of it
  Capacity whole = 0;  // if not 0, each path delivers a multiple of it

  // With terminals there is one, whose ends are each pair in turn.
  std::vector<Commodity> commodities;
  Wide per = 1;

  // Under a deadline a node's demand is an amount and no rate: the most grains that may come
  // through some components. A single one is only the ceiling.
  std::vector<std::pair<int, Capacity>> quotas;
  Capacity ceiling = kUnlimited;  // on F

  // The least that whole paths can deliver, to deliver so many grains.
  Capacity rounded_up(Capacity grains) const {
    return whole ? divided_up(grains, whole) * whole : grains;
  }

  // Whether the cheapest flow, by cost or by lead time, tells F.
  bool is_by_cheapest_flow() const {
    const bool is_plain = deadline ? !budget : commodities[0].weight == per;
    return commodities.size() == 1 && is_plain && !max_length && !max_hops && paths == 0 &&
           tick == 0 && quotas.empty();
  }
};

}  // namespace mfn
