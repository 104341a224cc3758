// Routes one commodity after another, each on the best paths that still have room.
//
// Floats choose the paths, but all is booked in integers and rounded against the routing, so one
// that is found does fit. A failure proves nothing. It names the components that stood in the way,
// which may make a cut; and the next attempt takes the stuck commodity first, and shuns them.
#pragma once

#include "limits/judge.hpp"
#include "routes/cheapest_path.hpp"
#include "routes/few_paths.hpp"
#include "routes/trips.hpp"

namespace mfn {

class Greedy {
 public:
  Greedy(const RouteMap& map, std::vector<Cargo> cargoes);

  // Keeps what still fits of the parent's paths, and routes the rest. The capacities and the
  // control must last through the calls that follow. All of these may throw Stopped.
  bool mend(const std::vector<Capacity>& capacities, Capacity level, const Routing& parent,
            const Control& control);
  // After a failure: components with no room left, one of which is on each path that the stuck
  // commodity could take if it were alone.
  const std::vector<int>& find_blockers();
  // After `find_blockers`: all over again.
  bool retry();

  // After a success: the loads and the notes.
  void write(Routing& routing) const;

  std::uint64_t work() const { return work_ + cheapest_.work() + few_.work(); }

 private:
  void clear();
  void keep(const std::vector<Capacity>& notes, const std::vector<Capacity>& most);
  Capacity book(Trip& trip);
  bool route_all();
  bool route_on_any_paths(int commodity);
  bool route_on_few_paths(int commodity);

  const RouteMap& map_;
  const std::vector<Cargo> cargoes_;
  CheapestPath cheapest_;
  FewPaths few_;

  const std::vector<Capacity>* capacities_ = nullptr;
  const Control* control_ = nullptr;
  std::vector<Capacity> needs_;  // by commodity
  std::vector<int> order_;
  std::vector<double> efforts_;
  double thrift_ = 0;  // how much cost counts beside effort

  Means left_;
  std::vector<Capacity> missing_;  // by commodity
  std::vector<Capacity> loads_;
  std::vector<Capacity> notes_;
  std::size_t stuck_ = 0;  // a place in the order
  bool is_over_budget_ = false;
  std::vector<int> blockers_;

  std::vector<double> tolls_;
  Route route_;
  Trip trip_;
  std::uint64_t work_ = 0;
};

}  // namespace mfn
