#include "order/trial.hpp"

#include "core/portable_math.hpp"
#include "sweep/engine.hpp"

namespace mfn {

Trials::Trials(const Problem& problem, SizeModel& model, Control& control)
    : copy_(problem), model_(model), control_(control) {
  const std::vector<int> numbers = problem.number_distributions();
  copy_.distributions.clear();
  for (int i = 0; i < problem.size(); ++i) {
    // Probabilities don't bear on a trial, except that they keep unlike components from being
    // twins.
    const double chance = 1.0 / (2 + numbers[i]);
    const Capacity up = copy_.components[i].kind == Kind::kNode ? 2 : 1;
    copy_.components[i].distribution = i;
    copy_.distributions.push_back(problem.states(i).size() == 1
                                      ? Distribution{{1, 1.0}}
                                      : Distribution{{0, chance}, {up, 1 - chance}});
  }
  copy_.find_flow_range();
}

std::optional<Order> Trials::assess(const std::vector<int>& edges, double to_beat,
                                    double most_effort) try {
  constexpr double kLessMerging = 1.12;  // tables of more states merge less often
  constexpr double kEffortPerStep = 5e3;
  Order order = model_.assess(edges);
  order.sizes.clear();
  order.nanoseconds = 0;
  effort_ += edges.size() * (kEffortPerStep + portable_exp2(order.width + 4));
  if (effort_ > most_effort) return std::nullopt;

  const auto model = make_model(copy_, order.form, edges, {}, control_);
  Engine engine(*model, control_);
  Layer layer = Layer::first(model->key_words(0), control_), next(control_);
  for (int i = 0; i < static_cast<int>(model->steps().size()); ++i) {
    const FrontierStep& step = model->steps()[i];
    effort_ += layer.size() * model->cost_per_state(i);
    if (effort_ > most_effort) return std::nullopt;
    engine.step(i, copy_.states(step.component).size(), layer, next, nullptr);
    std::swap(layer, next);
    const double size =
        model_.log_radix() * std::min(kLessMerging * portable_log2(layer.size()), i + 1.0);
    if (copy_.components[step.component].kind != Kind::kNode) order.sizes.push_back(size);
    order.nanoseconds += model_.step_cost(size, step.width_after());
    if (order.nanoseconds >= to_beat) return std::nullopt;
  }
  return order;
} catch (const Stopped&) {
  control_.check();
  return std::nullopt;
}

}  // namespace mfn
