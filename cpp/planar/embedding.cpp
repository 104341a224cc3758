#include "planar/embedding.hpp"

#include <algorithm>

namespace mfn {
namespace {

constexpr int kNone = -1;

// A depth-first search points tree edges away from node 0, and the other, back edges, toward it.
// The graph is planar if each back edge can be put left or right of the tree so that none cross.
// Edge i has two darts: 2i from its first node, and 2i + 1 from its second.
class LeftRight {
 public:
  LeftRight(int nodes, const std::vector<std::pair<int, int>>& edges)
      : ends_(edges), edges_(edges.size()), nodes_(nodes) {}

  // For each dart, the next one round the node that it leaves.
  std::vector<int> rotation() {
    if (!orient()) return {};
    sort_by_nesting();
    if (!choose_sides()) return {};
    for (int e = 0; e < static_cast<int>(edges_.size()); ++e) edges_[e].nesting *= side_of(e);
    sort_by_nesting();
    return embed();
  }

 private:
  struct Edge {
    int dart = kNone;
    int from = 0, to = 0;
    int low = 0, second_low = 0;  // the least heights that it and its subtree return to
    int nesting = 0;
    int lowest_return = kNone;
    std::size_t conflicts_before = 0;
    int like = kNone;  // the edge that its side is relative to
    int side = 1;
  };

  struct Node {
    int height = kNone;
    int parent_edge = kNone;
    std::vector<int> out;
  };

  // Back edges that must share a side, chained by `like` from the highest return to the lowest.
  struct Run {
    int low = kNone, high = kNone;
    bool empty() const { return high == kNone; }
  };

  struct Conflict {
    Run left, right;
  };

  bool in_tree(int e) const { return nodes_[edges_[e].to].parent_edge == e; }

  // `enter(node, edge)` says whether the edge is to be taken. `leave(edge)` follows its subtree.
  template <class Enter, class Leave>
  void search(Enter&& enter, Leave&& leave) {
    std::vector<std::size_t> next(nodes_.size());
    for (int node = 0; node != 0 || next[0] < nodes_[0].out.size();) {
      if (next[node] == nodes_[node].out.size()) {
        leave(nodes_[node].parent_edge);
        node = edges_[nodes_[node].parent_edge].from;
      } else if (const int e = nodes_[node].out[next[node]++]; enter(node, e)) {
        in_tree(e) ? void(node = edges_[e].to) : leave(e);
      }
    }
  }

  bool orient() {
    for (int e = 0; e < static_cast<int>(ends_.size()); ++e) {
      for (const int end : {ends_[e].first, ends_[e].second}) nodes_[end].out.push_back(e);
    }
    nodes_[0].height = 0;
    const auto enter = [&](int node, int e) {
      Edge& edge = edges_[e];
      if (edge.dart != kNone) return false;
      edge.dart = 2 * e + (ends_[e].first != node);
      edge.from = node, edge.to = ends_[e].first + ends_[e].second - node;
      edge.low = edge.second_low = nodes_[node].height;
      Node& other = nodes_[edge.to];
      if (other.height == kNone) other.height = nodes_[node].height + 1, other.parent_edge = e;
      edge.low = std::min(edge.low, other.height);
      return true;
    };
    search(enter, [&](int e) {
      Edge& edge = edges_[e];
      edge.nesting = 2 * edge.low + (edge.second_low < nodes_[edge.from].height);
      if (edge.from == 0) return;
      Edge& parent = edges_[nodes_[edge.from].parent_edge];
      parent.second_low = std::min(parent.second_low, edge.second_low);
      if (edge.low != parent.low)
        parent.second_low = std::min(parent.second_low, std::max(edge.low, parent.low));
      parent.low = std::min(parent.low, edge.low);
    });
    for (Node& node : nodes_) {
      if (node.height == kNone) return false;
      node.out.clear();
    }
    for (int e = 0; e < static_cast<int>(edges_.size()); ++e)
      nodes_[edges_[e].from].out.push_back(e);
    return true;
  }

  void sort_by_nesting() {
    for (Node& node : nodes_) {
      std::stable_sort(node.out.begin(), node.out.end(),
                       [&](int a, int b) { return edges_[a].nesting < edges_[b].nesting; });
    }
  }

  bool choose_sides() {
    bool planar = true;
    const auto enter = [&](int, int e) {
      edges_[e].conflicts_before = conflicts_.size();
      if (!in_tree(e)) conflicts_.push_back({{}, {e, e}}), edges_[e].lowest_return = e;
      return planar;
    };
    search(enter, [&](int e) {
      if (!planar) return;
      if (in_tree(e)) close_subtree(e);
      const Node& node = nodes_[edges_[e].from];
      if (edges_[e].low >= node.height) return;
      if (e == node.out.front()) {
        edges_[node.parent_edge].lowest_return = edges_[e].lowest_return;
      } else {
        planar = fit_beside_siblings(e, edges_[node.parent_edge]);
      }
    });
    return planar;
  }

  Conflict pop() {
    const Conflict top = conflicts_.back();
    conflicts_.pop_back();
    return top;
  }

