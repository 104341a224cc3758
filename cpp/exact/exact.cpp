#include "exact/exact.hpp"

#include <map>

#include "core/sums.hpp"
#include "exact/arithmetic.hpp"
#include "exact/evaluation.hpp"
#include "flow/repair_flow.hpp"
#include "reduce/opposite_arcs.hpp"

namespace mfn {
namespace {

constexpr double kMostGuessedOver = 100;  // by which an order may overrate its sweep
constexpr double kMostSurveyEffort = 1e8;

// Sweeps the cores of one plan within one budget.
class CoreSweeper {
 public:
  CoreSweeper(const Plan& plan, SweepBudget budget, Groundwork& groundwork, Control& control)
      : budget_(budget),
        deadline_(control.elapsed() + budget.exact_seconds),
        groundwork_(groundwork),
        control_(control) {
    for (const Term& term : plan) weight_left_ += weight(term.core.parts.size());
    all_weight_ = weight_left_;
  }

  Enclosure sweep_core(const Core& core, Tape* tape) {
    const double own = weight(core.children.size());
    const double share = own / std::max(weight_left_, own);
    weight_left_ -= own;
    if (failed_ && budget_.bounding_share == 0) throw Stopped();
    const bool had_failed = std::exchange(failed_, true);

    const Order& order = groundwork_.order(core.term, core.problem, control_);
    if (order.edges.empty()) throw Stopped(Obstacle::kWidth);
    const double left = std::min(deadline_ - control_.elapsed(), control_.seconds_left());
    // The share is a crude guess, which mustn't cost a core its exact answer.
    const SweepBudget budget = {left * std::max(share, 0.8), budget_.bounding_share * share,
                                budget_.enough * own / all_weight_};
    // Where something else can use the time, a sweep of a few very wide tables isn't worth it.
    const double for_bounds = budget.bounding_share * control_.seconds_left();
    const bool hopeless = 1e-9 * order.nanoseconds > kMostGuessedOver * left;
    if (budget_.bounding_share < 1 && hopeless && 1e-9 * order.least_nanoseconds > for_bounds)
      throw Stopped();
    Enclosure value = sweep(core.problem, order, core.top_only, budget, control_, tape);
    failed_ = had_failed || !value.exact();
    return value;
  }

 private:
  static double weight(double parts) { return parts * parts; }

