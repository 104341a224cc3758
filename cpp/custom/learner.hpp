// Answers questions about a function, and decides which further calls are worth making.
//
// A call says little about other vectors, until a walk has taken it to a minimal or a maximal one.
// Where those are few, as for paths and cuts, they soon settle nearly every question. Where they
// are many, as for a weighted sum, walks are wasted. So each side has a budget of calls for walks,
// which follows the calls that its extremes have saved.
//
// All threads and problems of a question share one learner, and take turns. The function may take
// a lock of its own, such as Python's, so nobody may come here while holding that.
#pragma once

#include <mutex>

#include "custom/spot_checks.hpp"
#include "custom/walk.hpp"

namespace mfn::custom {

class Learner {
 public:
  // What a criterion brings to each of its questions.
  struct Asker {
    const Problem& problem;
    const std::vector<int>& order;  // for walks
    const Control& control;
  };

  Learner(std::unique_ptr<Function> function, const Point& best, Capacity least)
      : knowledge_(std::move(function), best, least), checks_(best.rungs) {}

  // Makes those that are still to be made, for so long at most. May throw Stopped.
  void make_spot_checks(double seconds, const Control& control);

  // F itself. May throw Stopped.
  Capacity value(const Rungs& rungs, const Control& control);

  // F as the problem counts it, which is known to be at most `most`. Whoever will call shrink() for
  // this vector says so, since that walks better. May throw Stopped.
  Capacity level(const Rungs& rungs, Capacity most, bool will_shrink, const Asker& asker);

  // Lowers a vector, if it can toward `floors`, while F still reaches its level. A stop only leaves
  // it higher.
  void shrink(Rungs& rungs, Capacity level, const Rungs& floors, const Asker& asker);

 private:
  std::unique_lock<std::timed_mutex> take_turn(const Control& control);
  bool can_afford(Side side) const;
  void finish_if_affordable(const Walk& walk, Rungs& rungs);
  bool is_shrinking_due();

  std::timed_mutex mutex_;
  Knowledge knowledge_;
  const SpotChecks checks_;
  std::size_t checked_ = 0;
  std::array<std::uint64_t, 2> spent_ = {};  // by side, the calls of walks that no box needed
  std::uint64_t barren_ = 0;                 // the latest shrinks that lowered nothing
  std::uint64_t skipped_ = 0;                // since the latest
};

}  // namespace mfn::custom
