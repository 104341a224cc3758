#include <algorithm>
#include <limits>

#include "core/groups.hpp"
#include "reduce/graphs.hpp"
#include "reduce/local.hpp"
#include "reduce/plan.hpp"
#include "reduce/shared_risks.hpp"
#include "reduce/terminal_blocks.hpp"
#include "reduce/terms.hpp"

namespace mfn {
namespace {

constexpr int kDeepestNesting = 48;
constexpr double kMostStatesOfLightSum = 24;

// Finding the parts that hang on two nodes takes a search from every node. That is nothing beside
// the sweep of a network of this size, and larger ones can be swept only if they are thin anyway.
constexpr double kMostNodesTimesEdges = 4e5;

// A group of parts, and the two nodes that join it to the rest.
struct Piece {
  int from;
  int to;
  std::vector<int> parts;
};

std::vector<int> limits_by_node(const Graph& graph) {
  std::vector<int> limits(graph.nodes, -1);
  for (int i = 0; i < static_cast<int>(graph.parts.size()); ++i) {
    if (graph.parts[i].kind == Kind::kNode) limits[graph.parts[i].tail] = i;
  }
  return limits;
}

// The biconnected blocks on the way from source to sink, in that order.
std::vector<Piece> blocks_in_series(const Graph& graph, const Incidence& incidence) {
  SearchTree tree;
  tree.grow(graph, incidence, graph.source, -1, false);
  if (tree.rank[graph.sink] < 0) return {};
  std::vector<int> block(graph.nodes, -1);  // by node, the first node of the block above it
  for (const int node : tree.nodes) {
    if (node != graph.source) block[node] = tree.hangs(node) ? node : block[tree.parent[node]];
  }
  std::vector<Piece> pieces;
  std::vector<int> piece_of(graph.nodes, -1);  // by block
  for (int to = graph.sink; to != graph.source; to = pieces.back().from) {
    piece_of[block[to]] = static_cast<int>(pieces.size());
    pieces.push_back({tree.parent[block[to]], to, {}});
  }
  for (int i = 0; i < static_cast<int>(graph.parts.size()); ++i) {
    const Component& part = graph.parts[i];
    const int deeper = tree.rank[part.tail] > tree.rank[part.head] ? part.tail : part.head;
    if (block[deeper] < 0 || piece_of[block[deeper]] < 0) continue;
    Piece& piece = pieces[piece_of[block[deeper]]];
    if (part.kind != Kind::kNode || deeper != piece.to) piece.parts.push_back(i);
  }
  std::reverse(pieces.begin(), pieces.end());
  return pieces;
}

// What is left connected when the source and the sink are taken away.
std::vector<Piece> branches_in_parallel(const Graph& graph, const Incidence& incidence) {
  std::vector<Piece> pieces;
  std::vector<int> branch(graph.nodes, -1);
  const auto is_inner = [&](int node) { return node != graph.source && node != graph.sink; };
  for (int i = 0; i < static_cast<int>(graph.parts.size()); ++i) {
    const int start = is_inner(graph.parts[i].tail) ? graph.parts[i].tail : graph.parts[i].head;
    if (branch[start] >= 0) {
      pieces[branch[start]].parts.push_back(i);
      continue;
    }
    pieces.push_back({graph.source, graph.sink, {i}});
    for (std::vector<int> stack = {start}; !stack.empty();) {
      const int node = stack.back();
      stack.pop_back();
      if (!is_inner(node) || branch[node] >= 0) continue;
      branch[node] = static_cast<int>(pieces.size()) - 1;
      for (auto end = incidence.begin(node); end != incidence.end(node); ++end)
        stack.push_back(end->other);
    }
  }
  return pieces;
}

class Reducer {
 public:
  Reducer(Depth depth, Control& control)
      : depth_(depth),
        pacer_(control),
        terms_(depth == Depth::kLight ? kMostStatesOfLightSum
                                      : std::numeric_limits<double>::infinity()) {}

