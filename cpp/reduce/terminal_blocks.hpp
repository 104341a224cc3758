// A network of many terminals, split at its cut nodes.
//
// Flow between two terminals crosses some biconnected blocks in series. So F is the least of the
// blocks' own, where a node counts as a terminal if one lies beyond it, and of the limits on such
// nodes. A block with no terminal beyond it plays no part.
#pragma once

#include <vector>

#include "reduce/plan.hpp"

namespace mfn {

// A block of two terminals and no arc has them as its source and sink.
struct TerminalBlocks {
  std::vector<Graph> blocks;  // none if the terminals are apart; their terminals have no limits
  std::vector<int> limits;    // terms
};

TerminalBlocks split_into_blocks(const Graph& graph);

}  // namespace mfn
