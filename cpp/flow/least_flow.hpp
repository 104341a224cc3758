// The least maximum flow between any two of many terminals.
//
// The least cut that parts the terminals has the first on one side, and a first one on the other.
// So each terminal in turn draws a flow from all those before it, and no more than the least so
// far. As Hao and Orlin saw, one flow can be left in place for the next, and searches stay short.
// Where direction matters, the same is done with every arc reversed.
//
// When a capacity falls, only the cuts through it change. If its ends can still exchange F, as they
// mostly can, F stays.
#pragma once

#include <algorithm>
#include <utility>

#include "flow/criterion.hpp"
#include "flow/flow_graph.hpp"

namespace mfn {

class LeastFlow final : public Criterion {
 public:
  // F is cut off at `top`. The problem must outlive it.
  LeastFlow(const Problem& problem, std::vector<Capacity> capacities, Capacity top);

  // A source and a sink whose flow was the least when this was made.
  std::pair<int, int> weakest_pair() const { return weakest_; }

  std::unique_ptr<Criterion> copy(const Control&) const override {
    return std::make_unique<LeastFlow>(*this);
  }
  std::size_t bytes() const override { return 16 * (room_.size() + via_.size()); }

  void lower(int component, int state) override;
  void repair() override;
  Mark mark() const override { return {0, 0, lowerings_.size(), shape_->random.size(), value_}; }
  void undo(const Mark& mark) override;

  Capacity value() const override { return value_; }
  int state(int component) const override { return state_[component]; }
  Capacity capacity(int component) const override { return capacities_[component]; }
  Capacity load(int component) const override { return std::min(capacity(component), value_); }
  bool is_cut(int) const override { return true; }
  const std::vector<int>& loaded() const override { return shape_->random; }
  void find_needs(const std::vector<int>& floors, std::vector<Need>& needs) override;
  std::uint64_t work() const override { return work_; }

 private:
  struct Shape {
    const Problem& problem;
    FlowGraph graph;
    std::vector<int> terminals;  // each near those before it
    std::vector<int> random;
    bool is_symmetric;
    bool is_all_terminals;  // so that every cut parts them
  };

  static Shape shape_of(const Problem& problem);
  void set_state(int component, int state);
  Capacity full_room(int arc) const;
  Capacity least_flow(Capacity most);
  Capacity flow_around(int component);
  Capacity draw(int node, Capacity wanted, int reversed);
  bool find_path(int node, int reversed);
  void clear_flow();

  std::shared_ptr<const Shape> shape_;
  std::vector<Capacity> capacities_;
  std::vector<int> state_;
  Capacity value_ = 0;
  std::pair<int, int> weakest_;
  std::vector<Need> lowerings_;  // each with the state before
  std::size_t repaired_ = 0;     // how many of those F has followed

  std::vector<Capacity> room_;   // by arc; between calls there is no flow
  std::vector<int> used_;        // the arcs whose room a flow has changed
  std::vector<Capacity> loads_;  // by component, the most so far, while needs are sought
  std::vector<std::uint8_t> is_source_;
  std::vector<int> queue_;
  std::vector<int> via_;  // -1 between searches
  std::uint64_t work_ = 0;
};

}  // namespace mfn
