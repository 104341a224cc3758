// A maximum flow that stays one as capacities fall, at a cost that follows the damage and not the
// size of the network.
//
// The terminals' arcs are folded into the nodes. A node's balance is what it could still send on:
// above 0 it has a surplus, and below 0 a deficit. F is all the supply less all the surpluses.
// A minimum cut is kept throughout: every surplus is on its source side, every deficit on its sink
// side, and no arc from the first to the second has room.
//
// Flow that no longer fits an arc becomes a surplus at its tail and a deficit at its head. Across
// the cut that is all. Within one side, one of the two is out of place, and a search from it finds
// the nearest node that can take it up. If there is none, the nodes searched change sides. So flow
// is never taken back to the terminals, and nothing is searched twice.
//
// Overflow: fits() says whether the capacities at any node add up to less than 2^62.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "flow/criterion.hpp"

namespace mfn {

// A copy shares the network's shape, and is one thread's working state.
class RepairFlow final : public Criterion {
 public:
  // Starts with every component at its best. The problem must outlive it, and fit.
  RepairFlow(const Problem& problem, Control& control);
  static bool fits(const Problem& problem);

  std::unique_ptr<Criterion> copy(const Control&) const override {
    return std::make_unique<RepairFlow>(*this);
  }
  std::size_t bytes() const override { return 12 * cells_.size() + 16 * side_.size(); }

  void lower(int component, int state) override {
    if (state < state_[component])
      lower_to(component, state, shape_->problem.states(component)[state].capacity);
  }
  // For a component of one state, whose capacity is a parameter.
  void lower_capacity(int component, Capacity capacity) { lower_to(component, 0, capacity); }
  void repair() override;
  Mark mark() const override {
    return {changes_.size(), flips_.size(), lowerings_.size(), loaded_.size(), value_};
  }
  void undo(const Mark& mark) override;

  Capacity value() const override { return value_; }
  int state(int component) const override { return state_[component]; }
  Capacity capacity(int component) const override {
    return cells_[shape_->first_capacity + component];
  }
  Capacity load(int component) const override;
  // Whether a rise in its capacity would widen the minimum cut.
  bool is_cut(int component) const override;
  // The least reliable come first.
  const std::vector<int>& loaded() const override { return loaded_; }
  void find_needs(const std::vector<int>& floors, std::vector<Need>& needs) override;
  std::uint64_t work() const override { return work_; }

 private:
  enum class Role : std::uint8_t { kNone, kInner, kSupply, kDemand, kDirect };
  struct Wiring {
    Role role = Role::kNone;
    int first = -1;   // an arc of kInner, or else a node
    int second = -1;  // another arc, for a link
  };
  struct Step {
    int arc;
    int head;
  };
  struct Shape {
    const Problem& problem;
    std::vector<Wiring> wirings;  // by component
    std::vector<int> heads;       // by arc; a and a ^ 1 are each other's reverse
    std::vector<int> drivers;     // by arc, its random component or -1
    std::vector<int> first_step;
    std::vector<Step> steps;
    int first_balance = 0;  // in cells_, after the room on each arc
    int first_capacity = 0;
  };
  struct Change {
    int cell;
    Capacity old;
  };
  enum Side : std::uint8_t { kSourceSide, kSinkSide };

  Capacity balance(int node) const { return cells_[shape_->first_balance + node]; }
  void add(int cell, Capacity amount) {
    changes_.push_back({cell, cells_[cell]});
    cells_[cell] += amount;
  }
  void add_to_balance(int node, Capacity amount);
  void lower_to(int component, int state, Capacity capacity);
  void spill(int arc);
  template <bool kPush>
  bool search(int start);
  template <bool kPush>
  bool send(int start, int end);
  void note_load(int component);
  void find_sides();

  void lighten(Control& control);
  bool spare(int component, double& risk);
  double risk() const;
  int need(int component, Capacity load) const;
  void forget_the_past();

  std::shared_ptr<const Shape> shape_;
  std::vector<Capacity> cells_;  // room by arc, balance by node, capacity by component
  std::vector<int> state_;
  std::vector<std::uint8_t> side_;
  Capacity value_ = 0;
  std::vector<int> loaded_;
  std::vector<std::uint8_t> is_loaded_;

  std::vector<Change> changes_;
  std::vector<int> flips_;
  std::vector<Need> lowerings_;  // each with the state before
  std::vector<int> unsettled_;
  std::vector<int> queue_;
  std::vector<int> via_;
  std::vector<std::uint32_t> seen_;
  std::uint32_t stamp_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace mfn
