#include "pairs/joint_sweep.hpp"

#include <array>
#include <utility>

#include "core/parallel.hpp"
#include "exact/arithmetic.hpp"
#include "pairs/diagram.hpp"
#include "pairs/series.hpp"

namespace mfn::pairs {
namespace {

constexpr int kLanes = 8;  // sources that go forward together
constexpr double kNanosecondsPerLink = 5;
constexpr double kWorkToStartThreads = 5e6;

// The probabilities of one state.
template <std::size_t Count>
using Masses = std::array<double, Count>;

bool is_connectivity(const Problem& network, Capacity top) {
  for (int i = 0; i < network.size(); ++i) {
    if (network.components[i].kind == Kind::kArc) return false;
    for (const State& state : network.states(i)) {
      if (state.capacity != 0 && state.capacity != top) return false;
    }
  }
  return true;
}

// Takes the probabilities through a diagram.
class Weigher {
 public:
  Weigher(const Problem& network, int ports, const std::vector<Step>& steps, Diagram diagram,
          Control& control)
      : network_(network), steps_(steps), diagram_(std::move(diagram)), control_(control) {
    for (int index = 0; index < static_cast<int>(steps.size()); ++index) {
      if (steps[index].leaves() && steps[index].node() < ports)
        picks_.push_back({index, Buffer<double>(control), Buffer<Chances>(control)});
    }
  }

  // Calls found(source, sink, chances) for each port and each that leaves after it.
  template <class Found>
  void weigh(const Found& found) {
    weigh_before_sources();
    weigh_after_sinks();
    const std::size_t groups = (picks_.size() - 1 + kLanes - 1) / kLanes;
    double work = 0;
    for (const std::vector<Fan>& fans : diagram_)
      work += kNanosecondsPerLink * groups * fans[kSource].links.capacity();
    parallel_for(groups, work > kWorkToStartThreads ? control_.threads() : 1,
                 [&](std::size_t group, int) { weigh_between(group * kLanes, found); });
  }

 private:
  struct Pick {
    int step;
    Buffer<double> masses;    // of the states from which it can be the source
    Buffer<Chances> chances;  // from each state, if it is the sink
  };

  template <std::size_t Count>
  void step_forward(int index, Stage stage, Buffer<Masses<Count>>& masses,
                    Buffer<Masses<Count>>& spare) const {
    const Fan& fan = diagram_[index][stage];
    const Distribution& states = states_of(steps_[index], network_);
    Masses<Count>* const after = spare.reserve(kOpen + fan.children);
    std::fill_n(std::copy_n(masses.data(), kOpen, after), fan.children, Masses<Count>{});
    const std::uint32_t* link = fan.links.data();
    Pacer pacer(control_);
    control_.check();
    for (std::size_t parent = 0; parent < fan.parents; ++parent) {
      const Masses<Count> own = masses[kOpen + parent];
      for (const State& state : states) {
        Masses<Count>& child = after[*link++];
        for (std::size_t lane = 0; lane < Count; ++lane)
          child[lane] += own[lane] * state.probability;
      }
      pacer.spend(10 * states.size());
    }
    std::swap(masses, spare);
  }

  void weigh_before_sources() {
    Buffer<Masses<1>> masses(control_), spare(control_);
    std::fill_n(masses.reserve(kOpen + 1), kOpen + 1, Masses<1>{1});
    int index = 0;
    for (std::size_t source = 0; source + 1 < picks_.size(); ++source) {
      Pick& pick = picks_[source];
      for (; index < pick.step; ++index) {
        step_forward(index, kNeither, masses, spare);
        diagram_[index][kNeither].links.release();
      }
      const std::size_t count = diagram_[index][kNeither].parents;
      pick.masses.reserve(count);
      for (std::size_t i = 0; i < count; ++i) pick.masses[i] = masses[kOpen + i][0];
    }
  }

