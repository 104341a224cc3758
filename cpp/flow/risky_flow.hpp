// F for a problem with risks: that of its plain form, in which a risk lowers all that it hits.
#pragma once

#include "core/exposure.hpp"
#include "flow/criterion.hpp"

namespace mfn {

class RiskyFlow final : public Criterion {
 public:
  // The problem must outlive it.
  RiskyFlow(const Problem& problem, Control& control);
  RiskyFlow(const RiskyFlow& other, const Control& control);

  std::unique_ptr<Criterion> copy(const Control& control) const override {
    return std::make_unique<RiskyFlow>(*this, control);
  }
  std::size_t bytes() const override { return plain_->bytes() + 16 * state_.size(); }

  void lower(int component, int state) override;
  void repair() override;
  Mark mark() const override;
  void undo(const Mark& mark) override;

  Capacity value() const override { return plain_->value(); }
  int state(int component) const override { return state_[component]; }
  Capacity capacity(int component) const override {
    return problem_.states(component)[state_[component]].capacity;
  }
  // For a risk, that of all that it hits.
  Capacity load(int component) const override;
  bool is_cut(int component) const override;
  // The risks come first.
  const std::vector<int>& loaded() const override { return loaded_; }
  void find_needs(const std::vector<int>& floors, std::vector<Need>& needs) override;
  std::uint64_t work() const override { return plain_->work(); }

 private:
  void follow_loaded();

  const Problem& problem_;
  std::shared_ptr<const Exposure> exposure_;
  std::unique_ptr<Criterion> plain_;
  std::vector<int> state_;
  std::vector<Need> lowerings_;  // each with the state before
  std::vector<int> loaded_;
  std::size_t risks_ = 0;  // in `loaded_`
  std::vector<int> plain_floors_;
  std::vector<Need> plain_needs_;
};

}  // namespace mfn
