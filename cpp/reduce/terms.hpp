// The terms of a plan while reduction is still making them.
#pragma once

#include <vector>

#include "reduce/plan.hpp"

namespace mfn {

class Terms {
 public:
  int zero() { return add({}); }
  int leaf(int component) { return add({Term::Op::kLeaf, component, {}, {}}); }
  int core(Graph graph);

  // Both use up `a` and `b`. Where `a` is -1, for nothing yet, they give `b`.
  int min(int a, int b) { return join(Term::Op::kMin, a, b); }
  int sum(int a, int b) { return join(Term::Op::kSum, a, b); }

  // The terms that `root` uses. Long minima and sums become balanced trees, which are the quickest
  // to work out and lose the fewest digits.
  Plan finish(int root);

 private:
  int add(Term term);
  int join(Term::Op op, int a, int b);

  std::vector<Term> terms_;  // a minimum or a sum may have any number of children here
};

}  // namespace mfn
