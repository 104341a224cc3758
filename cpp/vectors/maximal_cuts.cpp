// d-MCs, by a search over the components to lower.
//
// While more than d flows, some open component on that flow has to come down, so the search
// branches on one: each lower state and direction, or its best state. All lowered components lie in
// one cut of at most d, and a branch ends as soon as there is no such cut. Once no more than d
// flows, the open components stay at their best, and the vector counts if none can be raised.
#include <utility>

#include "vectors/cut_probe.hpp"
#include "vectors/search.hpp"

namespace mfn {
namespace {

class MaximalCuts : public VectorSearch {
 public:
  MaximalCuts(const Problem& problem, Capacity level)
      : too_much_(std::min(level, problem.most_flow) + 1),
        problem_(problem.cut_off_at(too_much_)),
        probe_(problem_),
        least_(problem_.least_capacities()),
        most_(problem_.most_capacities()),
        is_open_(problem.size(), true),
        exhausted_(problem.least_flow > level) {
    for (int i = 0; i < problem.size(); ++i) states_.push_back(best_state(i));
    for (std::vector<bool>& side : surely_on_) side.resize(probe_.net().nodes());
  }

  bool next(Pacer& pacer) override {
    if (exhausted_) return false;
    bool descend = frames_.empty();
    while (true) {
      pacer.spend(64 * problem_.size());
      if (descend && probe_.least_cut(most_, {}, too_much_) == too_much_) {
        const int component = pick_component();
        is_open_[component] = false;
        frames_.push_back({component, 0, -1});
      } else if (descend && none_can_rise()) {
        exhausted_ = frames_.empty();
        return true;
      }
      descend = advance(frames_.back());
      if (descend) continue;
      is_open_[frames_.back().component] = true;
      frames_.pop_back();
      if (frames_.empty()) return !(exhausted_ = true);
    }
  }

  const std::vector<int>& states() override { return states_; }

 private:
  struct Frame {
    int component;
    int way;    // which of its arcs is in the cut; 2 once it is at its best
    int state;  // -1 before the first
  };

  int best_state(int component) const {
    return static_cast<int>(problem_.states(component).size()) - 1;
  }

  // There is one: with all the open components at their least, no more than d flows. One that
  // leaves the source's side is best, since a side that grows in one piece leads to few dead ends.
  int pick_component() {
    const Residual& net = probe_.net();
    int nearest = -1;
    for (const int i : probe_.random_components()) {
      for (const int arc : probe_.arcs(i)) {
        if (arc < 0 || !is_open_[i] || probe_.flow(arc) <= least_[i]) continue;
        if (surely_on_[0][net.tail(arc)] && !surely_on_[0][net.head(arc)]) return i;
        if (nearest < 0) nearest = i;
      }
    }
    return nearest;
  }

  // Sets a state, and returns whether a small enough cut is left.
  bool take(int component, int state) {
    states_[component] = state;
    least_[component] = most_[component] = problem_.states(component)[state].capacity;
    slack_ = too_much_ - 1 - probe_.least_cut(least_, lowered_, too_much_);
    return slack_ >= 0;
  }

  // Tries the frame's remaining choices, and reopens its component if none works.
  bool advance(Frame& frame) {
    const int component = frame.component;
    for (; frame.way < 2; ++frame.way, frame.state = -1) {
      const int arc = probe_.arcs(component)[frame.way];
      if (arc < 0) continue;
      if (frame.state < 0) lowered_.push_back(arc);
      while (++frame.state < best_state(component) && take(component, frame.state)) {
        if (lowered_arcs_are_on_routes()) return true;
      }
      lowered_.pop_back();
    }
    if (frame.way++ == 2 && take(component, best_state(component)) && lowered_arcs_are_on_routes())
      return true;
    least_[component] = problem_.states(component).front().capacity;
    return false;
  }

  // Raising an arc is of no use unless flow can get to it within the source's side of the cut, and
  // on from it within the sink's. Comes straight after take().
  bool lowered_arcs_are_on_routes() {
    Residual& net = probe_.net();
    const int terminals[] = {probe_.source(), probe_.sink()};
    // No cut small enough can cross an arc with more room than the slack.
    for (const int side : {0, 1}) {
      net.reaches(terminals[side], -1, [&](int arc) { return net.room[arc ^ side] > slack_; });
      for (int node = 0; node < net.nodes(); ++node) surely_on_[side][node] = net.marked(node);
    }
    probe_.least_cut(most_, {}, 0);
    for (const int side : {0, 1}) {
      net.reaches(terminals[side], -1, [&](int arc) {
        return net.room[arc ^ side] > 0 && !surely_on_[1 - side][net.head(arc)];
      });
      for (const int arc : lowered_) {
        if (!net.marked(net.tail(arc ^ side))) return false;
      }
    }
    return true;
  }

  bool none_can_rise() {
    for (const Frame& frame : frames_) {
      if (frame.way >= 2) continue;
      const int i = frame.component;
      const Capacity own = std::exchange(most_[i], problem_.states(i)[frame.state + 1].capacity);
      const Capacity flow = probe_.least_cut(most_, {}, too_much_);
      most_[i] = own;
      if (flow < too_much_) return false;
    }
    return true;
  }

  const Capacity too_much_;
  const Problem problem_;
  CutProbe probe_;
  std::vector<Capacity> least_;  // by component, with the open ones at their least
  std::vector<Capacity> most_;   // and at their best
  std::vector<bool> is_open_;
  std::vector<int> states_;
  std::vector<int> lowered_;        // arcs
  Capacity slack_ = 0;              // how far the least cut that holds them is below the level
  std::vector<bool> surely_on_[2];  // by side, then node
  std::vector<Frame> frames_;
  bool exhausted_;
};

}  // namespace

std::unique_ptr<VectorSearch> search_maximal_cuts(const Problem& problem, Capacity level) {
  return std::make_unique<MaximalCuts>(problem, level);
}

}  // namespace mfn
