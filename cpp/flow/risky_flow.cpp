#include "flow/risky_flow.hpp"

#include <algorithm>
#include <utility>

namespace mfn {

RiskyFlow::RiskyFlow(const Problem& problem, Control& control)
    : problem_(problem),
      exposure_(std::make_shared<Exposure>(problem)),
      plain_(make_criterion(exposure_->plain, control)),
      plain_floors_(problem.size()) {
  for (int i = 0; i < problem.size(); ++i) {
    state_.push_back(static_cast<int>(problem.states(i).size()) - 1);
    if (!exposure_->targets[i].empty()) loaded_.push_back(i);
  }
  risks_ = loaded_.size();
  follow_loaded();
}

RiskyFlow::RiskyFlow(const RiskyFlow& other, const Control& control)
    : problem_(other.problem_),
      exposure_(other.exposure_),
      plain_(other.plain_->copy(control)),
      state_(other.state_),
      lowerings_(other.lowerings_),
      loaded_(other.loaded_),
      risks_(other.risks_),
      plain_floors_(other.plain_floors_) {}

void RiskyFlow::lower(int component, int state) {
  if (state >= state_[component]) return;
  lowerings_.push_back({component, std::exchange(state_[component], state)});
  plain_->lower(component, state + exposure_->shift[component]);
  if (capacity(component) > 0) return;
  for (const int hit : exposure_->targets[component]) plain_->lower(hit, 0);
}

void RiskyFlow::repair() {
  plain_->repair();
  follow_loaded();
}

void RiskyFlow::follow_loaded() {
  const std::vector<int>& plain = plain_->loaded();
  loaded_.insert(loaded_.end(), plain.begin() + (loaded_.size() - risks_), plain.end());
}

Criterion::Mark RiskyFlow::mark() const {
  Mark mark = plain_->mark();
  mark.loaded += risks_;
  mark.outer_lowerings = lowerings_.size();
  return mark;
}

void RiskyFlow::undo(const Mark& mark) {
  for (; lowerings_.size() > mark.outer_lowerings; lowerings_.pop_back())
    state_[lowerings_.back().component] = lowerings_.back().state;
  loaded_.resize(mark.loaded);
  Mark plain = mark;
  plain.loaded -= risks_;
  plain_->undo(plain);
}

Capacity RiskyFlow::load(int component) const {
  if (exposure_->targets[component].empty()) return plain_->load(component);
  Capacity total = 0;
  for (const int hit : exposure_->targets[component])
    total = std::min(total + plain_->load(hit), value());
  return total;
}

bool RiskyFlow::is_cut(int component) const {
  const std::vector<int>& hits = exposure_->targets[component];
  if (hits.empty()) return plain_->is_cut(component);
  return std::any_of(hits.begin(), hits.end(), [&](int hit) { return plain_->is_cut(hit); });
}

// What needs any capacity also needs its risks not to happen.
void RiskyFlow::find_needs(const std::vector<int>& floors, std::vector<Need>& needs) {
  for (const int component : plain_->loaded())
    plain_floors_[component] = exposure_->risks_on[component].empty() ? floors[component] : 0;
  plain_needs_.clear();
  plain_->find_needs(plain_floors_, plain_needs_);
  const std::size_t first = needs.size();
  for (const Need& need : plain_needs_) {
    for (const int risk : exposure_->risks_on[need.component]) {
      if (floors[risk] == 0) needs.push_back({risk, 1});
    }
  }
  const auto is_before = [](Need a, Need b) { return a.component < b.component; };
  const auto is_same = [](Need a, Need b) { return a.component == b.component; };
  std::sort(needs.begin() + first, needs.end(), is_before);
  needs.erase(std::unique(needs.begin() + first, needs.end(), is_same), needs.end());
  for (const auto [component, state] : plain_needs_) {
    const int own = state - exposure_->shift[component];
    if (own > floors[component]) needs.push_back({component, own});
  }
}

}  // namespace mfn
