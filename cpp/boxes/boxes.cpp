#include "boxes/boxes.hpp"

#include <algorithm>
#include <deque>

#include "core/parallel.hpp"
#include "core/sums.hpp"

namespace mfn {
namespace {

// Every lane opens the boxes that are this many times as likely as the least, and deals the
// others out. So the lanes need no common state, and get much the same work.
constexpr double kSharedRatio = 4096;
constexpr double kSharedMass = 1e-3;  // where there is no least
constexpr int kLanes = 16;
constexpr int kDeepest = 2000;  // for the stack's sake

// The probabilities of ranges of states, from whichever end leaves them their digits.
class Ranges {
 public:
  explicit Ranges(const Problem& problem) {
    std::vector<int> starts;
    for (const Distribution& states : problem.distributions) {
      const std::size_t start = sums_.size();
      starts.push_back(static_cast<int>(start));
      sums_.resize(start + states.size() + 1);
      for (std::size_t k = 0, back = states.size(); k < states.size(); ++k, --back) {
        sums_[start + k].own = states[k].probability;
        sums_[start + k + 1].below = sums_[start + k].below + states[k].probability;
        sums_[start + back - 1].from = sums_[start + back].from + states[back - 1].probability;
      }
    }
    for (const Component& component : problem.components)
      first_.push_back(starts[component.distribution]);
  }

  // Of the states from `low` up to but not including `end`.
  double of(int component, int low, int end) const {
    const Sums &a = sums_[first_[component] + low], &b = sums_[first_[component] + end];
    const double difference = b.below < a.from ? b.below - a.below : a.from - b.from;
    if (difference >= kLeastShare * std::min(b.below, a.from)) return difference;
    double total = 0;
    for (const Sums* state = &a; state != &b; ++state) total += state->own;
    return total;
  }

 private:
  // A range between two likelier ones would lose its digits as a difference.
  static constexpr double kLeastShare = 1e-2;

  struct Sums {
    double own = 0;
    double below = 0;
    double from = 0;
  };
  std::vector<int> first_;
  std::vector<Sums> sums_;
};

struct Found {
  explicit Found(Capacity top) : low(top), high(top) {}
  LevelSums low;
  LevelSums high;
  Sum open;
  std::vector<std::vector<Chances>> given;
  std::uint64_t boxes = 0;
  bool exact = true;
  bool stopped = false;
};

struct Search {
  const Problem& problem;
  const Ranges ranges;
  const std::vector<Capacity>& levels;
  double least_mass;
  int lanes;
  std::uint64_t most_in_a_lane;

  double shared_mass() const { return least_mass > 0 ? kSharedRatio * least_mass : kSharedMass; }

  Capacity counted(Capacity flow) const {
    if (levels.empty()) return flow;
    const auto above = std::upper_bound(levels.begin(), levels.end(), flow);
    return std::max(above == levels.begin() ? 0 : above[-1], problem.least_flow);
  }
};

class Lane {
 public:
  Lane(const Search& search, const Criterion& criterion, int number, Found& found, Control& control)
      : search_(search),
        criterion_(criterion.copy(control)),
        number_(number),
        found_(found),
        control_(control),
        floors_(search.problem.size()) {
    for (int i = 0; i < search.problem.size(); ++i)
      ends_.push_back(static_cast<int>(search.problem.states(i).size()));
  }

  // Only lane 0 counts a box that all of them open.
  void open(double mass, int depth, bool is_shared) {
    if (++opened_ % 256 == 0 && control_.should_stop()) found_.stopped = true;
    if (opened_ == search_.most_in_a_lane) found_.stopped = true;
    const bool counts = !is_shared || number_ == 0;
    const Capacity flow = search_.counted(criterion_->value());
    const std::size_t first = needs_.size();
    if (flow > search_.problem.least_flow) criterion_->find_needs(floors_, needs_);
    const std::size_t last = needs_.size();
    double unopened = 0;
    bool left_some = false;
    for (std::size_t i = first; i < last; ++i) {
      const auto [component, state] = needs_[i];
      const int floor = floors_[component], end = ends_[component];
      const double missed = search_.ranges.of(component, floor, state),
                   met = search_.ranges.of(component, state, end);
      const double each = missed + met > 0 ? mass / (missed + met) : 0, part = each * missed;
      if (part < search_.least_mass || depth == kDeepest) {
        unopened += part, left_some = true;
      } else {
        descend(component, state, part, flow, depth, is_shared);
      }
      mass = each * met;
      needs_[i].state = std::exchange(floors_[component], state);
    }
    if (counts && !found_.given.empty()) share_out(mass, flow);
    for (std::size_t i = first; i < last; ++i) floors_[needs_[i].component] = needs_[i].state;
    needs_.resize(first);
    if (!counts) return;
    ++found_.boxes;
    found_.low.add(flow, mass);
    found_.high.add(flow, mass);
    if (left_some) leave_open(flow, unopened);
  }

