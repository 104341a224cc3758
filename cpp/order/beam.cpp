#include "order/beam.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "core/groups.hpp"
#include "core/portable_math.hpp"
#include "core/random.hpp"
#include "order/order.hpp"

namespace mfn {
namespace {

constexpr double kLog2Of3 = 1.584962500721156;
constexpr double kGrowthPerNode = 2.5;  // log2 of the factor that a frontier node brings
constexpr double kGrowthPerOpenEdge =
    0.2;                             // a frontier with fewer edges ahead is likelier to shrink
constexpr double kHindsight = 0.05;  // how much the layers passed count beside the present one

}  // namespace

std::vector<std::vector<int>> edges_by_risk(const Problem& problem) {
  if (problem.risks.empty()) return {};
  std::vector<std::vector<int>> edges_at(problem.nodes), by_risk;
  for (int i = 0; i < problem.size(); ++i) {
    const Component& part = problem.components[i];
    if (part.kind != Kind::kNode)
      edges_at[part.tail].push_back(i), edges_at[part.head].push_back(i);
  }
  for (const Risk& risk : problem.risks) {
    std::set<int> edges;
    for (const int hit : risk.hits) {
      const Component& part = problem.components[hit];
      if (part.kind == Kind::kNode) {
        edges.insert(edges_at[part.tail].begin(), edges_at[part.tail].end());
      } else {
        edges.insert(hit);
      }
    }
    by_risk.emplace_back(edges.begin(), edges.end());
  }
  return by_risk;
}

struct BeamSearch::Partial {
  struct Open {
    int node;
    int neighbours_left;
  };
  std::vector<bool> taken;
  std::vector<Open> frontier;
  std::uint64_t hash = 0;  // of the set taken
  double size = 0;         // log2
  double cost = 0;
  int history = -1;
};

struct BeamSearch::Move {
  int from = 0;
  int node = 0;
  int taken_neighbours = 0;
  double size = 0;
  double score = 0;
  std::uint64_t hash = 0;
};

BeamSearch::BeamSearch(const Problem& problem)
    : problem_(problem), neighbours_(problem.nodes), weight_(problem.nodes, 1.0) {
  const auto is_inner = [&](int node) { return node != problem.source && node != problem.sink; };
  for (const auto& [kind, tail, head, distribution] : problem.components) {
    if (kind == Kind::kNode) {
      weight_[tail] = kLog2Of3;
    } else if (is_inner(tail) && is_inner(head)) {
      neighbours_[tail].push_back(head);
      neighbours_[head].push_back(tail);
    }
  }
  for (int node = 0; node < problem.nodes - static_cast<int>(problem.risks.size()); ++node) {
    if (is_inner(node)) inner_nodes_.push_back(node);
  }
  if (!problem.risks.empty()) tie_by_risks();
  for (std::vector<int>& near : neighbours_) {
    std::sort(near.begin(), near.end());
    near.erase(std::unique(near.begin(), near.end()), near.end());
  }
}

// A core with risks may be in several pieces. Those that share a risk are made neighbours where it
// hits them, so that they are taken side by side, and any others follow one another.
void BeamSearch::tie_by_risks() {
  Groups pieces(problem_.nodes);
  for (const int node : inner_nodes_) {
    for (const int next : neighbours_[node]) pieces.join(pieces.leader(node), pieces.leader(next));
  }
  Groups tied = pieces;
  const auto tie = [&](int a, int b) {
    neighbours_[a].push_back(b), neighbours_[b].push_back(a);
    tied.join(tied.leader(a), tied.leader(b));
  };
  for (const std::vector<int>& edges : edges_by_risk(problem_)) {
    std::set<int> seen;
    int last = -1;
    for (const int edge : edges) {
      for (const int node : {problem_.components[edge].tail, problem_.components[edge].head}) {
        if (node == problem_.source || node == problem_.sink) continue;
        if (!seen.insert(pieces.leader(node)).second) continue;
        if (last >= 0) tie(last, node);
        last = node;
      }
    }
  }
  for (std::size_t i = 1; i < inner_nodes_.size(); ++i) {
    if (tied.leader(inner_nodes_[i - 1]) != tied.leader(inner_nodes_[i]))
      tie(inner_nodes_[i - 1], inner_nodes_[i]);
  }
}

double BeamSearch::effort() const {
  return 600.0 * problem_.size();
}

int BeamSearch::farthest_from(int node) const {
  std::vector<bool> seen(problem_.nodes);
  std::vector<int> queue = {node};
  seen[node] = true;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const int next : neighbours_[queue[i]]) {
      if (!seen[next]) seen[next] = true, queue.push_back(next);
    }
  }
  return queue.back();
}

// A node on the rim, and others at random where the beam has room for them.
std::vector<int> BeamSearch::starts(int breadth, int seed) const {
  Random random(seed);
  const int count = static_cast<int>(inner_nodes_.size());
  std::vector<int> nodes = {farthest_from(inner_nodes_[seed == 0 ? 0 : random.below(count)])};
  for (int i = 1; i < std::min(breadth, 2 * count); ++i)
    nodes.push_back(inner_nodes_[random.below(count)]);
  return nodes;
}

