// Any F that never falls as a capacity rises, kept up to date as capacities fall. Boxes and
// sampling know F only through this.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn {

// The least state of a component that a flow fits in.
struct Need {
  int component;
  int state;
};

// Stands at one vector, at first the best. Each thread has a copy of its own.
class Criterion {
 public:
  struct Mark {
    std::size_t changes, flips, lowerings, loaded;
    Capacity value;
    std::size_t outer_lowerings = 0;  // of a criterion that wraps another
  };

  virtual ~Criterion() = default;
  // A criterion that may take long heeds the control, and repair() then throws Stopped.
  virtual std::unique_ptr<Criterion> copy(const Control& control) const = 0;
  virtual std::size_t bytes() const = 0;

  // Nothing happens if the component is that low already. repair() must follow, before any reading.
  virtual void lower(int component, int state) = 0;
  virtual void repair() = 0;
  virtual Mark mark() const = 0;
  virtual void undo(const Mark& mark) = 0;

  virtual Capacity value() const = 0;
  virtual int state(int component) const = 0;
  virtual Capacity capacity(int component) const = 0;

  // At least what the component carries.
  virtual Capacity load(int component) const = 0;
  // False only if a rise in its capacity can't raise F.
  virtual bool is_cut(int component) const = 0;
  // Those random components that may carry something.
  virtual const std::vector<int>& loaded() const = 0;

  // Adds states, above `floors`, such that F is the same at every vector from those up to this one.
  // The fewer, the fewer boxes. The present states of all components always serve.
  virtual void find_needs(const std::vector<int>& floors, std::vector<Need>& needs) = 0;

  // Arcs looked at so far: a measure of time that is the same on every machine.
  virtual std::uint64_t work() const = 0;
};

// For the problem's own F. The problem must outlive it.
std::unique_ptr<Criterion> make_criterion(const Problem& problem, Control& control);

}  // namespace mfn
