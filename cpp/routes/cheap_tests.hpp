// Whether a level is met, as far as that can be told without the solver.
//
// A routing says yes: the parent's mended, a new one, or one that the solver found before. A bound
// says no, and how far to go down. All are certain. They are tried from the quickest up.
#pragma once

#include <memory>

#include "routes/cuts.hpp"
#include "routes/greedy.hpp"
#include "routes/lessons.hpp"

namespace mfn {

class CheapTests {
 public:
  // Each commodity must have some path.
  CheapTests(const RouteMap& map, const std::vector<Cargo>& cargoes,
             std::shared_ptr<Lessons> lessons);

  // These must last through the calls that follow, all of which may throw Stopped.
  void turn_to(const std::vector<Capacity>& capacities, const Control& control) {
    capacities_ = &capacities, control_ = &control;
  }

  // The level, with its loads and notes put in the routing; or a lower one that F doesn't pass; or
  // nothing. How far F falls short of `least` doesn't matter.
  std::optional<Capacity> settle(Capacity level, Capacity least, Routing& routing);
  // A longer try for a routing, from some trips that nearly make one.
  std::optional<Verdict> complete(Capacity level, std::vector<Capacity> notes);

  std::uint64_t work() const { return work_ + greedy_.work() + cuts_.work() + alone_.work(); }

 private:
  Capacity bound_at_once(Capacity level, Capacity least);
  Capacity bound_each_alone(Capacity level, Capacity least);
  Capacity bound_by_blockers(Capacity level);

  const RouteMap& map_;
  const std::vector<Cargo> cargoes_;
  const std::shared_ptr<Lessons> lessons_;
  Greedy greedy_;
  Cuts cuts_;
  FewPaths alone_;

  const std::vector<Capacity>* capacities_ = nullptr;
  const Control* control_ = nullptr;
  Means means_;
  std::vector<double> efforts_;
  std::uint64_t work_ = 0;
};

}  // namespace mfn
