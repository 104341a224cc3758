// One sweep for all the crossings of a block.
//
// It starts with no terminals. As a port leaves the frontier it may be picked as the source, and a
// later one as the sink. A state says what the part behind it does for the frontier, and not which
// ports were picked, so all pairs share their states, and each transition is worked out once.
//
// The states before the first pick have one probability, and those after the second have one
// chance of success, from a pass backward. Only those between need a probability for each source.
#pragma once

#include <vector>

#include "core/chances.hpp"
#include "core/control.hpp"
#include "pairs/blocks.hpp"

namespace mfn::pairs {

// Whether each crossing carries `level`, at entry * ports + exit. May throw Stopped.
std::vector<Chances> sweep_jointly(const Block& block, Capacity level, Control& control);

}  // namespace mfn::pairs
