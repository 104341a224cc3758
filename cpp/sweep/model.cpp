#include "sweep/model.hpp"

#include "planar/dual.hpp"

namespace mfn {
namespace {

bool is_connectivity_problem(const Problem& problem) {
  for (const Component& component : problem.components) {
    if (component.kind == Kind::kArc) return false;
  }
  for (const Distribution& states : problem.distributions) {
    for (const State& state : states) {
      if (state.capacity != 0 && state.capacity != problem.most_flow) return false;
    }
  }
  return true;
}

}  // namespace

Problem without_risks(Problem core) {
  core.components.resize(core.components.size() - core.risks.size());
  core.nodes -= static_cast<int>(core.risks.size());
  core.risks.clear();
  return core;
}

Form best_form(const Problem& problem) {
  if (problem.pricing) return Form::kPrices;
  if (!problem.risks.empty()) return best_form(without_risks(problem));
  if (is_connectivity_problem(problem)) return Form::kPartitions;
  // Only cut tables gain from capacity that is certain.
  constexpr double kMostShareNeverZero = 0.1;
  int never_zero = 0;
  for (int i = 0; i < problem.size(); ++i) never_zero += problem.states(i).front().capacity > 0;
  const bool is_uncertain = never_zero <= kMostShareNeverZero * problem.size();
  return is_uncertain && problem.least_flow == 0 && find_dual(problem) ? Form::kDistances
                                                                       : Form::kCuts;
}

std::unique_ptr<Model> make_model(const Problem& problem, Form form,
                                  const std::vector<int>& edge_order, Purpose purpose,
                                  Control& control) {
  if (!problem.risks.empty())
    return make_risk_model(problem, form, edge_order, purpose.top_only, control);
  if (form == Form::kPrices) return make_priced_model(problem, edge_order, control);
  if (form == Form::kPartitions) return make_partition_model(problem, edge_order, control);
  if (form == Form::kCuts) return make_cut_model(problem, edge_order, purpose, control);
  return make_distance_model(*find_dual(problem), edge_order, purpose.top_only, control);
}

}  // namespace mfn
