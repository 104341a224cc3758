// The binary-addition tree as a mixed-radix counter, with a maximum flow for every vector.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"
#include "flow/flow_graph.hpp"
#include "flow/rising_flow.hpp"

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
template <class Visit>
void count_vectors(const VectorRange& range, int first, Control& control, Visit&& visit) {
  const std::vector<Digit>& digits = range.digits;
  const int length = range.length;
  const Booking booking(control, RisingFlows::bytes(range.graph, length + 1));
  RisingFlows flows(range.graph, length + 1);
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

  Pacer pacer(control);
  while (true) {
    // STEP 4: add Pr(X) to the level F(X).
    visit(flows, first, probability[first]);
    pacer.spend(range.graph.arcs());

    // STEP 1: a digit at its largest state returns to 0. STEP 2: go on to the next, or halt.
    int i = first;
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

}  // namespace mfn