 private:
  // Lanes stop at different times, so each still deals out the boxes under those that are shared.
  void descend(int component, int end, double mass, Capacity flow, int depth, bool from_shared) {
    const bool is_shared = from_shared && mass >= search_.shared_mass() && shared_++ < kMostShared;
    if (from_shared && !is_shared &&
        dealt_++ % search_.lanes != static_cast<std::uint64_t>(number_))
      return;
    if (found_.stopped && !is_shared) return leave_open(flow, mass);
    const int old_end = std::exchange(ends_[component], end);
    const Criterion::Mark before = criterion_->mark();
    criterion_->lower(component, end - 1);
    if (repaired(is_shared)) {
      open(mass, depth + 1, is_shared);
    } else {
      leave_open(flow, mass);
    }
    criterion_->undo(before);
    ends_[component] = old_end;
  }

  // Given one of a component's states in the box, the box is as likely as its other sides make it.
  void share_out(double mass, Capacity flow) {
    const Chances verdict = flow >= search_.levels.back() ? Chances{1, 0} : Chances{0, 1};
    for (std::size_t i = 0; i < floors_.size() && mass > 0; ++i) {
      const double others = mass / search_.ranges.of(i, floors_[i], ends_[i]);
      for (int state = floors_[i]; state < ends_[i]; ++state)
        found_.given[i][state].add(others, verdict);
    }
  }

  // Lanes must agree on the boxes that they share, so a stop in one of those ends the search.
  bool repaired(bool is_shared) try {
    criterion_->repair();
    return true;
  } catch (const Stopped&) {
    if (is_shared) throw;
    found_.stopped = true;
    return false;
  }

  void leave_open(Capacity flow, double mass) {
    found_.high.add(flow, mass);
    found_.open += mass;
    found_.exact = false;
  }

  static constexpr std::uint64_t kMostShared = 4000;  // so that stopping is quick

  const Search& search_;
  const std::unique_ptr<Criterion> criterion_;
  const int number_;
  Found& found_;
  Control& control_;
  std::vector<int> floors_;  // the box: by component, its lowest state and the one past its highest
  std::vector<int> ends_;
  std::vector<Need> needs_;  // of all the boxes on the way to this one
  std::uint64_t opened_ = 0, shared_ = 0, dealt_ = 0;
};

}  // namespace

BoxSearch search_boxes(const Problem& problem, const Criterion& criterion,
                       const std::vector<Capacity>& levels, BoxPlan plan, Control& control) {
  const int count = plan.in_parallel ? kLanes : 1;
  const Search common = {problem,         Ranges(problem), levels,
                         plan.least_mass, count,           plan.most_boxes / count};
  BoxSearch search;
  for (int i = 0; i < problem.size() && plan.by_component; ++i)
    search.given.emplace_back(problem.states(i).size());
  std::deque<Found> lanes;
  for (int lane = 0; lane < common.lanes; ++lane)
    lanes.emplace_back(problem.most_flow).given = search.given;
  parallel_for(common.lanes, control.threads(), [&](std::size_t lane, int) {
    lanes[lane].stopped = control.should_stop();
    Lane(common, criterion, static_cast<int>(lane), lanes[lane], control)
        .open(1, 0, plan.in_parallel);
  });

  Found all(problem.most_flow);
  for (const Found& lane : lanes) {
    for (const auto [flow, mass] : lane.low.distribution()) all.low.add(flow, mass);
    for (const auto [flow, mass] : lane.high.distribution()) all.high.add(flow, mass);
    search.boxes += lane.boxes, search.open += lane.open.value();
    for (std::size_t i = 0; i < lane.given.size(); ++i) {
      for (std::size_t state = 0; state < lane.given[i].size(); ++state)
        search.given[i][state].add(1, lane.given[i][state]);
    }
    all.exact &= lane.exact, search.finished &= !lane.stopped;
  }
  if (!all.exact) all.low.add(problem.least_flow, search.open);
  search.flow = {all.low.distribution(), all.exact ? Distribution() : all.high.distribution()};
  return search;
}

}  // namespace mfn
