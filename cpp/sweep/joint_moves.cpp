#include "sweep/joint_moves.hpp"

#include <limits>
#include <map>

#include "core/parallel.hpp"
#include "flow/max_flow.hpp"

namespace mfn {
namespace {

using Clip = CutTables::Clip;

constexpr std::size_t kMostFollowers = 24;  // the nodes to come that may move along
constexpr double kNanosecondsPerEdge = 25;  // in one flow

// The edges to come near the frontier, as a flow problem. Whatever lies beyond stays behind.
// It has a feed and a drain for each frontier node, which come first among its components.
struct Vicinity {
  Vicinity(const Problem& problem, const CutTables& tables, int step, bool toward_sink) {
    std::vector<int> near = tables.steps()[step].nodes_after();
    const int width = static_cast<int>(near.size());
    local.source = 0, local.sink = 1;
    std::map<int, int> numbers = {{problem.source, 0}, {problem.sink, 1}};
    for (int at = 0; at < width; ++at) {
      numbers[near[at]] = 2 + at;
      local.components.insert(local.components.end(),
                              {{Kind::kArc, 0, 2 + at, 0}, {Kind::kArc, 2 + at, 1, 0}});
    }
    capacities.resize(2 * width);
    const int behind = toward_sink ? 0 : 1;
    const auto number_of = [&](int node) {
      if (!numbers.count(node) && near.size() == width + kMostFollowers) return behind;
      const auto [entry, is_new] = numbers.emplace(node, 2 + near.size());
      if (is_new) near.push_back(node);
      return entry->second;
    };
    for (int own = 2; own < 2 + static_cast<int>(near.size()); ++own) {
      const int node = near[own - 2];
      for (auto later = tables.steps_at(node).rbegin();
           later != tables.steps_at(node).rend() && *later > step; ++later) {
        const int component = tables.steps()[*later].component;
        const Component& edge = problem.components[component];
        const int other = number_of(edge.tail + edge.head - node);
        if (other != behind && other <= own) continue;  // ahead already, or listed
        local.components.push_back(edge.tail == node ? Component{edge.kind, own, other, 0}
                                                     : Component{edge.kind, other, own, 0});
        capacities.push_back(problem.states(component).back().capacity);
      }
    }
    local.nodes = 2 + static_cast<int>(near.size());
  }

  Problem local;
  std::vector<Capacity> capacities;
};

// Adds the joint moves in one direction. Cells are taken so that each is clipped by finished ones.
class MoveFinder {
 public:
  MoveFinder(const Problem& problem, const CutTables& tables, int step, bool toward_sink)
      : top_(problem.most_flow),
        toward_sink_(toward_sink),
        future_(tables.future(step + 1)),
        vicinity_(problem, tables, step, toward_sink),
        graph_(vicinity_.local),
        flow_(graph_),
        residual_(graph_.arcs()),
        clips_(future_.most.size()),
        chained_(future_.most.size()) {
    for (const int node : tables.steps()[step].nodes_after())
      labels_.push_back(tables.labels(node));
  }

  std::vector<Clip> run(const std::vector<Clip>& singles, Control& control) {
    for (const Clip& clip : singles) {
      if ((clip.from > clip.cell) == toward_sink_) clips_[clip.cell].push_back(clip);
    }
    std::vector<Clip> all;
    for (std::uint32_t i = 0; i < clips_.size(); ++i) {
      const std::uint32_t cell = toward_sink_ ? clips_.size() - 1 - i : i;
      add_moves(cell);
      all.insert(all.end(), clips_[cell].begin(), clips_[cell].end());
      control.check();
    }
    return all;
  }

 private:
  // Keeps a move only if it is cheaper than every chain of those found before.
  void add_moves(std::uint32_t cell) {
    std::vector<int> movers;
    std::vector<std::uint32_t> reached = {cell};  // by set of movers
    std::vector<Capacity> capacities = vicinity_.capacities;
    for (std::uint32_t at = 0, stride = 1; at < labels_.size(); stride *= labels_[at++]) {
      const std::uint32_t last = labels_[at] - 1;
      if (cell / stride % labels_[at] != (toward_sink_ ? 0 : last)) {
        close(2 + at, capacities);
        continue;
      }
      movers.push_back(at);
      for (std::size_t set = 0, sets = reached.size(); set < sets; ++set)
        reached.push_back(toward_sink_ ? reached[set] + last * stride
                                       : reached[set] - last * stride);
    }
    // At future.most or beyond, the ceiling that the model puts on each table does the same.
    for (const std::uint32_t moved : reached) chained_[moved] = future_.most[moved];
    follow(cell, 0);
    for (std::size_t set = 1; set < reached.size(); ++set) {
      for (std::size_t i = 0; i < movers.size(); ++i) {
        const bool drains = (set >> i & 1) == toward_sink_;
        capacities[2 * movers[i] + drains] = top_, capacities[2 * movers[i] + !drains] = 0;
      }
      graph_.load(capacities, residual_.data());
      const Capacity known = chained_[reached[set]],
                     margin = flow_.augment(residual_.data(), known);
      if (margin < known) clips_[cell].push_back({cell, reached[set], margin});
      follow(reached[set], margin);
    }
  }

  void follow(std::uint32_t cell, Capacity so_far) {
    for (const Clip& clip : clips_[cell])
      chained_[clip.from] = std::min(chained_[clip.from], so_far + clip.margin);
  }

  // A node that is across already, or is cut through, has no edge that the move can cut.
  void close(int node, std::vector<Capacity>& capacities) const {
    for (const auto [arc, head] : graph_.steps(node)) {
      for (const int either : {arc, arc ^ 1}) {
        if (graph_.driver(either) >= 0) capacities[graph_.driver(either)] = 0;
      }
    }
  }

  const Capacity top_;
  const bool toward_sink_;
  const CutTables::Future& future_;
  const Vicinity vicinity_;
  const FlowGraph graph_;
  MaxFlow flow_;
  std::vector<Capacity> residual_;
  std::vector<std::uint32_t> labels_;     // by position
  std::vector<std::vector<Clip>> clips_;  // by cell
  std::vector<Capacity> chained_;         // by cell, the least margin known from the present one
};

}  // namespace

double cost_of_joint_moves(const Problem& problem, const CutTables& tables, int step) {
  // A terminal that moved along could leave its side of the cut without one.
  if (!problem.terminals.empty()) return std::numeric_limits<double>::infinity();
  double moves = 2, edges = 2 * kMostFollowers;
  for (const int node : tables.steps()[step].nodes_after()) {
    moves *= tables.labels(node) + 1;
    edges += tables.steps_at(node).size();
  }
  return moves * edges * kNanosecondsPerEdge;
}

std::vector<Clip> with_joint_moves(const std::vector<Clip>& singles, const Problem& problem,
                                   const CutTables& tables, int step, Control& control) {
  std::vector<Clip> clips[2];
  parallel_for(2, control.threads(), [&](std::size_t pass, int) {
    clips[pass] = MoveFinder(problem, tables, step, pass == 0).run(singles, control);
  });
  clips[0].insert(clips[0].end(), clips[1].begin(), clips[1].end());
  return std::move(clips[0]);
}

}  // namespace mfn