void BeamSearch::list_moves(const Partial& partial, int index, std::vector<Move>& moves,
                            std::vector<Move>& by_node) const {
  const std::size_t first = moves.size();
  for (const auto [node, left] : partial.frontier) {
    for (const int next : neighbours_[node]) {
      if (partial.taken[next]) continue;
      Move& move = by_node[next];
      if (move.taken_neighbours++ == 0) moves.push_back({index, next});
      if (left == 1) move.size -= kGrowthPerNode * weight_[node];
    }
  }
  for (std::size_t i = first; i < moves.size(); ++i) {
    Move& move = moves[i];
    const Move seen = std::exchange(by_node[move.node], Move{});
    const int left = static_cast<int>(neighbours_[move.node].size()) - seen.taken_neighbours;
    move.taken_neighbours = seen.taken_neighbours;
    move.size = partial.size + seen.size + (left > 0) * kGrowthPerNode * weight_[move.node] +
                kGrowthPerOpenEdge * (left - seen.taken_neighbours);
  }
}

void BeamSearch::apply(const Move& move, const Partial& from, Partial& to) const {
  const std::vector<int>& near = neighbours_[move.node];
  to.taken = from.taken;
  to.taken[move.node] = true;
  to.frontier.clear();
  for (auto [node, left] : from.frontier) {
    left -= std::binary_search(near.begin(), near.end(), node);
    if (left > 0) to.frontier.push_back({node, left});
  }
  const int left = static_cast<int>(near.size()) - move.taken_neighbours;
  if (left > 0) to.frontier.push_back({move.node, left});
  to.hash = move.hash;
  to.size = move.size;
  to.cost = from.cost + portable_exp2(move.size);
}

std::vector<int> BeamSearch::run(int breadth, int seed, Control& control) const {
  if (inner_nodes_.empty()) return edges_for({});
  const Booking booking(control, breadth * (10 * inner_nodes_.size() + 20'000));
  std::vector<Partial> beam(1), next;
  beam[0].taken.resize(problem_.nodes);
  std::vector<std::pair<int, int>> history;  // a node, and the entry before it
  std::vector<Move> moves, by_node(problem_.nodes);
  for (const int node : starts(breadth, seed)) {
    moves.push_back(
        {0, node, 0,
         kGrowthPerNode * weight_[node] + kGrowthPerOpenEdge * neighbours_[node].size()});
  }
  std::unordered_set<std::uint64_t> kept;
  Pacer pacer(control);
  while (!moves.empty()) {
    for (Move& move : moves) {
      move.score = kHindsight * beam[move.from].cost + portable_exp2(move.size);
      move.hash = beam[move.from].hash ^ scramble(move.node + 1 + (std::uint64_t{1} * seed << 32));
    }
    // Many moves lead to the same set of nodes, so more are ranked than are kept.
    const auto ranked = moves.begin() + std::min<std::size_t>(moves.size(), 4 * breadth);
    std::partial_sort(moves.begin(), ranked, moves.end(), [](const Move& a, const Move& b) {
      return std::tie(a.score, a.hash, a.from) < std::tie(b.score, b.hash, b.from);
    });
    std::size_t count = 0;
    kept.clear();
    for (auto move = moves.begin(); move != ranked && count < std::size_t(breadth); ++move) {
      if (breadth > 1 && !kept.insert(move->hash).second) continue;
      if (next.size() == count) next.emplace_back();
      apply(*move, beam[move->from], next[count]);
      if (next[count].frontier.size() > kWidestFrontier) continue;
      next[count++].history = static_cast<int>(history.size());
      history.emplace_back(move->node, beam[move->from].history);
    }
    if (count == 0) return {};
    std::swap(beam, next);
    pacer.spend(50 * moves.size());
    moves.clear();
    for (std::size_t i = 0; i < count; ++i) list_moves(beam[i], i, moves, by_node);
  }
  std::vector<int> nodes;
  for (int at = beam[0].history; at >= 0; at = history[at].second)
    nodes.push_back(history[at].first);
  std::reverse(nodes.begin(), nodes.end());
  return edges_for(nodes);
}

// Each node brings its edges to earlier nodes. An edge to a terminal waits until its node is about
// to leave the frontier: taken sooner, it would only multiply the states.
std::vector<int> BeamSearch::edges_for(const std::vector<int>& nodes) const {
  std::vector<int> rank(problem_.nodes, -1);
  for (std::size_t i = 0; i < nodes.size(); ++i) rank[nodes[i]] = static_cast<int>(i);
  std::vector<int> leaves_at = rank;
  for (const int node : nodes) {
    for (const int next : neighbours_[node])
      leaves_at[node] = std::max(leaves_at[node], rank[next]);
  }
  std::vector<std::tuple<int, int, int, bool, int>> keyed;
  for (int i = 0; i < problem_.size(); ++i) {
    auto [kind, early, late, distribution] = problem_.components[i];
    if (kind == Kind::kNode) continue;
    if (rank[early] > rank[late]) std::swap(early, late);
    if (rank[late] < 0) {
      keyed.emplace_back(-1, 0, 0, true, i);  // from source to sink, which a risk kept in the core
    } else if (rank[early] < 0) {
      keyed.emplace_back(leaves_at[late], leaves_at[late] == rank[late] ? 2 : 0, rank[late], true,
                         i);
    } else {
      keyed.emplace_back(rank[late], leaves_at[early] > rank[late], rank[early], false, i);
    }
  }
  std::sort(keyed.begin(), keyed.end());
  std::vector<int> edges;
  for (const auto& key : keyed) edges.push_back(std::get<4>(key));
  return edges;
}

}  // namespace mfn
