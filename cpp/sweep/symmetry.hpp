// Symmetries of the components still to come.
//
// Two frontier nodes are *twins* if exchanging them leaves those components as they are, with their
// distributions. Exchanging them in a state then leaves the distribution of F as it is, so one of
// the two states can stand for both. The same goes for the source and the sink.
#pragma once

#include <tuple>
#include <vector>

#include "core/problem.hpp"
#include "sweep/frontier.hpp"

namespace mfn {

class Symmetries {
 public:
  Symmetries(const Problem& problem, const std::vector<FrontierStep>& steps);

  // Groups of two or more twins, as rising positions in the frontier after the step.
  std::vector<std::vector<int>> twins(int step) const;

  // Whether the source and the sink can be exchanged after the step.
  bool mirrored(int step) const { return mirrored_[step]; }

 private:
  // A component as one of its nodes sees it: the other node, the direction and the distribution.
  using View = std::tuple<int, int, int>;
  std::vector<View> views(int node, int twin, int step) const;

  const Problem& problem_;
  const std::vector<FrontierStep>& steps_;
  const std::vector<int> distribution_;     // by component
  std::vector<std::vector<int>> steps_at_;  // by node, the steps that touch it
  std::vector<bool> mirrored_;
};

}  // namespace mfn
