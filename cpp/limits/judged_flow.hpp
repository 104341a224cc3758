// A judge's F as a criterion. It asks again only when a capacity falls below its load.
#pragma once

#include "flow/criterion.hpp"
#include "limits/judge.hpp"

namespace mfn {

class JudgedFlow final : public Criterion {
 public:
  // The problem must outlive it.
  JudgedFlow(const Problem& problem, std::unique_ptr<Judge> judge, const Control& control);
  JudgedFlow(const JudgedFlow& other, const Control& control);

  std::unique_ptr<Criterion> copy(const Control& control) const override {
    return std::make_unique<JudgedFlow>(*this, control);
  }
  std::size_t bytes() const override { return 256 * state_.size(); }

  void lower(int component, int state) override;
  void repair() override;
  Mark mark() const override { return {depth_, 0, lowerings_.size(), random_.size(), value()}; }
  void undo(const Mark& mark) override;

  Capacity value() const override { return routings_[depth_].value; }
  int state(int component) const override { return state_[component]; }
  Capacity capacity(int component) const override { return capacities_[component]; }
  Capacity load(int component) const override {
    return value() > problem_.least_flow ? routings_[depth_].loads[component] : 0;
  }
  bool is_cut(int) const override { return true; }
  const std::vector<int>& loaded() const override { return random_; }
  void find_needs(const std::vector<int>& floors, std::vector<Need>& needs) override;
  std::uint64_t work() const override { return work_ + judge_->work(); }

 private:
  void set_state(int component, int state);

  const Problem& problem_;
  const Control* control_;
  std::unique_ptr<Judge> judge_;
  std::vector<int> random_;
  std::vector<int> state_;
  std::vector<Capacity> capacities_;
  std::vector<Need> lowerings_;  // each with the state before
  bool is_broken_ = false;
  std::vector<Routing> routings_;  // those on the way to this vector; the rest keep their memory
  std::size_t depth_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace mfn
