// The states of a joint sweep, and where each leads. No probability comes into it.
#pragma once

#include <cstdint>
#include <vector>

#include "core/buffer.hpp"
#include "pairs/states.hpp"

namespace mfn::pairs {

// The open states of one stage before a step. A link is the number of a child: a settled Verdict,
// or kOpen plus its place among the open ones.
struct Fan {
  explicit Fan(Control& control) : links(control), picked(control) {}

  std::size_t parents = 0;
  std::size_t children = 0;      // the open ones of the same stage
  Buffer<std::uint32_t> links;   // for each parent and state of the step's component
  Buffer<std::uint32_t> picked;  // for each parent, to the next stage, if a port leaves
};

// By step, then by stage. A stage ends where too few ports are left for its picks.
using Diagram = std::vector<std::vector<Fan>>;

// A node that leaves has one state.
const Distribution& states_of(const Step& step, const Problem& network);

Diagram draw_diagram(const Problem& network, int ports, const std::vector<Step>& steps,
                     States& states, Control& control);

}  // namespace mfn::pairs
