// A definition of F other than the maximum flow: under limits, for commodities, or a user's own.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/control.hpp"
#include "core/pricing.hpp"
#include "core/problem.hpp"

namespace mfn {

class Criterion;

// A rule goes by capacities and never by probabilities, so it serves every problem that has the
// same components. It knows no risks: what they hit comes to it as a capacity of 0.
class Rule {
 public:
  virtual ~Rule() = default;

  // May throw Stopped.
  virtual Capacity flow(const Problem& problem, const std::vector<Capacity>& capacities,
                        const Control& control) const = 0;

  // F counts as in Problem::counted. The problem must outlive the criterion.
  virtual std::unique_ptr<Criterion> make_criterion(const Problem& problem,
                                                    const Control& control) const = 0;

  // Whether copies of a criterion learn from each other, so that the needs that one finds depend
  // on what the others have seen. Its boxes are then searched by one thread.
  virtual bool learns(const Problem&) const { return false; }

  // What a sweep needs to tell whether this level is met, if a sweep can.
  virtual std::optional<Pricing> pricing(const Problem&, Capacity) const { return {}; }
};

}  // namespace mfn
