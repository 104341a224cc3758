// Finds F, and a routing that shows it, for one capacity vector after another.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn {

struct Routing {
  Capacity value = 0;           // F, as Problem::counted has it
  std::vector<Capacity> loads;  // by component: F is as great wherever each has this capacity
  std::vector<Capacity> notes;  // the judge's own, to go on from
  std::vector<Routing> parts;   // of a judge that is made of others
};

// Each thread has a copy of its own.
class Judge {
 public:
  virtual ~Judge() = default;
  virtual std::unique_ptr<Judge> copy() const = 0;

  // `routing` is the answer for capacities that were no lower, so its value bounds the new one. At
  // first it has the problem's most flow, and no loads or notes. Where the new value is the
  // problem's least flow, the loads and the notes don't matter. May throw Stopped.
  //
  // Unless the rule learns, the answer must follow from the arguments alone.
  virtual void revise(const std::vector<Capacity>& capacities, Routing& routing,
                      const Control& control) = 0;

  // As Criterion::work.
  virtual std::uint64_t work() const = 0;
};

}  // namespace mfn
