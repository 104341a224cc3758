// All that an exact solution does which doesn't depend on the probabilities.
//
// A record is a plan's terms as operations on a stack of probabilities. Each takes its children's
// from the top of the stack, and leaves one for each of its own flows in their place.
#pragma once

#include <cstdint>
#include <vector>

#include "exact/groundwork.hpp"
#include "study/diagram.hpp"

namespace mfn::study {

// Where a term's probabilities lie on the stack, and the flow of each, rising.
struct Operand {
  std::size_t start = 0;
  std::vector<Capacity> flows;
};

struct Operation {
  Term::Op op;
  Operand result;
  int distribution = -1;        // of a leaf
  std::vector<Operand> inputs;  // for a core, by component
  // For a leaf, the result's state for each of its own. For a core, the same from each input to the
  // component that it stands for.
  std::vector<std::vector<std::uint32_t>> places;
  std::vector<std::size_t> radices;  // of a core's components
  Diagram diagram;
};

struct Record {
  std::vector<Operation> operations;  // the last gives F
  std::size_t stack = 0;              // the most probabilities on it at once
  std::size_t widest = 0;             // the most in any one layer or result
};

// F is cut off at `top`, as in solve_by_sweep. Throws Stopped as soon as it is clear that the
// time or the memory won't do. The record's memory is booked with `control`, which must outlive it.
Record make_record(const Problem& problem, Capacity top, bool top_only, Groundwork& groundwork,
                   Control& control);

}  // namespace mfn::study
