#include "exact/groundwork.hpp"

#include <cassert>

#include "priced/priced_plan.hpp"

namespace mfn {
namespace {

constexpr double kMostOrderEffort = 6e8;

}  // namespace

const Plan& Groundwork::plan(const Problem& problem, Capacity top, Control& control) {
  if (!plan_) {
    plan_ = std::make_unique<const Plan>(
        problem.rule ? plan_by_prices(problem, top) : reduce(problem, top, Depth::kFull, control));
    top_ = top;
    ++searches_;
  }
  assert(top == top_);
  return *plan_;
}

const Order& Groundwork::order(int term, const Problem& core, Control& control) {
  const Form form = best_form(core);
  Shape shape = {static_cast<Capacity>(form), core.source, core.sink, core.most_flow};
  shape.insert(shape.end(), core.terminals.begin(), core.terminals.end());
  for (int i = 0; i < core.size(); ++i) {
    const Component& part = core.components[i];
    const Distribution& states = core.states(i);
    shape.insert(shape.end(), {static_cast<Capacity>(part.kind), part.tail, part.head,
                               static_cast<Capacity>(states.size()), states.front().capacity,
                               states.back().capacity});
  }
  auto key = std::pair(term, std::move(shape));
  auto known = orders_.find(key);
  if (known == orders_.end()) {
    known =
        orders_.emplace(std::move(key), find_order(core, form, kMostOrderEffort, control)).first;
    ++searches_;
  }
  return known->second;
}

}  // namespace mfn
