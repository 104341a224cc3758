// Routes one commodity after another, each on the best paths that still have room.
//
// Floats choose the paths, but all is booked in integers and rounded against the routing, so one
// that is found does fit. A failure proves nothing. The stuck commodity then pushes others aside,
// and they look for new paths. Components that are fought over get dearer, so that this settles.
#pragma once

#include "limits/judge.hpp"
#include "routes/cheapest_path.hpp"
#include "routes/few_paths.hpp"
#include "routes/trips.hpp"

namespace mfn {

class Greedy {
 public:
  // Each commodity must have some path.
  Greedy(const RouteMap& map, std::vector<Cargo> cargoes);

  // Keeps what still fits of the parent's paths, and routes the rest. The capacities and the
  // control must last through the calls that follow. All of these may throw Stopped.
  bool mend(const std::vector<Capacity>& capacities, Capacity level, const Routing& parent,
            const Control& control);
  // After a failure: components with no room left, one of which is on each path that the stuck
  // commodity could take if it were alone.
  const std::vector<int>& find_blockers();
  bool retry();

  // After a success: the loads and the notes.
  void write(Routing& routing) const;

  std::uint64_t work() const { return work_ + cheapest_.work() + few_.work(); }

 private:
  void barge_in();
  Capacity room_to_go_on() const;
  Tolls tolls_for(const Cargo& cargo, const std::vector<Capacity>& room) const;
  void keep(const std::vector<Capacity>& notes);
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
  double all_needs_ = 0;
  std::vector<double> efforts_;
  double thrift_ = 0;  // how much cost counts beside effort

  Means left_;
  std::vector<Capacity> missing_;  // by commodity
  std::vector<Capacity> loads_;
  std::vector<Capacity> notes_;
  int stuck_ = 0;  // a commodity
  bool is_over_budget_ = false;
  std::vector<int> blockers_;

  Means all_;
  std::vector<Capacity> former_;  // notes
  std::vector<char> is_dropped_;  // by commodity
  std::vector<double> tolls_;
  Route route_;
  Trip trip_;
  std::uint64_t work_ = 0;
};

}  // namespace mfn
