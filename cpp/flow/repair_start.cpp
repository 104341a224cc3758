// A RepairFlow's first flow, routed so that few failures touch it.
#include <algorithm>
#include <utility>

#include "flow/max_flow.hpp"
#include "flow/repair_flow.hpp"

namespace mfn {
namespace {

constexpr std::uint64_t kMostLighteningWork = 20'000'000;
constexpr int kMostPasses = 4;

double chance_below(const Distribution& states, int state) {
  double chance = 0;
  for (int k = 0; k < state; ++k) chance += states[k].probability;
  return chance;
}

}  // namespace

bool RepairFlow::fits(const Problem& problem) {
  double total = 0;
  for (int i = 0; i < problem.size(); ++i) total += problem.states(i).back().capacity;
  return total < 0x1p61;
}

RepairFlow::RepairFlow(const Problem& problem, Control& control) {
  const FlowGraph graph(problem);
  const std::vector<Capacity> capacities = problem.most_capacities();
  MaxFlow first(graph);
  value_ = first.solve(capacities);
  control.check();

  const auto shape = std::make_shared<Shape>(Shape{problem, {}, {}, {}, {0}, {}});
  const auto is_terminal = [&](int node) { return node == graph.source() || node == graph.sink(); };
  for (int arc = 0; arc < graph.arcs(); ++arc) {
    const int driver = graph.driver(arc);
    shape->heads.push_back(graph.head(arc));
    shape->drivers.push_back(driver >= 0 && problem.states(driver).size() > 1 ? driver : -1);
  }
  for (int node = 0; node < graph.nodes(); ++node) {
    for (const auto [arc, head] : graph.steps(node)) {
      if (!is_terminal(node) && !is_terminal(head) && head != node)
        shape->steps.push_back({arc, head});
    }
    shape->first_step.push_back(static_cast<int>(shape->steps.size()));
  }
  shape->first_balance = graph.arcs();
  shape->first_capacity = graph.arcs() + graph.nodes();
  cells_ = first.residual();
  cells_.resize(shape->first_capacity);
  cells_.insert(cells_.end(), capacities.begin(), capacities.end());

  for (int i = 0; i < problem.size(); ++i) {
    Wiring wiring;
    for (const int arc : graph.driven(i)) {
      const int tail = graph.tail(arc), head = graph.head(arc);
      if (tail == graph.sink() || head == graph.source() || tail == head) continue;
      if (tail == graph.source() && head == graph.sink()) {
        wiring.role = Role::kDirect;
      } else if (tail == graph.source()) {
        wiring = {Role::kSupply, head};
        cells_[shape->first_balance + head] += cells_[arc];
      } else if (head == graph.sink()) {
        wiring = {Role::kDemand, tail};
        cells_[shape->first_balance + tail] -= cells_[arc];
      } else {
        wiring.role = Role::kInner;
        (wiring.first < 0 ? wiring.first : wiring.second) = arc;
      }
    }
    shape->wirings.push_back(wiring);
    state_.push_back(static_cast<int>(problem.states(i).size()) - 1);
    if (state_[i] > 0) loaded_.push_back(i);
  }
  shape_ = shape;
  for (auto* by_node : {&queue_, &via_}) by_node->resize(graph.nodes());
  seen_.resize(graph.nodes());
  is_loaded_.resize(problem.size());
  forget_the_past();
  lighten(control);
}

void RepairFlow::find_sides() {
  side_.assign(queue_.size(), kSinkSide);
  int queued = 0;
  for (int node = 0; node < static_cast<int>(side_.size()); ++node) {
    if (balance(node) > 0) side_[queue_[queued++] = node] = kSourceSide;
  }
  for (int done = 0; done < queued; ++done) {
    for (int i = shape_->first_step[queue_[done]]; i < shape_->first_step[queue_[done] + 1]; ++i) {
      const auto [arc, head] = shape_->steps[i];
      if (cells_[arc] > 0 && side_[head] == kSinkSide) side_[queue_[queued++] = head] = kSourceSide;
    }
  }
  work_ += shape_->steps.size();
}

// Makes the present flow the one that all marks lead back to.
void RepairFlow::forget_the_past() {
  changes_.clear(), flips_.clear(), lowerings_.clear();
  find_sides();
  std::vector<std::pair<double, int>> by_risk;
  for (const int i : loaded_) {
    const Role role = shape_->wirings[i].role;
    is_loaded_[i] = role == Role::kInner ? load(i) > 0 : role != Role::kNone;
    if (is_loaded_[i]) by_risk.emplace_back(shape_->problem.states(i).back().probability, i);
  }
  std::sort(by_risk.begin(), by_risk.end());
  loaded_.clear();
  for (const auto& [best, i] : by_risk) loaded_.push_back(i);
}

// The mean number of components that are too low for the flow.
double RepairFlow::risk() const {
  double total = 0;
  for (const int i : loaded_) total += chance_below(shape_->problem.states(i), need(i, load(i)));
  return total;
}

// Tries to do with one state less of a component, and keeps the detour if it is safer.
bool RepairFlow::spare(int component, double& least_risk) {
  const int needed = need(component, load(component)), best = state_[component];
  if (needed == 0 || shape_->wirings[component].role != Role::kInner) return false;
  const Mark before = mark();
  const Capacity whole = capacity(component);
  lower(component, needed - 1);
  repair();
  const bool holds = value_ == before.value;
  const double new_risk = holds ? risk() : least_risk;
  work_ += holds ? 4 * loaded_.size() : 0;
  if (new_risk >= least_risk * (1 - 1e-9)) {
    undo(before);
    return false;
  }
  least_risk = new_risk;
  lower_to(component, best, whole);  // a loss below 0 only makes room
  forget_the_past();
  return true;
}

void RepairFlow::lighten(Control& control) {
  double least_risk = risk();
  bool gained = true;
  for (int pass = 0; pass < kMostPasses && std::exchange(gained, false); ++pass) {
    for (const int component : std::vector<int>(loaded_)) {
      if (work_ > kMostLighteningWork) return;
      control.check();
      while (spare(component, least_risk)) gained = true;
    }
  }
}

}  // namespace mfn