  const SweepBudget budget_;
  const double deadline_;
  Groundwork& groundwork_;
  Control& control_;
  double all_weight_ = 0;
  double weight_left_ = 0;
  bool failed_ = false;
};

void raise_to(Capacity least, Distribution& states) {
  if (states.empty() || states[0].capacity >= least) return;
  auto above = states.begin() + 1;
  for (; above != states.end() && above->capacity <= least; ++above)
    states[0].probability += above->probability;
  states[0].capacity = least;
  states.erase(states.begin() + 1, above);
}

struct TapedCore {
  Core core;
  Tape tape;
};

// Passes the chances given each term down to its children, and so to the components.
std::vector<std::vector<Chances>> pass_backward(const Problem& problem,
                                                const Evaluation& evaluation,
                                                std::vector<Chances> at_root,
                                                std::map<int, TapedCore>& cores, Control& control) {
  const Plan& plan = evaluation.plan();
  std::vector<std::vector<Chances>> by_term(plan.size()), by_component(problem.size());
  by_term.back() = std::move(at_root);
  for (int index = static_cast<int>(plan.size()) - 1; index >= 0; --index) {
    const Term& term = plan[index];
    const std::vector<Chances> chances = std::move(by_term[index]);
    const Given given = {evaluation.value(index).low, chances};
    const auto states_of = [&](int child) -> const Distribution& {
      return evaluation.value(child).low;
    };
    if (term.op == Term::Op::kLeaf) {
      by_component[term.component] = through_clipping(given, problem.states(term.component));
    } else if (term.op == Term::Op::kMin || term.op == Term::Op::kSum) {
      for (const int side : {0, 1}) {
        const Distribution &own = states_of(term.children[side]),
                           &other = states_of(term.children[1 - side]);
        by_term[term.children[side]] = term.op == Term::Op::kMin
                                           ? through_minimum(given, own, other)
                                           : through_sum(given, own, other, control);
      }
    } else if (const auto taped = cores.find(index); taped != cores.end()) {
      auto& [core, tape] = taped->second;
      std::vector<Chances> at_end;
      for (const Capacity flow : tape.final_flows()) at_end.push_back(given.at(flow));
      const auto by_part = tape.rewind(core.problem, at_end);
      for (int i = 0; i < core.problem.size(); ++i) {
        by_term[core.children[i]] =
            through_clipping({core.problem.states(i), by_part[i]}, states_of(core.children[i]));
      }
    } else {  // a core whose flow never varies
      for (const int child : term.children)
        by_term[child].assign(states_of(child).size(), chances[0]);
    }
  }
  return by_component;
}

}  // namespace

Enclosure solve_by_sweep(const Problem& problem, Capacity top, bool top_only, SweepBudget budget,
                         Groundwork& groundwork, Control& control) {
  if (problem.least_flow >= top) return {{{top, 1}}, {}};
  Enclosure result;
  const Obstacle obstacle = run_until_stopped([&] {
    const Problem merged = problem.rule ? problem : with_opposite_arcs_merged(problem);
    const Plan& plan = groundwork.plan(merged, top, control);
    Evaluation evaluation(merged, plan, top, top_only, control);
    CoreSweeper sweeper(plan, budget, groundwork, control);
    result = evaluation.run([&](Core& core) { return sweeper.sweep_core(core, nullptr); }, false);
  });
  if (result.low.empty()) return Enclosure::between(problem.least_flow, top, obstacle);
  // With `top_only`, a flow may have come out as less than any can be.
  for (Distribution* side : {&result.low, &result.high}) raise_to(problem.least_flow, *side);
  return result;
}

Conditionals find_conditionals(const Problem& problem, Capacity level, double seconds,
                               Control& control) {
  Conditionals result;
  const Obstacle obstacle = run_until_stopped([&] {
    Groundwork groundwork;
    const Plan& plan = groundwork.plan(problem, level, control);
    Evaluation evaluation(problem, plan, level, true, control);
    CoreSweeper sweeper(plan, {seconds, 0}, groundwork, control);
    std::map<int, TapedCore> cores;
    const auto solve_core = [&](Core& core) {
      TapedCore& taped = cores.emplace(core.term, TapedCore{core, Tape(control)}).first->second;
      return sweeper.sweep_core(core, &taped.tape);
    };
    const Enclosure& flow = evaluation.run(solve_core, true);
    result.obstacle = flow.obstacle;
    if (!flow.exact()) return;

    std::vector<Chances> at_root;
    for (const auto [value, probability] : flow.low) {
      at_root.push_back(value >= level ? Chances{1, 0} : Chances{0, 1});
      result.overall.add(probability, at_root.back());
    }
    result.given = pass_backward(problem, evaluation, std::move(at_root), cores, control);
    for (int i = 0; i < problem.size(); ++i) {
      result.given[i].resize(problem.states(i).size(),
                             result.overall);  // those that reduction dropped
    }
    result.exact = true;
  });
  if (obstacle != Obstacle::kNone) result.obstacle = obstacle;
  return result;
}

Survey survey(const Problem& problem, Control& control) {
  Survey found;
  if (problem.least_flow == problem.most_flow) return found;
  const Problem merged = with_opposite_arcs_merged(problem);
  const Plan plan = reduce(merged, problem.most_flow, Depth::kFull, control);
  Evaluation evaluation(merged, plan, problem.most_flow, false, control);
  const auto look_at = [&](Core& core) {
    const Problem& part = core.problem;
    const Order order = find_order(part, best_form(part), kMostSurveyEffort, control);
    ++found.cores;
    found.nodes += part.nodes - static_cast<int>(part.risks.size());
    for (const Component& component : part.components) found.edges += component.kind != Kind::kNode;
    found.seconds +=
        order.edges.empty() ? std::numeric_limits<double>::infinity() : 1e-9 * order.nanoseconds;
    found.width = order.edges.empty() || !found.width
                      ? std::nullopt
                      : std::optional(std::max(*found.width, order.width));
    return Enclosure{{{part.least_flow, 0.5}, {part.most_flow, 0.5}},
                     {}};  // a stand-in for its flow
  };
  evaluation.run(look_at, false);
  return found;
}

namespace {

Problem simplified_by(Depth depth, std::size_t most_states, const Problem& problem, Capacity top,
                      Control& control) {
  // These may have many cores, or states that only a sweep can take.
  if (!problem.terminals.empty() || !problem.risks.empty()) return problem.cut_off_at(top);
  Problem result;
  const Plan plan = reduce(problem, top, depth, control);
  Evaluation evaluation(problem, plan, top, false, control);
  const auto take_core = [&](Core& core) -> Enclosure {
    result = std::move(core.problem);
    return {{{0, 1}}, {}};
  };
  const Enclosure& flow = evaluation.run(take_core, false);
  control.check();
  if (result.components.empty()) {
    result = {2,
              0,
              1,
              {{Kind::kArc, 0, 1, 0}},
              {flow.low},
              flow.low.front().capacity,
              flow.low.back().capacity};
  }
  const auto is_long = [&](const Distribution& states) { return states.size() > most_states; };
  if (flow.exact() &&
      std::none_of(result.distributions.begin(), result.distributions.end(), is_long))
    return result;
  return problem.cut_off_at(top);
}

}  // namespace

Problem simplified(const Problem& problem, Capacity top, Control& control) {
  return simplified_by(Depth::kLocal, 256, problem, top, control);
}

Problem lightly_simplified(const Problem& problem, Capacity top, Control& control) {
  Problem result = simplified_by(Depth::kLight, kMostLevels, problem, top, control);
  if (!RepairFlow::fits(result)) throw Stopped(Obstacle::kLevels);
  return result;
}

}  // namespace mfn
