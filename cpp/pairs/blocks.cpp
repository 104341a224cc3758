#include "pairs/blocks.hpp"

#include <algorithm>

#include "reduce/graphs.hpp"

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
  const Graph graph = edges_that_can_carry(network);
  const Incidence incidence(graph);
  std::vector<bool> is_port(network.nodes);
  for (const int node : terminals) is_port[node] = true;
  std::vector<bool> has_terminal_below = is_port;
  std::vector<int> rank(network.nodes, -1);
  std::vector<int> block_above(network.nodes, -1);

  std::vector<Block> blocks;
  SearchTree tree;
  for (const int root : terminals) {
    if (rank[root] >= 0) continue;
    tree.grow(graph, incidence, root, -1, false);
    for (const int node : tree.nodes) rank[node] = tree.rank[node];
    for (auto node = tree.nodes.rbegin(); *node != root; ++node) {
      if (!has_terminal_below[*node]) continue;
      has_terminal_below[tree.parent[*node]] = true;
      if (tree.hangs(*node)) is_port[tree.parent[*node]] = true;
    }
    for (const int node : tree.nodes) {
      if (node == root) continue;
      if (!tree.hangs(node)) {
        block_above[node] = block_above[tree.parent[node]];
      } else if (has_terminal_below[node]) {
        block_above[node] = static_cast<int>(blocks.size());
        blocks.emplace_back().ports.push_back(tree.parent[node]);
      }
      if (is_port[node]) blocks[block_above[node]].ports.push_back(node);
    }
  }

  for (const Component& edge : graph.parts) {
    const int block = block_above[rank[edge.tail] > rank[edge.head] ? edge.tail : edge.head];
    if (block >= 0) blocks[block].network.components.push_back(edge);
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
