// Any F that never falls as a capacity rises, as the search over boxes asks it.
#pragma once

#include <memory>
#include <vector>

#include "flow/repair_flow.hpp"

namespace mfn {

// Stands at one vector, at first the best. Each thread has a copy of its own.
class Criterion {
 public:
  virtual ~Criterion() = default;
  virtual std::unique_ptr<Criterion> copy() const = 0;

  // Moves to a lower state of one component, and back to the vector before.
  virtual void lower(int component, int state) = 0;
  virtual void undo() = 0;

  virtual Capacity value() const = 0;

  // Adds states, above `floors`, such that F is the same at every vector from those up to this one.
  // The fewer, the fewer boxes. The present states of all components always serve.
  virtual void find_needs(const std::vector<int>& floors, std::vector<Need>& needs) = 0;
};

// F is the maximum flow, and needs room for one routing of it.
class FlowCriterion : public Criterion {
 public:
  FlowCriterion(const Problem& problem, Control& control) : flow_(problem, control) {}

  std::unique_ptr<Criterion> copy() const override {
    return std::make_unique<FlowCriterion>(*this);
  }
  void lower(int component, int state) override {
    marks_.push_back(flow_.mark());
    flow_.lower(component, state);
    flow_.repair();
  }
  void undo() override {
    flow_.undo(marks_.back());
    marks_.pop_back();
  }
  Capacity value() const override { return flow_.value(); }
  void find_needs(const std::vector<int>& floors, std::vector<Need>& needs) override {
    flow_.find_needs(floors, needs);
  }

 private:
  RepairFlow flow_;
  std::vector<RepairFlow::Mark> marks_;
};

}  // namespace mfn
