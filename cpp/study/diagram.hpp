// A core's sweep without its tables or probabilities: only where each state leads.
//
// It is made from a tape, going backward. States that lead to the same children become one, as in
// a reduced decision diagram, since the sweep's clipping can't foresee all that won't matter.
#pragma once

#include <cstdint>
#include <vector>

#include "core/buffer.hpp"
#include "sweep/tape.hpp"

namespace mfn::study {

// Neighbouring states of a component, from `first` to `last`, that lead to the same child.
struct Span {
  std::uint32_t first;
  std::uint32_t last;
};

struct Transition {
  std::uint32_t parent;
  std::uint32_t span;
};

// One step. Each child's transitions lie together, so that its probability is one sum.
struct Stage {
  int component;
  std::size_t children;
  std::vector<Span> spans;         // by first and then by last
  Buffer<std::uint32_t> arrivals;  // how many transitions each child has
  Buffer<Transition> transitions;
};

using Diagram = std::vector<Stage>;

// `ends` gives each of the tape's last states a number below `flows`, which is its child's.
Diagram make_diagram(const Tape& tape, const Problem& problem,
                     const std::vector<std::uint32_t>& ends, std::size_t flows, Control& control);

}  // namespace mfn::study
