// The probabilities that the scenarios of a study give to the states of one problem.
#pragma once

#include <cstdint>
#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn::study {

// One distribution in each scenario: a row of `width` states, by number, and their probabilities.
// A row is padded with probabilities of 0. The arrays are the caller's.
struct Table {
  std::size_t width = 0;  // 0 where every scenario has the problem's own distribution
  const std::int32_t* states = nullptr;
  const double* chances = nullptr;
};

struct Scenarios {
  std::size_t count = 0;
  std::vector<Table> tables;  // for each of Problem::distributions
};

// The problem with just the states that occur in one scenario.
Problem problem_of(const Problem& problem, const Scenarios& scenarios, std::size_t scenario,
                   const Control& control);

// The least and the most that can flow in each scenario.
std::vector<std::pair<Capacity, Capacity>> flow_ranges(const Problem& problem,
                                                       const Scenarios& scenarios,
                                                       Control& control);

}  // namespace mfn::study
