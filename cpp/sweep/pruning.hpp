// Taking states out of a sweep, and keeping what they say about F.
#pragma once

#include <deque>

#include "core/sums.hpp"
#include "sweep/layer.hpp"
#include "sweep/model.hpp"

namespace mfn {

class Retired {
 public:
  Retired(Model& model, const Problem& problem, Control& control)
      : model_(model), problem_(problem), control_(control) {}

  // Leaves the `keep` likeliest states of layer number `number`. It also drops those below
  // `least_mass`, if they are enough to pay for it.
  void prune(int number, Layer& layer, std::size_t keep, double least_mass);

  // Takes all the states of a layer. Those that `seconds` don't allow for count as saying nothing.
  void take_all(int number, const Layer& layer, double seconds);

  // Whether every state so far said just what F is.
  bool exact() const;
  Distribution low() const { return joined(&Share::low); }
  Distribution high() const { return joined(&Share::high); }

 private:
  // What some shards retire: always the same ones, so that no sum depends on the threads.
  struct Share {
    explicit Share(Capacity top) : low(top), high(top) {}
    LevelSums low;
    LevelSums high;
    bool exact = true;
  };

  // Keeps the states above a grade of probability, and a share of those at it.
  struct Border {
    int grade;
    double share;
  };

  void thin(int number, Shard& shard, int stride, Border border, Share& share, int thread);
  void make_shares(std::size_t count);
  std::vector<std::size_t> count_by_grade(const Layer& layer, int threads) const;
  void take(int number, const Word* records, std::size_t count, int stride, Share& share,
            int thread);
  Distribution joined(LevelSums Share::* side) const;

  Model& model_;
  const Problem& problem_;
  Control& control_;
  std::deque<Share> shares_;
  bool intact_ = true;  // whether the layer and what has been retired add up
};

}  // namespace mfn