  void put_below(Run& run, const Run& lower) {
    if (lower.empty()) return;
    (run.empty() ? run.high : edges_[run.low].like) = lower.high;
    run.low = lower.low;
  }

  // The back edges from e's subtree go on one side, and those of earlier siblings that return
  // higher on the other.
  bool fit_beside_siblings(int e, const Edge& parent) {
    Conflict joined;
    while (conflicts_.size() > edges_[e].conflicts_before) {
      Conflict own = pop();
      if (!own.left.empty()) std::swap(own.left, own.right);
      if (!own.left.empty()) return false;
      if (edges_[own.right.low].low > parent.low) {
        put_below(joined.right, own.right);
      } else {
        edges_[own.right.low].like = parent.lowest_return;
      }
    }
    const auto crosses = [&](const Run& run) {
      return !run.empty() && edges_[run.high].low > edges_[e].low;
    };
    while (crosses(conflicts_.back().left) || crosses(conflicts_.back().right)) {
      Conflict earlier = pop();
      if (crosses(earlier.right)) std::swap(earlier.left, earlier.right);
      if (crosses(earlier.right)) return false;
      put_below(joined.right, earlier.right);
      put_below(joined.left, earlier.left);
    }
    if (!joined.left.empty() || !joined.right.empty()) conflicts_.push_back(joined);
    return true;
  }

  // Drops the back edges that end where the tree edge e starts, and gives e the side of the highest
  // one left.
  void close_subtree(int e) {
    const int node = edges_[e].from, height = nodes_[node].height;
    const auto ends_here = [&](const Run& run) {
      return run.empty() || edges_[run.low].low == height;
    };
    while (!conflicts_.empty() && ends_here(conflicts_.back().left) &&
           ends_here(conflicts_.back().right)) {
      if (const Run left = pop().left; !left.empty()) edges_[left.low].side = -1;
    }
    if (conflicts_.empty()) return;
    const auto trim = [&](Run& run, const Run& opposite) {
      if (run.empty()) return;
      while (!run.empty() && edges_[run.high].to == node) run.high = edges_[run.high].like;
      if (run.empty()) edges_[run.low].like = opposite.low, edges_[run.low].side = -1;
    };
    auto& [left, right] = conflicts_.back();
    trim(left, right);
    trim(right, left);
    if (edges_[e].low >= height) return;
    const bool left_is_higher =
        !left.empty() && (right.empty() || edges_[left.high].low > edges_[right.high].low);
    edges_[e].like = left_is_higher ? left.high : right.high;
  }

  int side_of(int e) {
    for (int at = e; edges_[at].like != kNone; at = edges_[at].like) chain_.push_back(at);
    for (; !chain_.empty(); chain_.pop_back()) {
      Edge& edge = edges_[chain_.back()];
      edge.side *= edges_[std::exchange(edge.like, kNone)].side;
    }
    return edges_[e].side;
  }

  std::vector<int> embed() {
    std::vector<int> next(2 * edges_.size()), previous(next.size());
    const auto insert = [&](int dart, int after) {
      if (after == kNone) next[dart] = after = dart;
      next[dart] = next[after], previous[dart] = after;
      previous[next[dart]] = next[after] = dart;
    };
    for (const Node& node : nodes_) {
      int last = node.parent_edge == kNone ? kNone : edges_[node.parent_edge].dart ^ 1;
      if (last != kNone) insert(last, kNone);
      for (const int e : node.out) insert(edges_[e].dart, std::exchange(last, edges_[e].dart));
    }
    // Back edges come in on either side of the tree edge that the search last took from a node.
    std::vector<int> leftmost(nodes_.size()), tree_dart(nodes_.size());
    const auto enter = [&](int node, int e) {
      const Edge& edge = edges_[e];
      if (in_tree(e)) {
        leftmost[node] = tree_dart[node] = edge.dart;
      } else if (edge.side > 0) {
        insert(edge.dart ^ 1, tree_dart[edge.to]);
      } else {
        insert(edge.dart ^ 1, previous[std::exchange(leftmost[edge.to], edge.dart ^ 1)]);
      }
      return true;
    };
    search(enter, [](int) {});
    return next;
  }

  const std::vector<std::pair<int, int>>& ends_;
  std::vector<Edge> edges_;
  std::vector<Node> nodes_;
  std::vector<Conflict> conflicts_;
  std::vector<int> chain_;
};

}  // namespace

std::vector<int> find_faces(int nodes, const std::vector<std::pair<int, int>>& edges) {
  const std::vector<int> next = LeftRight(nodes, edges).rotation();
  std::vector<int> faces(next.size(), kNone);
  int count = 0;
  for (std::size_t first = 0; first < next.size(); ++first) {
    if (faces[first] != kNone) continue;
    for (int dart = first; faces[dart] == kNone; dart = next[dart ^ 1]) faces[dart] = count;
    ++count;
  }
  // Euler's formula proves the drawing.
  return nodes + count == static_cast<int>(edges.size()) + 2 ? faces : std::vector<int>();
}

}  // namespace mfn
