#include "limits/judged_flow.hpp"

#include <algorithm>

namespace mfn {

JudgedFlow::JudgedFlow(const Problem& problem, std::unique_ptr<Judge> judge, const Control& control)
    : problem_(problem),
      control_(&control),
      judge_(std::move(judge)),
      capacities_(problem.most_capacities()),
      routings_(1) {
  for (int i = 0; i < problem.size(); ++i) {
    state_.push_back(static_cast<int>(problem.states(i).size()) - 1);
    if (state_[i] > 0) random_.push_back(i);
  }
  routings_[0].value = problem.most_flow;
  judge_->revise(capacities_, routings_[0], control);
}

JudgedFlow::JudgedFlow(const JudgedFlow& other, const Control& control)
    : problem_(other.problem_),
      control_(&control),
      judge_(other.judge_->copy()),
      random_(other.random_),
      state_(other.state_),
      capacities_(other.capacities_),
      lowerings_(other.lowerings_),
      is_broken_(other.is_broken_),
      routings_(other.routings_),
      depth_(other.depth_),
      work_(other.work_) {}

void JudgedFlow::set_state(int component, int state) {
  state_[component] = state;
  capacities_[component] = problem_.states(component)[state].capacity;
}

void JudgedFlow::lower(int component, int state) {
  if (state >= state_[component]) return;
  lowerings_.push_back({component, state_[component]});
  set_state(component, state);
  is_broken_ |= capacities_[component] < load(component);
  ++work_;
}

void JudgedFlow::repair() {
  if (!is_broken_) return;
  is_broken_ = false;
  if (++depth_ == routings_.size()) routings_.emplace_back();
  routings_[depth_] = routings_[depth_ - 1];
  work_ += state_.size() / 4;
  judge_->revise(capacities_, routings_[depth_], *control_);
}

void JudgedFlow::undo(const Mark& mark) {
  for (; lowerings_.size() > mark.lowerings; lowerings_.pop_back())
    set_state(lowerings_.back().component, lowerings_.back().state);
  depth_ = mark.changes;
  is_broken_ = false;
}

void JudgedFlow::find_needs(const std::vector<int>& floors, std::vector<Need>& needs) {
  const std::vector<Capacity>& loads = routings_[depth_].loads;
  for (const int component : random_) {
    const Capacity load = loads[component];
    if (load == 0) continue;
    const Distribution& states = problem_.states(component);
    const auto first = states.begin() + floors[component];
    const auto enough = std::partition_point(first, states.begin() + state_[component],
                                             [&](const State& its) { return its.capacity < load; });
    if (enough != first) needs.push_back({component, static_cast<int>(enough - states.begin())});
  }
}

}  // namespace mfn
