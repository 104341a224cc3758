// Bounds on F for one vector, from prices that take no solver to find. bound.hpp has the idea.
#pragma once

#include "routes/bound.hpp"
#include "routes/cheapest_path.hpp"

namespace mfn {

class Cuts {
 public:
  // Each commodity must have some path.
  Cuts(const RouteMap& map, std::vector<Cargo> cargoes)
      : map_(map), cargoes_(std::move(cargoes)), cheapest_(map) {}

  // Each gives a level up to `most` that F doesn't pass, and may throw Stopped. The first puts a
  // price of 1 on each component of a set, which need not be a true cut.
  Capacity by_cut(const std::vector<int>& cut, const std::vector<Capacity>& capacities,
                  Capacity most, const Control& control);
  // In whole units with no deadline: how many units of this cargo fit across, and of heavier ones.
  Capacity by_slots(const std::vector<int>& cut, const Cargo& unit,
                    const std::vector<Capacity>& capacities, Capacity most, const Control& control);
  Capacity by_budget(const std::vector<Capacity>& capacities, Capacity most,
                     const Control& control);

  std::uint64_t work() const { return cheapest_.work(); }

 private:
  // A grain of a cargo has `load_of(cargo)` to pay for.
  template <class LoadOf>
  Capacity by_prices(LoadOf load_of, double on_cost, double funds,
                     const std::vector<Capacity>& capacities, Capacity most,
                     const Control& control);

  const RouteMap& map_;
  const std::vector<Cargo> cargoes_;
  CheapestPath cheapest_;
  std::vector<double> prices_;  // by component
  std::vector<double> paid_;    // by commodity
  std::vector<Fare> fares_;
  Route route_;
};

}  // namespace mfn
