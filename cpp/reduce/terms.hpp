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
  int leaf(int component, double states, std::vector<int> risks = {});
  int core(Graph graph, std::vector<Risk> risks = {});

  // The terms of the risks that bring this one to 0, rising.
  const std::vector<int>& risks(int term) const { return risks_[term]; }
  // Uses up a risk that hits nothing else.
  int absorb(int term, int risk);

  // Both use up `a` and `b`. Where `a` is -1, for nothing yet, they give `b`.
  int min(int a, int b) { return join(Term::Op::kMin, a, b); }
  int sum(int a, int b) { return join(Term::Op::kSum, a, b); }

  bool may_sum(int a, int b) const {
    if (risks_[a] != risks_[b]) return false;
    return std::min(states_[a], states_[b]) == 1 || states_[a] * states_[b] <= most_states_of_sum_;
  }

  // The terms that `root` uses. Long minima and sums become balanced trees, which are the quickest
  // to work out and lose the fewest digits.
  Plan finish(int root);

 private:
  int add(Term term, double states);
  int join(Term::Op op, int a, int b);
  int join_children(Term::Op op, int a, int b);

  std::vector<Term> terms_;              // a minimum or a sum may have any number of children here
  std::vector<double> states_;           // by term, the most that it can have
  std::vector<std::vector<int>> risks_;  // by term
  const double most_states_of_sum_;
};

}  // namespace mfn
