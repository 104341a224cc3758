// A learner's F as a criterion.
//
// Only its needs depend on what has been learnt. Its values, loads and work don't, so samples have
// the same bits whoever asked first.
#pragma once

#include "custom/learner.hpp"
#include "flow/criterion.hpp"

namespace mfn::custom {

class LearntFlow final : public Criterion {
 public:
  // The problem and the learner must outlive it. The problem's first components have the ladders.
  LearntFlow(const Problem& problem, const std::vector<Ladder>& ladders, Learner& learner,
             const Control& control);

  std::unique_ptr<Criterion> copy(const Control& control) const override;
  std::size_t bytes() const override { return 32 * state_.size(); }

  void lower(int component, int state) override;
  void repair() override;
  Mark mark() const override { return {0, 0, lowerings_.size(), loaded().size(), value_}; }
  void undo(const Mark& mark) override;

  Capacity value() const override { return value_; }
  int state(int component) const override { return state_[component]; }
  Capacity capacity(int component) const override {
    return problem_.states(component)[state_[component]].capacity;
  }
  Capacity load(int component) const override { return is_at_least() ? 0 : capacity(component); }
  bool is_cut(int) const override { return true; }
  const std::vector<int>& loaded() const override { return layout_->random; }
  void find_needs(const std::vector<int>& floors, std::vector<Need>& needs) override;
  std::uint64_t work() const override { return work_; }

 private:
  struct Layout {
    std::vector<std::vector<int>> rungs;  // by component that has a ladder, and by state
    std::vector<int> random;
    std::vector<int> weakest_first;  // so that needs fall on what seldom fails
  };

  static Layout lay_out(const Problem& problem, const std::vector<Ladder>& ladders);
  bool is_at_least() const { return value_ == problem_.least_flow; }
  Learner::Asker asker() const { return {problem_, layout_->weakest_first, *control_}; }
  Rungs rungs_of(const std::vector<int>& states) const;

  const Problem& problem_;
  Learner& learner_;
  const Control* control_;
  std::shared_ptr<const Layout> layout_;
  std::vector<int> state_;
  std::vector<Need> lowerings_;  // each with the state before
  Capacity value_;
  bool is_broken_ = false;
  bool finds_needs_ = false;  // whether it has been asked to
  std::uint64_t work_ = 0;
};

}  // namespace mfn::custom