  Plan run(const Problem& problem, Capacity top) {
    // A risk that hits a terminal leaves no flow, so what else it hits is of no account.
    const std::vector<bool> is_terminal = problem.terminal_flags(problem.nodes);
    const auto is_fatal = [&](int hit) {
      return problem.components[hit].kind == Kind::kNode &&
             is_terminal[problem.components[hit].tail];
    };
    int flow = -1;
    std::vector<std::vector<int>> risks_on(problem.size());
    for (const Risk& risk : problem.risks) {
      const Distribution& states = problem.states(risk.component);
      if (states.front().capacity > 0) continue;
      const int term = terms_.leaf(risk.component, states.size());
      if (std::any_of(risk.hits.begin(), risk.hits.end(), is_fatal)) {
        flow = terms_.min(flow, term);
      } else {
        for (const int hit : risk.hits) risks_on[hit].push_back(term);
      }
    }
    Graph graph = contracted(problem, top, risks_on);
    if (graph.terminals.size() == 1 && flow >= 0) return terms_.finish(flow);  // all else is sure
    const int rest = problem.risks.empty() ? plain_flow_of(std::move(graph))
                                           : flow_under_risks(std::move(graph));
    return terms_.finish(terms_.min(flow, rest));
  }

 private:
  int plain_flow_of(Graph graph) {
    return graph.terminals.empty() ? flow_of(std::move(graph), 0) : least_flow_of(graph);
  }

  // While any risk hits several parts, the network stays one core.
  int flow_under_risks(Graph graph) {
    int flow = -1;
    const std::vector<int> limits = limits_by_node(graph);
    const std::vector<int>& terminals = graph.terminals;
    for (const int node : terminals) {
      if (limits[node] >= 0) flow = terms_.min(flow, graph.parts[limits[node]].distribution);
    }
    const auto is_taken = [&](const Component& part) {
      return part.kind == Kind::kNode &&
             std::binary_search(terminals.begin(), terminals.end(), part.tail);
    };
    graph.parts.erase(std::remove_if(graph.parts.begin(), graph.parts.end(), is_taken),
                      graph.parts.end());
    std::vector<Risk> risks =
        reduce_under_risks(graph, terminals.empty() ? pruned : around_terminals, terms_, pacer_);
    return terms_.min(flow, risks.empty() ? plain_flow_of(std::move(graph))
                                          : terms_.core(std::move(graph), std::move(risks)));
  }

  // Drops what isn't joined to the terminals, which are joined to each other.
  static Graph around_terminals(const Graph& graph) {
    SearchTree tree;
    tree.grow(graph, Incidence(graph), graph.terminals[0], -1, false);
    std::vector<int> kept, numbers(graph.nodes, -1);
    for (int i = 0; i < static_cast<int>(graph.parts.size()); ++i) {
      if (tree.rank[graph.parts[i].tail] >= 0) kept.push_back(i);
    }
    return subgraph(graph, kept, graph.source, graph.sink, numbers, graph.terminals);
  }

  // A component that always carries the top is never in a cut that matters. Such a limit is no
  // limit, and the ends of such an edge are as good as one node.
  Graph contracted(const Problem& problem, Capacity top,
                   const std::vector<std::vector<int>>& risks_on) {
    const auto never_binds = [&](int i) {
      return problem.states(i).front().capacity >= top && risks_on[i].empty();
    };
    std::vector<bool> limited(problem.nodes);
    for (int i = 0; i < problem.size(); ++i) {
      if (problem.components[i].kind == Kind::kNode)
        limited[problem.components[i].tail] = !never_binds(i);
    }
    for (const Risk& risk : problem.risks) limited[problem.components[risk.component].tail] = false;
    Groups groups(problem.nodes);
    const auto is_terminal = [&](int node) {
      return node == problem.source || node == problem.sink;
    };
    for (int i = 0; i < problem.size(); ++i) {
      const Component& edge = problem.components[i];
      const int tail = groups.leader(edge.tail), head = groups.leader(edge.head);
      if (edge.kind == Kind::kNode || !never_binds(i) || limited[tail] || limited[head]) continue;
      if (edge.kind == Kind::kArc && tail != problem.source && head != problem.sink) continue;
      if (!is_terminal(head)) {
        groups.join(head, tail);
      } else if (!is_terminal(tail)) {
        groups.join(tail, head);
      }
    }
    Graph graph = {problem.nodes, problem.source, problem.sink, {}};
    for (int i = 0; i < problem.size(); ++i) {
      const Component& part = problem.components[i];
      if (part.kind == Kind::kNode ? limited[part.tail] : problem.states(i).back().capacity > 0) {
        graph.parts.push_back({part.kind, groups.leader(part.tail), groups.leader(part.head),
                               terms_.leaf(i, problem.states(i).size(), risks_on[i])});
      }
    }
    std::vector<int>& terminals = graph.terminals;
    for (const int node : problem.terminals) terminals.push_back(groups.leader(node));
    std::sort(terminals.begin(), terminals.end());
    terminals.erase(std::unique(terminals.begin(), terminals.end()), terminals.end());
    return graph;
  }

