// The path within the limits on which a grain pays the least in tolls.
//
// Tolls are floats, so what this finds is a guide, or a bound once it is given a margin.
#pragma once

#include <limits>

#include "routes/label_search.hpp"

namespace mfn {

inline constexpr double kBarred = std::numeric_limits<double>::infinity();

// A grain pays `scale` over its path's gain for each unit of `on_load`, and the others as they are.
struct Tolls {
  const std::vector<double>& on_load;  // by component
  double scale = 1;
  double on_cost = 0;
  const std::vector<double>* on_grains = nullptr;  // by component

  // A component with less room than the least is barred.
  const std::vector<Capacity>* room = nullptr;
  Capacity least_room = 0;

  // A guess at what is still to pay. It speeds the search, which may then miss the cheapest.
  double on_hops_ahead = 0;
};

class CheapestPath {
 public:
  explicit CheapestPath(const RouteMap& map) : map_(map), search_(map) {}

  // What a grain pays on the route, or kBarred if there is none. May throw Stopped.
  double find(Ends ends, const Tolls& tolls, Route& route, const Control& control);

  std::uint64_t work() const { return search_.work(); }

 private:
  struct Paid {
    double on_load = 0;
    double on_grains = 0;
  };
  using Rank = std::pair<double, Price>;  // of paths that pay the same, the fewest hops
  struct Aim;

  const RouteMap& map_;
  LabelSearch<Paid, Rank> search_;
};

}  // namespace mfn
