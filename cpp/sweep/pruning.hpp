// Taking states out of a sweep, and keeping what they say about F.
#pragma once

#include "core/sums.hpp"
#include "sweep/layer.hpp"
#include "sweep/model.hpp"

namespace mfn {

class Retired {
 public:
  Retired(Model& model, const Problem& problem, Control& control)
      : model_(model),
        problem_(problem),
        control_(control),
        low_(problem.most_flow),
        high_(problem.most_flow) {}

  // Leaves the `keep` likeliest states of layer number `number`.
  void prune(int number, Layer& layer, std::size_t keep);

  // Takes all the states of a layer. Those that `seconds` don't allow for count as saying nothing.
  void take_all(int number, const Layer& layer, double seconds);

  // Whether every state so far said just what F is.
  bool exact() const { return exact_; }
  Distribution low() const { return low_.distribution(); }
  Distribution high() const { return high_.distribution(); }

 private:
  struct Share;

  void take(int number, const Word* records, std::size_t count, int stride, Share& share,
            int thread);
  void add(const Share& share);

  Model& model_;
  const Problem& problem_;
  Control& control_;
  LevelSums low_;
  LevelSums high_;
  Sum mass_;
  bool exact_ = true;
  bool intact_ = true;  // whether the layer and what has been retired add up
};

}  // namespace mfn
