// Trial sweeps of a two-state copy of a problem.
//
// They have few states, yet their layers swell and shrink where the real ones will. With k states
// an edge, a trial layer of n states stands for about n^log2(k).
#pragma once

#include <optional>
#include <vector>

#include "order/order.hpp"
#include "order/size_model.hpp"

namespace mfn {

class Trials {
 public:
  Trials(const Problem& problem, SizeModel& model, Control& control);

  // The order with its sizes and time taken from a trial, or nothing if that time would pass
  // `to_beat` or the effort of all trials so far would pass `most_effort`.
  std::optional<Order> assess(const std::vector<int>& edges, double to_beat, double most_effort);

  double effort() const { return effort_; }

 private:
  Problem copy_;
  SizeModel& model_;
  Control& control_;
  double effort_ = 0;
};

}  // namespace mfn
