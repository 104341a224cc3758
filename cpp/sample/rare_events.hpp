// Weighted samples of the flows that plain sampling would seldom or never see.
//
// Every vector has one cut C by SampleFlow::find_cut(). So Pr(F = f) is a sum over the cuts C and
// their states x with that capacity of p(x) A_p(C, x), where A_p is the chance that the other
// components, drawn from the true distributions p, leave C as the cut.
//
// A draw from tilted dice q finds (C, x) with probability q(x) A_q(C, x), and is weighted by
//
//   p(x) / q(x)  *  [one trial of A_p succeeds]  *  [the number of trials of A_q until one does].
//
// The last factor has the mean 1 / A_q, so the estimate is unbiased. Only the few components of the
// cut enter the likelihood ratio, so its variance grows neither with the size of the network nor
// with the rarity. q mixes a ladder of tilts, so that each level has a rung that suits it, with
// dice that weaken only the cuts which a pilot run found to matter.
#pragma once

#include <vector>

#include "sample/dice.hpp"
#include "sample/sample_flow.hpp"

namespace mfn {

class RareEvents {
 public:
  // A pilot run, fixed by the seed, finds which flows are rare and builds the ladder.
  // The estimate is unbiased whatever the pilot finds.
  RareEvents(const Problem& problem, const FlowGraph& graph, std::uint64_t seed, Control& control);

  const Dice& true_dice() const { return true_dice_; }

  // Flows below this are rare. It is least_flow where none are.
  Capacity threshold() const { return threshold_; }

  // How many draws should go with each plain sample.
  double draws_per_sample() const { return draws_per_sample_; }

  struct Draw {
    Capacity flow = 0;
    double weight = 0;  // 0 for a draw that gives nothing
  };

  // One thread's working state. After a draw with a weight, `states` is the vector that it stands
  // for: together such vectors are a weighted sample of the true distribution, below the threshold.
  struct Drawer {
    Drawer(const Problem& problem, const FlowGraph& graph, Control& control)
        : flow(problem, graph, control), states(problem.size()), trial(problem.size()) {}

    SampleFlow flow;
    std::vector<int> states;
    std::vector<int> trial;
    std::vector<int> cut;
    std::vector<int> trial_cut;
    std::vector<double> odds;  // of the rungs up to each, given the cut's states
  };

  Draw draw(Drawer& drawer, Random& random) const;

 private:
  int build_ladder(Drawer& drawer, Random& random, int samples, Control& control);
  void survey_weights(Drawer& drawer, Random& random, int draws);
  Draw find_cut(Drawer& drawer, Random& random) const;
  bool keeps_cut(Drawer& drawer, const Dice& dice, Capacity flow, Random& random) const;
  double small_weight(Capacity flow) const;

  const Problem& problem_;
  const Dice true_dice_;
  Capacity threshold_ = 0;
  std::vector<Dice> rungs_;
  std::vector<State> pilot_;  // by flow, a rough Pr(F <= flow)
  double draws_per_sample_ = 0;
};

}  // namespace mfn
