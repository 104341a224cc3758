// The binary-addition tree as a mixed-radix counter, with a maximum flow for every vector.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"
#include "flow/flow_graph.hpp"
#include "flow/rising_flow.hpp"
#include "flow/small_rising_flow.hpp"

namespace mfn {

// A component with more than one state. Capacities are clipped at d_max, which changes no flow.
struct Digit {
  int component;
  const Distribution* states;

  int radix() const { return static_cast<int>(states->size()); }
  double probability(int state) const { return (*states)[state].probability; }
  Capacity rise(int from, int to) const {
    return (*states)[to].capacity - (*states)[from].capacity;
  }
};

// A run of consecutive vectors: from `start` until the first `length` digits have all run out.
struct VectorRange {
  const Problem& problem;
  const FlowGraph& graph;
  const std::vector<Digit>& digits;  // the fastest first
  std::vector<int> start;            // a state for each digit
  int length;
};

// Counts through digits first .. range.length - 1, leaving the faster ones at their least.
// Calls visit(flows, slot, probability) with each vector's flow and the probability of its digits
// from `first` on. The slots below `slot` are the visitor's to use.
//
// Slot i holds the flow of the current vector with the digits below i at their least. Adding one to
// digit i only raises a capacity there, so no flow is ever solved again from scratch.
template <class Flows, class Visit>
void count_vectors_with(const VectorRange& range, int first, Control& control, Visit& visit) {
  const std::vector<Digit>& digits = range.digits;
  const int length = range.length;
  const Booking booking(control, Flows::bytes(range.graph, length + 1));
  Flows flows(range.graph, length + 1);
  std::vector<double> probability(length + 1, 1.0);  // of the digits from i on
  std::vector<int> x = range.start;

  // STEP 0: start at X_FC, or at the first vector of a later range.
  std::vector<Capacity> capacities = range.problem.least_capacities();
  for (std::size_t i = length; i < digits.size(); ++i) {
    capacities[digits[i].component] += digits[i].rise(0, x[i]);
    probability[length] *= digits[i].probability(x[i]);
  }
  flows.start(length, capacities);
  for (int i = length - 1; i >= first; --i) {
    flows.copy(i + 1, i);
    flows.raise(i, digits[i].component, digits[i].rise(0, x[i]));
    probability[i] = probability[i + 1] * digits[i].probability(x[i]);
  }

  if (first == length) return visit(flows, first, probability[first]);

  const int fastest = digits[first].component;
  const State* const first_state = digits[first].states->data();
  const State* const last_state = &digits[first].states->back();
  const std::size_t work = range.graph.arcs() * digits[first].states->size();
  Pacer pacer(control);
  while (true) {
    // STEP 4: add Pr(X) to the level F(X). The fastest digit has STEP 3 in a loop of its own.
    const double slower_digits = probability[first + 1];
    for (const State* state = first_state + x[first];; ++state) {
      visit(flows, first, slower_digits * state->probability);
      if (state == last_state) break;
      flows.raise(first, fastest, state[1].capacity - state->capacity);
    }
    pacer.spend(work);

    // STEP 1: a digit at its largest state returns to 0. STEP 2: go on to the next, or halt.
    x[first] = 0;
    int i = first + 1;
    for (; i < length && x[i] == digits[i].radix() - 1; ++i) x[i] = 0;
    if (i == length) return;

    // STEP 3: add one to the digit.
    ++x[i];
    flows.raise(i, digits[i].component, digits[i].rise(x[i] - 1, x[i]));
    probability[i] = probability[i + 1] * digits[i].probability(x[i]);
    for (; i > first; --i) {
      flows.copy(i, i - 1);
      probability[i - 1] = probability[i] * digits[i - 1].probability(0);
    }
  }
}

// `Amount` holds twice d_max.
template <class Amount, class Visit>
void count_vectors(const VectorRange& range, int first, Control& control, Visit&& visit) {
  if (SmallRisingFlows<Amount>::fits(range.graph)) {
    count_vectors_with<SmallRisingFlows<Amount>>(range, first, control, visit);
  } else {
    count_vectors_with<RisingFlows>(range, first, control, visit);
  }
}

}  // namespace mfn
