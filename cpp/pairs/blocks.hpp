// A network as a tree of biconnected blocks.
//
// A flow between two terminals crosses the blocks on its way one after another, and they share no
// component. So R is a product, and a crossing serves every pair whose way it is on.
#pragma once

#include <vector>

#include "core/problem.hpp"

namespace mfn::pairs {

struct Block {
  Problem network;  // with no source or sink. Its first nodes are the ports
  // The nodes at which a flow between terminals can enter or leave, as the whole numbers them.
  std::vector<int> ports;
  bool directed = false;

  int port_count() const { return static_cast<int>(ports.size()); }
};

// Those that lie between terminals.
std::vector<Block> find_blocks(const Problem& network, const std::vector<int>& terminals);

// The flow from one port to another, which their own limits don't hold back.
Problem crossing(const Block& block, int entry, int exit);

}  // namespace mfn::pairs
