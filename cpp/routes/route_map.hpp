// The arcs that paths can take, and the least that lies between each node and each sink.
#pragma once

#include <algorithm>
#include <vector>

#include "core/control.hpp"
#include "limits/terms.hpp"

namespace mfn {

// What adds up along a path.
struct Span {
  Price length = 0;
  Price lead_time = 0;
  Price cost = 0;
  Price hops = 0;

  Span operator+(const Span& other) const {
    return {length + other.length, lead_time + other.lead_time, cost + other.cost,
            hops + other.hops};
  }
};

struct Route {
  std::vector<int> components;  // from the source on
  Span span;
};

// Nodes are those of an ArcGraph. It knows no capacities, so its bounds hold for every vector.
class RouteMap {
 public:
  static constexpr Price kNoWay = kUnlimited;

  struct Step {
    int head;
    int component;
  };

  // For the terms' commodities, or the problem's terminals. The terms must outlive it. May throw
  // Stopped.
  RouteMap(const Problem& problem, const Terms& terms, const Control& control);

  int nodes() const { return static_cast<int>(steps_.size()); }
  int components() const { return static_cast<int>(spans_.size()); }
  int exit(int node) const { return exits_[node]; }
  const std::vector<Step>& steps(int node) const { return steps_[node]; }
  const Span& span(int component) const { return spans_[component]; }

  // By node, a bound from below on each measure of the way to a sink. It is 0 at the sink.
  const std::vector<Span>& ahead(int sink) const { return aheads_[ahead_of_[sink]]; }

  // Of a path with this span, or 0 if that is past a limit.
  Price gain(const Span& span) const {
    if (span.hops > most_hops_ || span.length > most_length_) return 0;
    if (!terms.deadline) return 1;
    const Price left = std::max<Price>(*terms.deadline - span.lead_time, 0);
    return terms.tick ? left - left % terms.tick : left;
  }
  // No path between these ends has more.
  Price best_gain(Ends ends) const { return gain(ahead(ends.sink)[ends.source]); }

  const Terms& terms;

 private:
  const Price most_hops_, most_length_;
  std::vector<int> exits_;
  std::vector<std::vector<Step>> steps_;
  std::vector<Span> spans_;
  std::vector<std::vector<Span>> aheads_;
  std::vector<int> ahead_of_;  // by the problem's node
};

}  // namespace mfn
