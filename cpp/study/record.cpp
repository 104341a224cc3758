#include "study/record.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "exact/evaluation.hpp"

namespace mfn::study {
namespace {

constexpr double kMostGuessedOver = 100;  // by which an order may overrate its sweep

// The state with this capacity, or the last if it was cut off there.
std::uint32_t place_of(Capacity capacity, const Distribution& states) {
  const auto below = [](const State& state, Capacity value) { return state.capacity < value; };
  return static_cast<std::uint32_t>(
      std::lower_bound(states.begin(), states.end() - 1, capacity, below) - states.begin());
}

std::vector<std::uint32_t> places_of(const Distribution& from, const Distribution& to) {
  std::vector<std::uint32_t> places;
  for (const State& state : from) places.push_back(place_of(state.capacity, to));
  return places;
}

struct SweptCore {
  Core core;
  Diagram diagram;
};

class Recorder {
 public:
  Recorder(const Problem& problem, Capacity top, bool top_only, Groundwork& groundwork,
           Control& control)
      : problem_(problem),
        groundwork_(groundwork),
        control_(control),
        plan_(groundwork.plan(problem, top, control)),
        evaluation_(problem, plan_, top, top_only, control),
        starts_(plan_.size()) {}

  Record run() {
    const Enclosure& flow = evaluation_.run([&](Core& core) { return sweep_core(core); }, true);
    if (failure_) throw *failure_;
    if (!flow.exact()) throw Stopped(flow.obstacle);

    // Depth first, so that a term's children are on top of the stack.
    std::vector<std::pair<int, std::size_t>> path = {{static_cast<int>(plan_.size()) - 1, 0}};
    std::size_t height = 0;
    while (!path.empty()) {
      const auto [term, next] = path.back();
      if (next == 0) starts_[term] = height;
      if (next < plan_[term].children.size()) {
        ++path.back().second;
        path.emplace_back(plan_[term].children[next], 0);
        continue;
      }
      path.pop_back();
      add_operation(term);
      height = starts_[term] + states_of(term).size();
      record_.stack = std::max(record_.stack, height);
    }
    return std::move(record_);
  }

 private:
  const Distribution& states_of(int term) const { return evaluation_.value(term).low; }

  // An Evaluation goes on past a core that fails, but a record is of no use without it.
  Enclosure sweep_core(Core& core) try {
    if (failure_) throw *failure_;
    const Order& order = groundwork_.order(core.term, core.problem, control_);
    if (order.edges.empty()) throw Stopped(Obstacle::kWidth);
    if (1e-9 * order.nanoseconds > kMostGuessedOver * control_.seconds_left()) throw Stopped();
    Tape tape(control_);
    const SweepBudget budget = {control_.seconds_left(), 0};
    Enclosure flow = sweep(core.problem, order, core.top_only, budget, control_, &tape);
    if (!flow.exact()) throw Stopped(flow.obstacle);
    std::vector<std::uint32_t> ends;
    for (const Capacity end : tape.final_flows()) ends.push_back(place_of(end, flow.low));
    cores_.emplace(core.term, SweptCore{core, make_diagram(tape, core.problem, ends,
                                                           flow.low.size(), control_)});
    return flow;
  } catch (const Stopped& stopped) {
    failure_ = stopped;
    throw;
  }

  Operand operand(int term) const {
    Operand made = {starts_[term], {}};
    for (const State& state : states_of(term)) made.flows.push_back(state.capacity);
    return made;
  }

  void add_operation(int index) {
    const Term& term = plan_[index];
    Operation made = {term.op, operand(index), -1, {}, {}, {}, {}};
    if (term.op == Term::Op::kLeaf) {
      made.distribution = problem_.components[term.component].distribution;
      made.places = {places_of(problem_.states(term.component), states_of(index))};
    } else if (term.op == Term::Op::kMin || term.op == Term::Op::kSum) {
      for (const int child : term.children) made.inputs.push_back(operand(child));
    } else if (const auto swept = cores_.find(index); swept != cores_.end()) {
      auto& [core, diagram] = swept->second;
      for (int i = 0; i < core.problem.size(); ++i) {
        made.inputs.push_back(operand(core.children[i]));
        made.places.push_back(places_of(states_of(core.children[i]), core.problem.states(i)));
        made.radices.push_back(core.problem.states(i).size());
      }
      made.diagram = std::move(diagram);
    }
    record_.widest = std::max(record_.widest, made.result.flows.size());
    for (const Stage& stage : made.diagram)
      record_.widest = std::max(record_.widest, stage.children);
    record_.operations.push_back(std::move(made));
  }

  const Problem& problem_;
  Groundwork& groundwork_;
  Control& control_;
  const Plan& plan_;
  Evaluation evaluation_;
  std::map<int, SweptCore> cores_;
  std::optional<Stopped> failure_;
  std::vector<std::size_t> starts_;  // by term
  Record record_;
};

}  // namespace

Record make_record(const Problem& problem, Capacity top, bool top_only, Groundwork& groundwork,
                   Control& control) {
  return Recorder(problem, top, top_only, groundwork, control).run();
}

}  // namespace mfn::study
