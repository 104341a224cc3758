// The chances that independent parts, one after another, all carry a demand.
#pragma once

#include <vector>

#include "core/chances.hpp"
#include "core/problem.hpp"

namespace mfn::pairs {

inline Chances in_series(Chances a, Chances b) {
  return {a.met * b.met, a.missed + a.met * b.missed};
}

// The total differs from 1 only by rounding. Dividing by it makes a certainty exactly 1.
inline Chances normalized(Chances chances) {
  const double total = chances.met + chances.missed;
  return {chances.met / total, chances.missed / total};
}

inline Chances chances_at(const Distribution& states, Capacity level) {
  Chances chances;
  for (const State& state : states)
    (state.capacity >= level ? chances.met : chances.missed) += state.probability;
  return normalized(chances);
}

// By node, those of its own limit.
inline std::vector<Chances> node_chances(const Problem& network, Capacity level) {
  std::vector<Chances> chances(network.nodes, {1, 0});
  for (int i = 0; i < network.size(); ++i) {
    const Component& part = network.components[i];
    if (part.kind == Kind::kNode) chances[part.tail] = chances_at(network.states(i), level);
  }
  return chances;
}

// What is certain about a flow.
struct Bounds {
  Chances worst = {0, 1};
  Chances best = {1, 0};
  bool exact = false;

  static Bounds exactly(Chances chances) { return {chances, chances, true}; }
  double width() const { return worst.missed - best.missed; }
};

inline Bounds in_series(const Bounds& a, const Bounds& b) {
  const Chances best = in_series(a.best, b.best);
  if (best.met == 0) return Bounds::exactly({0, 1});
  return {in_series(a.worst, b.worst), best, a.exact && b.exact};
}

}  // namespace mfn::pairs