  int least_flow_of(const Graph& graph) {
    auto [blocks, limits] = split_into_blocks(graph);
    if (blocks.empty()) return terms_.zero();
    int flow = -1;
    for (const int limit : limits) flow = terms_.min(flow, limit);
    for (Graph& block : blocks) {
      pacer_.spend(500 * block.parts.size());
      flow = terms_.min(flow, block.terminals.empty() ? flow_of(std::move(block), 1)
                                                      : terms_.core(reduce_locally(block, terms_)));
    }
    return flow;
  }

  // Drops what lies on no route from source to sink.
  static Graph pruned(const Graph& graph) {
    const Incidence incidence(graph);
    const std::vector<bool> fed = reachable(graph, incidence, false);
    const std::vector<bool> drained = reachable(graph, incidence, true);
    const std::vector<int> limits = limits_by_node(graph);
    std::vector<int> kept, numbers(graph.nodes, -1);
    for (const Piece& block : blocks_in_series(graph, incidence)) {
      for (const int i : block.parts) {
        const Component& part = graph.parts[i];
        if (fed[part.tail] && drained[part.tail] && fed[part.head] && drained[part.head])
          kept.push_back(i);
      }
      if (limits[block.to] >= 0) kept.push_back(limits[block.to]);
    }
    return subgraph(graph, kept, graph.source, graph.sink, numbers);
  }

  int flow_of(Graph graph, int nesting) {
    while (true) {
      pacer_.spend(500 * graph.parts.size());
      graph = reduce_locally(graph, terms_);
      const std::size_t size = graph.parts.size();
      graph = pruned(graph);
      if (graph.parts.empty()) return terms_.zero();
      if (graph.parts.size() < size) continue;
      if (size == 1) return graph.parts[0].distribution;
      if (depth_ != Depth::kFull) return terms_.core(std::move(graph));

      const Incidence incidence(graph);
      const bool may_nest = nesting < kDeepestNesting;
      if (const auto blocks = blocks_in_series(graph, incidence); may_nest && blocks.size() > 1) {
        return flow_in_series(graph, blocks, nesting);
      }
      if (const auto branches = branches_in_parallel(graph, incidence); branches.size() > 1) {
        return flow_in_parallel(graph, branches, nesting);
      }
      if (!may_nest || !replace_hanging_pieces(graph, incidence, nesting))
        return terms_.core(std::move(graph));
    }
  }

  int flow_in_series(const Graph& graph, const std::vector<Piece>& blocks, int nesting) {
    const std::vector<int> limits = limits_by_node(graph);
    std::vector<int> numbers(graph.nodes, -1);
    int flow = -1;
    for (const auto& [from, to, parts] : blocks) {
      flow = terms_.min(flow, flow_of(subgraph(graph, parts, from, to, numbers), nesting + 1));
      if (limits[to] >= 0) flow = terms_.min(flow, graph.parts[limits[to]].distribution);
    }
    return flow;
  }

