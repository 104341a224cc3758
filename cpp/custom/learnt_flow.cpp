#include "custom/learnt_flow.hpp"

namespace mfn::custom {
namespace {

// A call may be slow. At this, a pilot run has 50 samples and a task 20, and single failures are
// settled if there are no more than 400.
constexpr std::uint64_t kWorkPerQuestion = 100'000;

}  // namespace

LearntFlow::LearntFlow(const Problem& problem, const std::vector<Ladder>& ladders, Learner& learner,
                       const Control& control)
    : problem_(problem),
      learner_(learner),
      control_(&control),
      layout_(std::make_shared<Layout>(lay_out(problem, ladders))) {
  for (int i = 0; i < problem.size(); ++i)
    state_.push_back(static_cast<int>(problem.states(i).size()) - 1);
  value_ = problem.counted(learner.value(rungs_of(state_), control));
}

LearntFlow::Layout LearntFlow::lay_out(const Problem& problem, const std::vector<Ladder>& ladders) {
  Layout layout;
  for (int i = 0; i < static_cast<int>(ladders.size()); ++i) {
    std::vector<int>& rungs = layout.rungs.emplace_back();
    for (const State& state : problem.states(i))
      rungs.push_back(rung_of(ladders[i], state.capacity));
    if (rungs.size() > 1) layout.random.push_back(i);
    layout.weakest_first.push_back(i);
  }
  std::stable_sort(layout.weakest_first.begin(), layout.weakest_first.end(), [&](int a, int b) {
    return problem.states(a).back().probability < problem.states(b).back().probability;
  });
  return layout;
}

std::unique_ptr<Criterion> LearntFlow::copy(const Control& control) const {
  auto other = std::make_unique<LearntFlow>(*this);
  other->control_ = &control;
  return other;
}

void LearntFlow::lower(int component, int state) {
  if (state >= state_[component]) return;
  lowerings_.push_back({component, std::exchange(state_[component], state)});
  is_broken_ = true;
}

void LearntFlow::repair() {
  work_ += kWorkPerQuestion;
  if (std::exchange(is_broken_, false) && !is_at_least())
    value_ = learner_.level(rungs_of(state_), value_, finds_needs_, asker());
}

void LearntFlow::undo(const Mark& mark) {
  for (; lowerings_.size() > mark.lowerings; lowerings_.pop_back())
    state_[lowerings_.back().component] = lowerings_.back().state;
  value_ = mark.value;
  is_broken_ = false;
}

void LearntFlow::find_needs(const std::vector<int>& floors, std::vector<Need>& needs) {
  finds_needs_ = true;
  if (is_at_least()) return;
  Rungs enough = rungs_of(state_);
  learner_.shrink(enough, value_, rungs_of(floors), asker());
  for (const int component : layout_->random) {
    const std::vector<int>& rungs = layout_->rungs[component];
    const auto state = std::lower_bound(rungs.begin(), rungs.end(), enough[component]);
    if (state > rungs.begin() + floors[component])
      needs.push_back({component, static_cast<int>(state - rungs.begin())});
  }
}

Rungs LearntFlow::rungs_of(const std::vector<int>& states) const {
  Rungs rungs(layout_->rungs.size());
  for (std::size_t i = 0; i < rungs.size(); ++i) rungs[i] = layout_->rungs[i][states[i]];
  return rungs;
}

}  // namespace mfn::custom
