// What the solver's verdicts say about other vectors, kept for all the copies of a judge.
//
// Prices bound F everywhere. A routing serves wherever its loads fit. A miss with no prices holds
// for all lower vectors. Of each kind only so many are kept, with the last to be of use first.
#pragma once

#include <list>
#include <mutex>

#include "limits/judge.hpp"
#include "routes/solver.hpp"

namespace mfn {

class Lessons {
 public:
  // `top` is the greatest of the vectors that will be asked about.
  Lessons(std::vector<Cargo> cargoes, std::shared_ptr<const std::vector<Capacity>> top)
      : cargoes_(std::move(cargoes)), top_(std::move(top)) {}

  void learn(const std::vector<Capacity>& capacities, Capacity level, const Verdict& verdict);

  // A lower level that F doesn't pass, if one is known; or else the same. Both add to `work`.
  Capacity refute(const std::vector<Capacity>& capacities, Capacity level, std::uint64_t& work);
  // Sets the loads and the notes, if a routing for the level is known to fit.
  bool recall(const std::vector<Capacity>& capacities, Capacity level, Routing& routing,
              std::uint64_t& work);

 private:
  using Sizes = std::vector<std::pair<int, Capacity>>;  // of some components
  struct Fit {
    Capacity level;
    Sizes loads;
    std::vector<Capacity> notes;
  };
  struct Miss {
    Capacity most;
    Sizes capacities;  // those below the top
  };

  const std::vector<Cargo> cargoes_;
  const std::shared_ptr<const std::vector<Capacity>> top_;
  std::mutex mutex_;
  std::list<Bound> bounds_;
  std::list<Fit> fits_;
  std::list<Miss> misses_;
};

}  // namespace mfn
