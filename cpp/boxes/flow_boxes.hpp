// Boxes for a problem's own F.
#pragma once

#include <cassert>

#include "boxes/boxes.hpp"
#include "core/rule.hpp"
#include "exact/exact.hpp"

namespace mfn {

class FlowBoxes {
 public:
  // `levels` rise, from 1 to d_max; with none, all levels are wanted.
  FlowBoxes(const Problem& problem, std::vector<Capacity> levels, Control& control)
      : levels_(std::move(levels)),
        problem_(
            problem.rule
                ? problem.at_levels(levels_)
                : narrowed(problem, levels_.empty() ? problem.most_flow : levels_.back(), control)),
        criterion_(make_criterion(problem_, control)) {}
  FlowBoxes(const FlowBoxes&) = delete;

  // Only a problem with a rule keeps its components, so only there can they be asked about.
  BoxSearch search(BoxPlan plan, Control& control) const {
    assert(problem_.rule || !plan.by_component);
    plan.in_parallel &= !(problem_.rule && problem_.rule->learns(problem_));
    return search_boxes(problem_, *criterion_, levels_, plan, control);
  }

 private:
  // A last arc lets through no more than the top, so that no more than that is routed.
  static Problem narrowed(const Problem& whole, Capacity top, Control& control) {
    Problem problem = lightly_simplified(whole, top, control);
    if (!problem.terminals.empty()) return problem;  // whose criterion stops at the top itself
    // Even at d_max, a reduction may have merged away what held the flow to it.
    problem.find_flow_range();
    if (problem.most_flow <= top) return problem;
    problem.most_flow = top;
    problem.least_flow = std::min(problem.least_flow, top);
    problem.components.push_back(
        {Kind::kArc, problem.sink, problem.nodes, static_cast<int>(problem.distributions.size())});
    problem.distributions.push_back({{top, 1}});
    // Flow through the old sink and out again would gain nothing, and would make more needs.
    for (Component& part : problem.components) {
      if (part.kind != Kind::kLink || (part.tail != problem.sink && part.head != problem.sink))
        continue;
      part = {Kind::kArc, part.tail + part.head - problem.sink, problem.sink, part.distribution};
    }
    problem.sink = problem.nodes++;
    return problem;
  }

  const std::vector<Capacity> levels_;
  const Problem problem_;
  const std::unique_ptr<const Criterion> criterion_;
};

}  // namespace mfn
