// The terms of a plan while reduction is still making them.
#pragma once

#include <algorithm>
#include <vector>

#include "reduce/plan.hpp"

namespace mfn {

class Terms {
 public:
  explicit Terms(double most_states_of_sum) : most_states_of_sum_(most_states_of_sum) {}

  int zero() { return add({}, 1); }
  int leaf(int component, double states) {
    return add({Term::Op::kLeaf, component, {}, {}}, states);
  }
  int core(Graph graph);

  // Both use up `a` and `b`. Where `a` is -1, for nothing yet, they give `b`.
  int min(int a, int b) { return join(Term::Op::kMin, a, b); }
  int sum(int a, int b) { return join(Term::Op::kSum, a, b); }

  bool may_sum(int a, int b) const {
    return std::min(states_[a], states_[b]) == 1 || states_[a] * states_[b] <= most_states_of_sum_;
  }

  // The terms that `root` uses. Long minima and sums become balanced trees, which are the quickest
  // to work out and lose the fewest digits.
  Plan finish(int root);

 private:
  int add(Term term, double states);
  int join(Term::Op op, int a, int b);

  std::vector<Term> terms_;     // a minimum or a sum may have any number of children here
  std::vector<double> states_;  // by term, the most that it can have
  const double most_states_of_sum_;
};

}  // namespace mfn