  void weigh_after_sinks() {
    constexpr Chances kSettled[kOpen] = {{0, 1}, {1, 0}};
    Buffer<Chances> after(control_), before(control_);
    std::copy_n(kSettled, kOpen, after.reserve(kOpen));
    auto pick = picks_.rbegin();
    Pacer pacer(control_);
    for (int index = static_cast<int>(steps_.size()) - 1; pick != picks_.rend(); --index) {
      if (index == pick->step) {
        Fan& fan = diagram_[index][kSource];
        Chances* const chances = (pick++)->chances.reserve(fan.parents);
        for (std::size_t i = 0; i < fan.parents; ++i) chances[i] = after[fan.picked[i]];
        fan.picked.release();
      }
      Fan& fan = diagram_[index][kBoth];
      const Distribution& states = states_of(steps_[index], network_);
      std::copy_n(kSettled, kOpen, before.reserve(kOpen + fan.parents));
      const std::uint32_t* link = fan.links.data();
      for (std::size_t parent = 0; parent < fan.parents; ++parent) {
        Chances total;
        for (const State& state : states) total.add(state.probability, after[*link++]);
        before[kOpen + parent] = total;
        pacer.spend(10 * states.size());
      }
      fan.links.release();
      std::swap(before, after);
    }
  }

  // For the sources from the pick `first` on, one in each lane.
  template <class Found>
  void weigh_between(std::size_t first, const Found& found) const {
    Buffer<Masses<kLanes>> masses(control_), spare(control_);
    int index = picks_[first].step;
    const std::size_t count = kOpen + diagram_[index][kSource].parents;
    std::fill_n(masses.reserve(count), count, Masses<kLanes>{});
    for (std::size_t turn = first; turn < picks_.size(); ++turn) {
      const Pick& pick = picks_[turn];
      for (; index < pick.step; ++index) step_forward(index, kSource, masses, spare);

      std::array<Chances, kLanes> totals;
      for (std::size_t i = 0; i < diagram_[index][kSource].parents; ++i) {
        for (int lane = 0; lane < kLanes; ++lane)
          totals[lane].add(masses[kOpen + i][lane], pick.chances[i]);
      }
      for (std::size_t lane = 0; lane < kLanes && first + lane < turn; ++lane) {
        totals[lane].missed += masses[kMissed][lane];
        found(steps_[picks_[first + lane].step].node(), steps_[index].node(), totals[lane]);
      }
      if (turn + 1 == picks_.size()) return;

      const Fan& fan = diagram_[index][kNeither];
      step_forward(index++, kSource, masses, spare);
      for (std::size_t i = 0; i < fan.parents && turn - first < kLanes; ++i)
        masses[fan.picked[i]][turn - first] += pick.masses[i];
    }
  }

  const Problem& network_;
  const std::vector<Step>& steps_;
  Diagram diagram_;
  Control& control_;
  std::vector<Pick> picks_;
};

// Takes the limits of both ends out of chances that count them. The subtraction loses only digits
// that are small beside those limits' own chances of failing, which every pair's Q includes.
Chances given_that_both_work(Chances counted, Chances both) {
  if (both.met == 0) return {0, 1};
  return {counted.met / both.met, std::max(counted.missed - both.missed, 0.0) / both.met};
}

}  // namespace

std::vector<Chances> sweep_jointly(const Block& block, Capacity level, Control& control) {
  const int ports = block.port_count();
  const std::vector<int> edges = order_edges(block.network, level, control);
  Problem network = block.network;
  for (Distribution& states : network.distributions) states = clipped(states, level);
  const bool by_partitions = is_connectivity(network, level);
  const std::vector<Chances> limits = node_chances(network, level);

  std::vector<Chances> crossings(std::size_t{1} * ports * ports);
  // A sweep's source leaves before its sink. With the arcs turned round, it gives the other way.
  for (int turn = 0; turn < 1 + block.directed; ++turn) {
    const std::vector<Step> steps = schedule(network, edges, by_partitions);
    const auto states = by_partitions ? make_partition_states(network, steps)
                                      : make_cut_states(network, ports, level, steps, control);
    Weigher weigher(network, ports, steps, draw_diagram(network, ports, steps, *states, control),
                    control);
    weigher.weigh([&](int source, int sink, Chances chances) {
      if (by_partitions)
        chances = given_that_both_work(chances, in_series(limits[source], limits[sink]));
      if (turn == 0) crossings[source * ports + sink] = chances;
      crossings[sink * ports + source] = chances;
    });
    for (Component& part : network.components) std::swap(part.tail, part.head);
  }
  return crossings;
}

}  // namespace mfn::pairs
