// A network of many terminals, split at its cut nodes.
//
// Flow between two terminals crosses some biconnected blocks in series. So F is the least of the
// blocks' own, where a node counts as a terminal if one lies beyond it, and of the limits on such
// nodes. A block with no terminal beyond it plays no part.
#pragma once

#include <vector>

#include "reduce/graphs.hpp"

namespace mfn {

// The blocks that lie between terminals. A port is a terminal, or a cut node with one beyond it.
class BlockTree {
 public:
  explicit BlockTree(const Graph& graph);

  // Adds the blocks of the nodes that are connected with a terminal not yet reached.
  void grow(int root);

  bool reached(int node) const { return rank_[node] >= 0; }
  bool is_port(int node) const { return is_port_[node]; }
  const std::vector<std::vector<int>>& ports() const { return ports_; }  // by block

  // Or -1 if it plays no part. A node belongs to the block toward the root.
  int block_of(const Component& part) const {
    return above_[rank_[part.tail] > rank_[part.head] ? part.tail : part.head];
  }

 private:
  const Graph& graph_;
  const Incidence incidence_;
  std::vector<bool> is_port_;
  std::vector<int> rank_;
  std::vector<int> above_;
  std::vector<std::vector<int>> ports_;
};

// A block of two terminals and no arc has them as its source and sink.
struct TerminalBlocks {
  std::vector<Graph> blocks;  // none if the terminals are apart; their terminals have no limits
  std::vector<int> limits;    // terms
};

TerminalBlocks split_into_blocks(const Graph& graph);

}  // namespace mfn
