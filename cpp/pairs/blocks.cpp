#include "pairs/blocks.hpp"

#include <algorithm>

#include "reduce/terminal_blocks.hpp"

namespace mfn::pairs {
namespace {

Graph edges_that_can_carry(const Problem& network) {
  const auto is_shut = [&](int i) { return network.states(i).back().capacity == 0; };
  std::vector<bool> shut(network.nodes);
  for (int i = 0; i < network.size(); ++i) {
    if (network.components[i].kind == Kind::kNode) shut[network.components[i].tail] = is_shut(i);
  }
  Graph graph;
  graph.nodes = network.nodes;
  for (int i = 0; i < network.size(); ++i) {
    const Component& part = network.components[i];
    if (part.tail != part.head && !is_shut(i) && !shut[part.tail] && !shut[part.head])
      graph.parts.push_back(part);
  }
  return graph;
}

// Numbers the block's nodes afresh, and gives it their limits and its own distributions.
// `numbers` is scratch: a -1 for each node, which it is left as.
void make_own(Block& block, const Problem& whole, const std::vector<int>& limits,
              std::vector<int>& numbers) {
  Problem& own = block.network;
  std::vector<int> nodes;
  const auto number = [&](int node) {
    if (numbers[node] < 0) numbers[node] = own.nodes++, nodes.push_back(node);
    return numbers[node];
  };
  for (const int port : block.ports) number(port);
  for (Component& edge : own.components) {
    edge.tail = number(edge.tail), edge.head = number(edge.head);
    block.directed |= edge.kind == Kind::kArc;
  }
  for (const int node : nodes) {
    if (limits[node] >= 0)
      own.components.push_back({Kind::kNode, numbers[node], numbers[node], limits[node]});
    numbers[node] = -1;
  }
  for (int i = 0; i < own.size(); ++i) {
    own.distributions.push_back(whole.distributions[own.components[i].distribution]);
    own.components[i].distribution = i;
  }
}

}  // namespace

std::vector<Block> find_blocks(const Problem& network, const std::vector<int>& terminals) {
  Graph graph = edges_that_can_carry(network);
  graph.terminals = terminals;
  BlockTree tree(graph);
  for (const int root : terminals) {
    if (!tree.reached(root)) tree.grow(root);
  }
  std::vector<Block> blocks;
  for (const std::vector<int>& ports : tree.ports()) blocks.push_back({{}, ports});
  for (const Component& edge : graph.parts) {
    if (tree.block_of(edge) >= 0) blocks[tree.block_of(edge)].network.components.push_back(edge);
  }
  std::vector<int> limits(network.nodes, -1), numbers(network.nodes, -1);
  for (const Component& part : network.components) {
    if (part.kind == Kind::kNode) limits[part.tail] = part.distribution;
  }
  for (Block& block : blocks) make_own(block, network, limits, numbers);
  return blocks;
}

Problem crossing(const Block& block, int entry, int exit) {
  Problem problem = block.network;
  problem.source = entry, problem.sink = exit;
  const auto limits_an_end = [&](const Component& part) {
    return part.kind == Kind::kNode && (part.tail == entry || part.tail == exit);
  };
  std::vector<Component>& parts = problem.components;
  parts.erase(std::remove_if(parts.begin(), parts.end(), limits_an_end), parts.end());
  problem.find_flow_range();
  return problem;
}

}  // namespace mfn::pairs
