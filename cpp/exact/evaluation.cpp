#include "exact/evaluation.hpp"

#include <map>

#include "core/pricing.hpp"
#include "exact/arithmetic.hpp"
#include "reduce/graphs.hpp"

namespace mfn {

Evaluation::Evaluation(const Problem& problem, const Plan& plan, Capacity top, bool top_only,
                       Control& control)
    : problem_(problem),
      top_(top),
      widest_(plan.back().pricing ? plan.back().pricing->goals.back().flow : top),
      control_(control),
      plan_(plan),
      top_only_(plan_.size()),
      values_(plan_.size()),
      booking_(control) {
  top_only_.back() = top_only;
  for (std::size_t term = plan_.size(); term-- > 0;) {
    for (const int child : plan_[term].children) {
      top_only_[child] = top_only_[term] && plan_[term].op == Term::Op::kMin;
    }
  }
}

const Enclosure& Evaluation::run(const SolveCore& solve_core, bool keep_values) {
  const auto states_of = [&](int term) {
    return values_[term].low.size() + values_[term].high.size();
  };
  // Depth first, so that few values are alive at once.
  std::vector<std::pair<int, std::size_t>> stack = {{static_cast<int>(plan_.size()) - 1, 0}};
  while (!stack.empty()) {
    const auto [term, next] = stack.back();
    if (next < plan_[term].children.size()) {
      ++stack.back().second;
      stack.emplace_back(plan_[term].children[next], 0);
      continue;
    }
    stack.pop_back();
    values_[term] = work_out(term, solve_core);
    states_held_ += states_of(term);
    booking_.raise_to(2 * states_held_ * sizeof(State));
    if (keep_values) continue;
    for (const int child : plan_[term].children)
      states_held_ -= states_of(child), values_[child] = {};
  }
  return values_.back();
}

// Every term rises with its children. So their low sides give its low side, and likewise the high.
Enclosure Evaluation::work_out(int term, const SolveCore& solve_core) {
  Enclosure value = work_out_side(term, false, solve_core);
  for (const int child : plan_[term].children) {
    if (values_[child].exact()) continue;
    value.high = work_out_side(term, true, solve_core).upper();
    if (value.obstacle == Obstacle::kNone) value.obstacle = values_[child].obstacle;
    break;
  }
  return value;
}

Enclosure Evaluation::work_out_side(int index, bool upper, const SolveCore& solve_core) {
  const Term& term = plan_[index];
  if (term.op == Term::Op::kZero) return {{{0, 1}}, {}};
  if (term.op == Term::Op::kLeaf) return {clipped(problem_.states(term.component), widest_), {}};
  const Distribution& a = side(term.children.front(), upper);
  const Distribution& b = side(term.children.back(), upper);
  if (term.op == Term::Op::kMin) return {minimum(a, b), {}};

  Enclosure value;
  FlowRange range = {0, top_};
  const Obstacle obstacle = run_until_stopped([&] {
    if (term.op == Term::Op::kSum) {
      range = {std::min(a.front().capacity + b.front().capacity, top_),
               std::min(a.back().capacity + b.back().capacity, top_)};
      value.low = sum(a, b, top_, control_);
      return;
    }
    control_.check();
    Core core = make_core(index, upper);
    range = {core.problem.least_flow, core.problem.most_flow};
    value = range.least == range.most ? Enclosure{{{range.most, 1}}, {}} : solve_core(core);
  });
  return value.low.empty() ? Enclosure::between(range.least, range.most, obstacle) : value;
}

// Whatever a risk hits gets a state of 0, if only one that never occurs by itself.
void Evaluation::add_risks(const Term& term, bool upper, Core& core) const {
  Problem& problem = core.problem;
  std::map<int, int> component_of;
  for (int i = 0; i < problem.size() && !term.risks.empty(); ++i)
    component_of[core.children[i]] = i;
  for (const auto& [own, hits] : term.risks) {
    Risk risk = {problem.size(), {}};
    core.children.push_back(own);
    problem.distributions.push_back(side(own, upper));
    problem.components.push_back({Kind::kNode, problem.nodes, problem.nodes, problem.size()});
    ++problem.nodes;
    for (const int hit : hits) {
      Distribution& states = problem.distributions[risk.hits.emplace_back(component_of[hit])];
      if (states.front().capacity > 0) states.insert(states.begin(), {0, 0});
    }
    problem.risks.push_back(std::move(risk));
  }
}

Core Evaluation::make_core(int index, bool upper) const {
  const Term& term = plan_[index];
  std::vector<std::uint64_t> marks;
  for (const Component& part : term.core.parts) {
    const Distribution& states = side(part.distribution, upper);
    marks.push_back(hash_step(states.size(), states.back().capacity));
  }
  Graph graph = term.core;
  if (!term.pricing) renumber(graph, marks);

  Core core = {index, {graph.nodes, graph.source, graph.sink, {}, {}}, {}, top_only_[index]};
  Problem& problem = core.problem;
  problem.terminals = graph.terminals;
  for (Component part : graph.parts) {
    core.children.push_back(part.distribution);
    problem.distributions.push_back(side(part.distribution, upper));
    part.distribution = problem.size();
    problem.components.push_back(part);
  }
  add_risks(term, upper, core);
  if (term.pricing) {
    problem.pricing = term.pricing, problem.most_flow = top_;
    return core;
  }
  problem.find_flow_range();
  problem.most_flow = std::min(problem.most_flow, top_);
  problem.least_flow = std::min(problem.least_flow, top_);
  for (Distribution& states : problem.distributions) states = clipped(states, problem.most_flow);
  return core;
}

}  // namespace mfn
