#include "pairs/crossings.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "core/parallel.hpp"
#include "exact/exact.hpp"
#include "pairs/joint_sweep.hpp"

namespace mfn::pairs {
namespace {

// A joint sweep costs as much as some tens of single ones, which also get to reduce the block.
constexpr int kLeastPortsToShare = 7;
constexpr double kJointShare = 0.6;    // of the time
constexpr double kSinglyShare = 0.75;  // of the time then left
constexpr double kMostFairShares = 3;  // for one crossing, since many take less than theirs
constexpr double kExactShare = 0.85, kBoundingShare = 0.3;  // of a crossing's time
constexpr double kUsefulWidth = 0.01;
constexpr std::size_t kFairTrial = 16;  // crossings, to see whether single sweeps get anywhere
constexpr double kSecondsToStartThreads = 0.005;

struct Way {
  int block;
  int entry;
  int exit;
};

class Solver {
 public:
  Solver(const std::vector<Block>& blocks, Capacity level) : blocks_(blocks), level_(level) {
    for (const Block& block : blocks)
      found_.by_block.emplace_back(block.ports.size() * block.ports.size());
  }

  Crossings run(Control& control) {
    // The small ones first, so that a hard block costs only the pairs that cross it.
    std::vector<int> order(blocks_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
      return blocks_[a].network.size() < blocks_[b].network.size();
    });
    std::vector<Way> ways;
    Control jointly(control, kJointShare * control.seconds_left());
    for (const int block : order) {
      if (!solve_bridge(block) && !solve_jointly(block, jointly)) list_ways(block, ways);
    }
    control.report_progress(0);
    Control singly(control, kSinglyShare * control.seconds_left());
    solve_singly(ways, singly);
    return std::move(found_);
  }

 private:
  void record(Way way, const Bounds& bounds) {
    const Block& block = blocks_[way.block];
    std::vector<Bounds>& table = found_.by_block[way.block];
    table[way.entry * block.port_count() + way.exit] = bounds;
    if (!block.directed) table[way.exit * block.port_count() + way.entry] = bounds;
  }

  void list_ways(int index, std::vector<Way>& ways) const {
    const Block& block = blocks_[index];
    for (int entry = 0; entry < block.port_count(); ++entry) {
      for (int exit = block.directed ? 0 : entry; exit < block.port_count(); ++exit) {
        if (entry != exit) ways.push_back({index, entry, exit});
      }
    }
  }

  bool solve_bridge(int index) {
    const Problem& network = blocks_[index].network;
    if (network.size() > 1 && network.components[1].kind != Kind::kNode) return false;
    const Component& edge = network.components[0];
    record({index, edge.head, edge.tail}, Bounds::exactly({0, 1}));
    record({index, edge.tail, edge.head}, Bounds::exactly(chances_at(network.states(0), level_)));
    return true;
  }

  bool solve_jointly(int index, Control& jointly) {
    const Block& block = blocks_[index];
    // With no node to reduce away, single sweeps have nothing to gain.
    if (block.port_count() < std::min(kLeastPortsToShare, std::max(block.network.nodes, 3)))
      return false;
    Control own(jointly, jointly.seconds_left());
    std::vector<Chances> crossings;
    run_until_stopped([&] { crossings = sweep_jointly(block, level_, own); });
    for (std::size_t i = 0; i < crossings.size(); ++i) {
      if (i % (block.ports.size() + 1) != 0)
        found_.by_block[index][i] = Bounds::exactly(normalized(crossings[i]));
    }
    return !crossings.empty();
  }

  Enclosure sweep_one(Way way, Control& control) const {
    const Problem problem = crossing(blocks_[way.block], way.entry, way.exit);
    if (problem.most_flow < level_) return {{{0, 1}}, {}};
    Groundwork groundwork;
    const SweepBudget budget = {kExactShare * control.seconds_left(), kBoundingShare};
    return solve_by_sweep(problem, level_, true, budget, groundwork, control);
  }

  void solve_singly(const std::vector<Way>& ways, Control& control) {
    std::atomic<std::size_t> done{0}, fruitless{0};
    std::atomic<Obstacle> obstacle{Obstacle::kNone};
    const auto solve = [&](std::size_t i) {
      control.check();
      const double fair_share = control.seconds_left() * control.threads() / (ways.size() - i);
      Control own(control, kMostFairShares * fair_share);
      const Enclosure flow = sweep_one(ways[i], own);
      const Bounds bounds = {chances_at(flow.low, level_), chances_at(flow.upper(), level_),
                             flow.exact()};
      record(ways[i], bounds);
      if (!flow.exact() && flow.obstacle != Obstacle::kNone) obstacle = flow.obstacle;
      control.report_progress(1.0 * ++done / ways.size());
      if (flow.exact()) return;
      // Sampling makes better use of the time than sweeps that say next to nothing.
      if (bounds.width() > kUsefulWidth && ++fruitless >= std::max(kFairTrial, done / 2))
        throw Stopped();
    };
    const Obstacle stopped_by = run_until_stopped([&] {
      std::size_t first = 0;
      while (first < ways.size() && control.elapsed() < kSecondsToStartThreads) solve(first++);
      parallel_for(ways.size() - first, control.threads(),
                   [&](std::size_t i, int) { solve(first + i); });
    });
    found_.obstacle = stopped_by == Obstacle::kNone ? obstacle.load() : stopped_by;
  }

  const std::vector<Block>& blocks_;
  const Capacity level_;
  Crossings found_;
};

}  // namespace

Crossings solve_crossings(const std::vector<Block>& blocks, Capacity level, Control& control) {
  return Solver(blocks, level).run(control);
}

}  // namespace mfn::pairs
