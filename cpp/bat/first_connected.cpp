#include "bat/first_connected.hpp"

#include <algorithm>
#include <queue>

#include "flow/flow_graph.hpp"

namespace mfn {
namespace {

// Paths from the source, as a tree, compared by length where a_i weighs 2^(i-1).
//
// Such lengths pass 64 bits at 65 edges, so a length is kept as a set of bits: the path itself.
// Of two paths, the longer is the one with the highest bit after they part. A skew-binary jump
// pointer at each node finds that bit in logarithmic time.
class PathTree {
 public:
  static constexpr int kRoot = 0;

  // `bit` is i for a weight of 2^(i-1), and 0 for no weight.
  int extend(int path, int bit) {
    const Node& parent = nodes_[path];
    const Node& jump = nodes_[parent.jump];
    Node node = {path, bit, parent.depth + 1, path, bit};
    if (parent.depth - jump.depth == jump.depth - nodes_[jump.jump].depth) {
      node.jump = jump.jump;
      node.jump_bit = std::max({bit, parent.jump_bit, jump.jump_bit});
    }
    nodes_.push_back(node);
    return static_cast<int>(nodes_.size()) - 1;
  }

  bool longer(int a, int b) const {
    int highest_a = 0;
    int highest_b = 0;
    while (a != b) {
      const Node& x = nodes_[a];
      const Node& y = nodes_[b];
      if (x.depth > y.depth) {
        climb(a, nodes_[x.jump].depth >= y.depth, highest_a);
      } else if (y.depth > x.depth) {
        climb(b, nodes_[y.jump].depth >= x.depth, highest_b);
      } else {
        climb(a, x.jump != y.jump, highest_a);
        climb(b, x.jump != y.jump, highest_b);
      }
    }
    return highest_a > highest_b;
  }

  int parent(int path) const { return nodes_[path].parent; }
  int last_bit(int path) const { return nodes_[path].bit; }

 private:
  struct Node {
    int parent;
    int bit;
    int depth;
    int jump;
    int jump_bit;  // the highest bit on the way up to `jump`
  };

  void climb(int& path, bool far, int& highest) const {
    const Node& node = nodes_[path];
    highest = std::max(highest, far ? node.jump_bit : node.bit);
    path = far ? node.jump : node.parent;
  }

  std::vector<Node> nodes_ = {{kRoot, 0, 0, kRoot, 0}};
};

}  // namespace

std::optional<std::vector<int>> first_connected_vector(const Problem& problem) {
  const FlowGraph graph(problem);
  struct Route {
    int path;
    int node;
  };
  PathTree paths;
  const auto longer = [&paths](Route a, Route b) { return paths.longer(a.path, b.path); };
  std::priority_queue<Route, std::vector<Route>, decltype(longer)> routes(longer);
  std::vector<bool> settled(graph.nodes());

  // STEP F1: the shortest path, by Dijkstra's algorithm.
  routes.push({PathTree::kRoot, graph.source()});
  while (!routes.empty() && routes.top().node != graph.sink()) {
    const Route route = routes.top();
    routes.pop();
    if (settled[route.node]) continue;
    settled[route.node] = true;
    for (const auto [arc, head] : graph.steps(route.node)) {
      const int component = graph.driver(arc);
      if (component < 0 || settled[head] || problem.states(component).back().capacity == 0)
        continue;
      // STEP F0: a_i weighs 2^(i-1), or nothing if even its first state carries flow.
      const int bit = problem.states(component).front().capacity > 0 ? 0 : component + 1;
      routes.push({paths.extend(route.path, bit), head});
    }
  }
  if (routes.empty()) return std::nullopt;

  // STEP F2: the components on the path take their second state.
  std::vector<int> digits(problem.size());
  for (int path = routes.top().path; path != PathTree::kRoot; path = paths.parent(path)) {
    if (paths.last_bit(path) > 0) digits[paths.last_bit(path) - 1] = 1;
  }
  return digits;
}

}  // namespace mfn
