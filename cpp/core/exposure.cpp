#include "core/exposure.hpp"

namespace mfn {

Exposure::Exposure(const Problem& problem)
    : plain(problem),
      shift(problem.size()),
      is_lost(problem.size()),
      targets(problem.size()),
      risks_on(problem.size()) {
  const auto replace = [&](int component, Distribution states) {
    plain.components[component].distribution = static_cast<int>(plain.distributions.size());
    plain.distributions.push_back(std::move(states));
  };
  plain.risks.clear();
  for (const Risk& risk : problem.risks) {
    const Distribution& states = problem.states(risk.component);
    replace(risk.component, {{states.back().capacity, 1}});
    for (const int hit : risk.hits) {
      if (states.back().capacity == 0) {
        is_lost[hit] = true;
      } else if (states.front().capacity == 0) {
        targets[risk.component].push_back(hit), risks_on[hit].push_back(risk.component);
      }
    }
  }
  for (int i = 0; i < problem.size(); ++i) {
    if (is_lost[i]) replace(i, {{0, 1}});
    if (is_lost[i] || risks_on[i].empty()) continue;
    Distribution states = problem.states(i);
    shift[i] = states.front().capacity > 0;
    states.insert(states.begin(), shift[i], {0, 0});
    for (const int risk : risks_on[i]) {
      for (State& state : states) state.probability *= problem.states(risk).back().probability;
      states.front().probability += problem.states(risk).front().probability;
    }
    replace(i, std::move(states));
  }
}

}  // namespace mfn
