// The shape of the distance tables at each step, for a sweep over the dual of a planar problem.
//
// F is the shortest path from the dual's source to its sink (planar/dual.hpp). A table holds the
// distance between each two *places*: the source, the sink and the faces on the frontier. Edges to
// come count at their greatest length, so the distance from source to sink is the most that F can
// still be. That takes about w^2 / 2 cells for a frontier of w, where a cut table takes 2^w.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"
#include "sweep/frontier.hpp"

namespace mfn {

class DistanceTables {
 public:
  // The faces of the frontier follow, in its order.
  enum Place { kSource, kSink, kFirstFace };
  static int place_of(int position) {
    return position >= 0                       ? kFirstFace + position
           : position == FrontierStep::kSource ? kSource
                                               : kSink;
  }

  // Distances by the edges to come alone, between the places of a step. None is above the top.
  struct Future {
    int places;
    std::vector<Capacity> lengths;

    Capacity between(int from, int to) const { return lengths[from * places + to]; }
  };

  DistanceTables(const Problem& dual, const std::vector<FrontierStep>& steps, Control& control);

  int places(int layer) const { return kFirstFace + (layer ? steps_[layer - 1].width_after() : 0); }
  std::size_t cells(int layer) const { return cells_among(places(layer)); }

  // A cell's number doesn't depend on the places after its own two.
  static std::uint32_t cells_among(int places) { return places * (places - 1) / 2; }
  static std::uint32_t cell(int a, int b) { return cells_among(std::max(a, b)) + std::min(a, b); }

  // The places of a step that are still there after it.
  static std::vector<int> staying(const FrontierStep& step);

  // From this step on, with the edges at their least lengths and at their greatest.
  const Future& least(int step) const { return least_[step]; }
  const Future& most(int step) const { return most_[step]; }

 private:
  Future step_back(const Future& after, const FrontierStep& step, Capacity length) const;

  const Problem& dual_;
  const std::vector<FrontierStep>& steps_;
  std::vector<Future> least_;
  std::vector<Future> most_;
  Booking booking_;
};

}  // namespace mfn