  int flow_in_parallel(const Graph& graph, const std::vector<Piece>& branches, int nesting) {
    std::vector<int> numbers(graph.nodes, -1);
    int flow = -1;
    for (const auto& [from, to, parts] : branches) {
      flow = terms_.sum(flow, flow_of(subgraph(graph, parts, from, to, numbers), nesting + 1));
    }
    return flow;
  }

  // Replaces pieces that hang on two nodes by single edges, and returns whether there were any.
  // With one of the two left out, and the terminals tied together, the other is a cut node.
  bool replace_hanging_pieces(Graph& graph, const Incidence& incidence, int nesting) {
    if (1.0 * graph.nodes * graph.parts.size() > kMostNodesTimesEdges) return false;
    const std::vector<int> limits = limits_by_node(graph);
    enum Role { kFree, kAnchor, kReplaced };
    std::vector<Role> roles(graph.nodes, kFree);
    std::vector<int> numbers(graph.nodes, -1);
    std::vector<Component> replacements;
    SearchTree tree;
    for (int left_out = 0; left_out < graph.nodes; ++left_out) {
      if (roles[left_out] == kReplaced) continue;
      tree.grow(graph, incidence, left_out == graph.source ? graph.sink : graph.source, left_out,
                true);
      pacer_.spend(10 * graph.parts.size());
      for (std::size_t rank = 1; rank < tree.nodes.size(); ++rank) {
        const int top = tree.nodes[rank], anchor = tree.parent[top];
        if (!tree.hangs(top) || tree.size[top] < 2 || roles[anchor] == kReplaced) continue;
        const auto first = tree.nodes.begin() + rank, last = first + tree.size[top];
        const auto is_taken = [&](int node) {
          return roles[node] != kFree || node == graph.source || node == graph.sink;
        };
        if (tree.size[top] + 2 == graph.nodes || std::any_of(first, last, is_taken)) continue;

        Piece piece = {anchor, left_out, {}};
        for (auto node = first; node != last; ++node) {
          if (limits[*node] >= 0) piece.parts.push_back(limits[*node]);
          for (auto end = incidence.begin(*node); end != incidence.end(*node); ++end) {
            if (end->other == anchor || end->other == left_out || end->other > *node)
              piece.parts.push_back(end->part);
          }
        }
        Kind kind;
        if (!orient(graph, piece, kind, numbers)) continue;
        const int flow =
            flow_of(subgraph(graph, piece.parts, piece.from, piece.to, numbers), nesting + 1);
        replacements.push_back({kind, piece.from, piece.to, flow});
        std::for_each(first, last, [&](int node) { roles[node] = kReplaced; });
        roles[anchor] = roles[left_out] = kAnchor;
      }
    }
    if (replacements.empty()) return false;
    for (const Component& part : graph.parts) {
      if (roles[part.tail] != kReplaced && roles[part.head] != kReplaced)
        replacements.push_back(part);
    }
    graph.parts = std::move(replacements);
    return true;
  }

  // One edge can stand for a piece that carries the same both ways, or that is used one way only.
  // Otherwise its two directions differ yet depend on each other, and it has to stay.
  static bool orient(const Graph& graph, Piece& piece, Kind& kind, std::vector<int>& numbers) {
    const auto carries = [&](int from, int to) {
      if (from == graph.sink || to == graph.source) return false;
      const Graph sub = subgraph(graph, piece.parts, from, to, numbers);
      return static_cast<bool>(reachable(sub, Incidence(sub), false)[sub.sink]);
    };
    const bool forward = carries(piece.from, piece.to), backward = carries(piece.to, piece.from);
    if (!forward) std::swap(piece.from, piece.to);
    kind = forward && backward ? Kind::kLink : Kind::kArc;
    const auto is_arc = [&](int i) { return graph.parts[i].kind == Kind::kArc; };
    return kind == Kind::kArc || std::none_of(piece.parts.begin(), piece.parts.end(), is_arc);
  }

  const Depth depth_;
  Pacer pacer_;
  Terms terms_;
};

}  // namespace

Plan reduce(const Problem& problem, Capacity top, Depth depth, Control& control) {
  return Reducer(depth, control).run(problem, top);
}

}  // namespace mfn
