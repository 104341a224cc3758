// Works out the terms of a plan, from the leaves up.
#pragma once

#include <functional>
#include <vector>

#include "reduce/plan.hpp"
#include "sweep/sweep.hpp"

namespace mfn {

// A core as a problem of its own, numbered by its structure.
struct Core {
  int term;
  Problem problem;            // its capacities and flows are cut off at the most that matters
  std::vector<int> children;  // by component, the term that it stands for
  bool top_only;              // whether only its reaching the top matters
};

class Evaluation {
 public:
  // May throw Stopped, and the core then counts as saying nothing.
  using SolveCore = std::function<Enclosure(Core&)>;

  // F is cut off at `top`, as it was for the plan, which must outlive this object. With `top_only`,
  // any F below that may come out as 0.
  Evaluation(const Problem& problem, const Plan& plan, Capacity top, bool top_only,
             Control& control);

  const Plan& plan() const { return plan_; }

  // Returns F. A term that can't be finished is replaced by bounds, and the rest goes on.
  // The values of the other terms are freed unless `keep_values` is set.
  const Enclosure& run(const SolveCore& solve_core, bool keep_values);
  const Enclosure& value(int term) const { return values_[term]; }

 private:
  Enclosure work_out(int term, const SolveCore& solve_core);
  Enclosure work_out_side(int term, bool upper, const SolveCore& solve_core);
  void add_risks(const Term& term, bool upper, Core& core) const;
  Core make_core(int term, bool upper) const;
  const Distribution& side(int term, bool upper) const {
    return upper ? values_[term].upper() : values_[term].low;
  }

  const Problem& problem_;
  const Capacity top_;
  const Capacity widest_;  // the most of a capacity that can matter
  Control& control_;
  const Plan& plan_;
  std::vector<bool> top_only_;
  std::vector<Enclosure> values_;
  Booking booking_;
  std::size_t states_held_ = 0;
};

}  // namespace mfn
