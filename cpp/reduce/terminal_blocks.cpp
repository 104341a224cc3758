#include "reduce/terminal_blocks.hpp"

#include <algorithm>

namespace mfn {

BlockTree::BlockTree(const Graph& graph)
    : graph_(graph),
      incidence_(graph),
      is_port_(graph.nodes),
      rank_(graph.nodes, -1),
      above_(graph.nodes, -1) {
  for (const int node : graph.terminals) is_port_[node] = true;
}

void BlockTree::grow(int root) {
  SearchTree tree;
  tree.grow(graph_, incidence_, root, -1, false);
  std::vector<bool> has_terminal = is_port_;  // in its subtree
  for (auto node = tree.nodes.rbegin(); *node != root; ++node) {
    if (!has_terminal[*node]) continue;
    has_terminal[tree.parent[*node]] = true;
    if (tree.hangs(*node)) is_port_[tree.parent[*node]] = true;
  }
  for (const int node : tree.nodes) {
    rank_[node] = tree.rank[node];
    if (node == root) continue;
    if (!tree.hangs(node)) {
      above_[node] = above_[tree.parent[node]];
    } else if (has_terminal[node]) {
      above_[node] = static_cast<int>(ports_.size());
      ports_.push_back({tree.parent[node]});
    }
    if (is_port_[node]) ports_[above_[node]].push_back(node);
  }
}

TerminalBlocks split_into_blocks(const Graph& graph) {
  BlockTree tree(graph);
  tree.grow(graph.terminals[0]);
  for (const int node : graph.terminals) {
    if (!tree.reached(node)) return {};
  }

  TerminalBlocks found;
  std::vector<std::vector<int>> parts_by_block(tree.ports().size());
  for (int i = 0; i < static_cast<int>(graph.parts.size()); ++i) {
    const Component& part = graph.parts[i];
    if (part.kind == Kind::kNode && tree.is_port(part.tail)) {
      found.limits.push_back(part.distribution);
    } else if (tree.block_of(part) >= 0 && (part.kind == Kind::kNode || part.tail != part.head)) {
      parts_by_block[tree.block_of(part)].push_back(i);
    }
  }
  std::vector<int> numbers(graph.nodes, -1);
  for (std::size_t block = 0; block < parts_by_block.size(); ++block) {
    const std::vector<int>& terminals = tree.ports()[block];
    const std::vector<int>& parts = parts_by_block[block];
    const auto is_arc = [&](int i) { return graph.parts[i].kind == Kind::kArc; };
    found.blocks.push_back(
        terminals.size() == 2 && std::none_of(parts.begin(), parts.end(), is_arc)
            ? subgraph(graph, parts, terminals[0], terminals[1], numbers)
            : subgraph(graph, parts, graph.source, graph.sink, numbers, terminals));
  }
  return found;
}

}  // namespace mfn
