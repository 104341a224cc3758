#include "exact/arithmetic.hpp"

#include <algorithm>

#include "core/sums.hpp"

namespace mfn {

Distribution clipped(const Distribution& states, Capacity top) {
  Distribution result;
  for (const auto [capacity, probability] : states) {
    if (result.empty() || result.back().capacity < std::min(capacity, top))
      result.push_back({std::min(capacity, top), 0});
    result.back().probability += probability;
  }
  return result;
}

// From the top down, so that the tails are sums and nothing is subtracted.
Distribution minimum(const Distribution& a, const Distribution& b) {
  const Capacity most = std::min(a.back().capacity, b.back().capacity);
  Distribution result;
  Sum a_above, b_above;
  for (auto x = a.rbegin(), y = b.rbegin(); x != a.rend() || y != b.rend();) {
    const Capacity value =
        std::max(x != a.rend() ? x->capacity : -1, y != b.rend() ? y->capacity : -1);
    const double p = x != a.rend() && x->capacity == value ? x++->probability : 0;
    const double q = y != b.rend() && y->capacity == value ? y++->probability : 0;
    if (value <= most) result.push_back({value, p * (q + b_above.value()) + q * a_above.value()});
    a_above += p, b_above += q;
  }
  std::reverse(result.begin(), result.end());
  return result;
}

Distribution sum(const Distribution& a, const Distribution& b, Capacity top, Control& control) {
  LevelSums sums(std::min(top, a.back().capacity + b.back().capacity));
  Pacer pacer(control);
  for (const State& x : a) {
    for (const State& y : b)
      sums.add(std::min(x.capacity + y.capacity, top), x.probability * y.probability);
    pacer.spend(10 * b.size());
  }
  return sums.distribution();
}

const Chances& Given::at(Capacity capacity) const {
  const auto below = [](const State& state, Capacity value) { return state.capacity < value; };
  return chances[std::lower_bound(states.begin(), states.end() - 1, capacity, below) -
                 states.begin()];
}

std::vector<Chances> through_minimum(const Given& result, const Distribution& own,
                                     const Distribution& other) {
  std::vector<double> from(other.size() + 1);
  for (std::size_t j = other.size(); j-- > 0;) from[j] = from[j + 1] + other[j].probability;
  std::vector<Chances> given;
  Chances other_is_less;
  std::size_t j = 0;
  for (const State& state : own) {
    for (; j < other.size() && other[j].capacity < state.capacity; ++j) {
      other_is_less.add(other[j].probability, result.at(other[j].capacity));
    }
    given.push_back(other_is_less);
    given.back().add(from[j], result.at(state.capacity));
  }
  return given;
}

std::vector<Chances> through_sum(const Given& result, const Distribution& own,
                                 const Distribution& other, Control& control) {
  std::vector<Chances> given(own.size());
  Pacer pacer(control);
  for (std::size_t i = 0; i < own.size(); ++i) {
    for (const State& state : other)
      given[i].add(state.probability, result.at(own[i].capacity + state.capacity));
    pacer.spend(20 * other.size());
  }
  return given;
}

std::vector<Chances> through_clipping(const Given& result, const Distribution& own) {
  std::vector<Chances> given;
  for (const State& state : own) given.push_back(result.at(state.capacity));
  return given;
}

}  // namespace mfn
