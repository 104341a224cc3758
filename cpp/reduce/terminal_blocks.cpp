#include "reduce/terminal_blocks.hpp"

#include <algorithm>

#include "reduce/graphs.hpp"

namespace mfn {

TerminalBlocks split_into_blocks(const Graph& graph) {
  const int root = graph.terminals[0];
  SearchTree tree;
  tree.grow(graph, Incidence(graph), root, -1, false);
  std::vector<bool> counts(graph.nodes);
  for (const int node : graph.terminals) {
    if (tree.rank[node] < 0) return {};
    counts[node] = true;
  }
  std::vector<bool> has_terminal = counts;  // in its subtree
  for (auto node = tree.nodes.rbegin(); *node != root; ++node) {
    if (!has_terminal[*node]) continue;
    has_terminal[tree.parent[*node]] = true;
    if (tree.hangs(*node)) counts[tree.parent[*node]] = true;
  }

  struct Block {
    std::vector<int> terminals;
    std::vector<int> parts;
  };
  std::vector<Block> blocks;
  std::vector<int> above(graph.nodes,
                         -1);  // by node, the block toward the root, if it plays a part
  for (const int node : tree.nodes) {
    if (node == root) continue;
    if (!tree.hangs(node)) {
      above[node] = above[tree.parent[node]];
    } else if (has_terminal[node]) {
      above[node] = static_cast<int>(blocks.size());
      blocks.push_back({{tree.parent[node]}, {}});
    }
    if (counts[node]) blocks[above[node]].terminals.push_back(node);
  }

  TerminalBlocks found;
  for (int i = 0; i < static_cast<int>(graph.parts.size()); ++i) {
    const Component& part = graph.parts[i];
    const int deeper = tree.rank[part.tail] > tree.rank[part.head] ? part.tail : part.head;
    if (part.kind == Kind::kNode && counts[deeper]) {
      found.limits.push_back(part.distribution);
    } else if (above[deeper] >= 0 && (part.kind == Kind::kNode || part.tail != part.head)) {
      blocks[above[deeper]].parts.push_back(i);
    }
  }
  std::vector<int> numbers(graph.nodes, -1);
  for (const auto& [terminals, parts] : blocks) {
    const auto is_arc = [&](int i) { return graph.parts[i].kind == Kind::kArc; };
    found.blocks.push_back(
        terminals.size() == 2 && std::none_of(parts.begin(), parts.end(), is_arc)
            ? subgraph(graph, parts, terminals[0], terminals[1], numbers)
            : subgraph(graph, parts, graph.source, graph.sink, numbers, terminals));
  }
  return found;
}

}  // namespace mfn
