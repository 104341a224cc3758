// d-MPs, by a search over flows of value d.
//
// In a d-MP, a component above its least state carries more than the state below would allow, in
// every flow and always the same way; and such components form no cycle. So the search confines one
// component after another to the flows of one state and direction, and keeps a flow that fits by
// pushing around cycles. A branch ends as soon as there is no such flow. Once no open component
// needs more than its least state, the vector is complete.
//
// With unit steps that is all. With gaps between capacities, a state also has to pass a cut test.
#include <utility>

#include "core/groups.hpp"
#include "vectors/cut_probe.hpp"
#include "vectors/search.hpp"

namespace mfn {
namespace {

bool has_cycle(CutProbe& probe, int components) {
  const Residual& net = probe.net();
  std::vector<std::vector<int>> heads(net.nodes());
  std::vector<int> arcs_in(net.nodes()), ready;
  for (int i = 0; i < components; ++i) {
    for (const int arc : probe.arcs(i)) {
      if (arc >= 0) heads[net.tail(arc)].push_back(net.head(arc)), ++arcs_in[net.head(arc)];
    }
  }
  for (int node = 0; node < net.nodes(); ++node) {
    if (arcs_in[node] == 0) ready.push_back(node);
  }
  for (std::size_t i = 0; i < ready.size(); ++i) {
    for (const int head : heads[ready[i]]) {
      if (--arcs_in[head] == 0) ready.push_back(head);
    }
  }
  return static_cast<int>(ready.size()) < net.nodes();
}

// A flow without cycles passes no node with more than its value. Saying so ends the branches that
// could only be completed through a cycle much sooner.
Problem with_every_node_limited(Problem problem, Capacity level) {
  std::vector<bool> limited(problem.nodes);
  limited[problem.source] = limited[problem.sink] = true;
  for (const Component& component : problem.components) {
    if (component.kind == Kind::kNode) limited[component.tail] = true;
  }
  const int distribution = static_cast<int>(problem.distributions.size());
  problem.distributions.push_back({{level, 1}});
  for (int node = 0; node < problem.nodes; ++node) {
    if (!limited[node]) problem.components.push_back({Kind::kNode, node, node, distribution});
  }
  return problem;
}

class MinimalPaths : public VectorSearch {
 public:
  MinimalPaths(const Problem& problem, Capacity level, bool cyclic)
      : problem_(cyclic ? with_every_node_limited(problem.cut_off_at(level), level)
                        : problem.cut_off_at(level)),
        level_(level),
        cyclic_(cyclic),
        flows_(problem_),
        cuts_(problem_),
        net_(flows_.net()),
        order_(flows_.random_components()),
        least_(net_.room.size()),
        through_node_(net_.room.size()),
        capacities_(problem_.least_capacities()),
        is_open_(problem_.size(), true),
        states_(problem.size()) {
    // Fixed components leave a flow some slack, just as gaps do.
    flows_are_vectors_ = has_unit_steps(problem_, level) && !has_fixed_edges(problem);
    if (flows_are_vectors_ && !cyclic) put_spanning_tree_last();
    for (int i = 0; i < problem_.size(); ++i) {
      release(i);
      const int arc = flows_.arcs(i)[0];
      if (arc >= 0) through_node_[arc] = problem_.components[i].kind == Kind::kNode;
    }
    exhausted_ = net_.push(flows_.source(), flows_.sink(), level) < level;
  }

  bool next(Pacer& pacer) override {
    if (exhausted_) return false;
    bool descend = frames_.empty();
    while (true) {
      pacer.spend(net_.room.size() * (flows_are_vectors_ ? 4 : 16 * frames_.size() + 4));
      if (descend) {
        const int component = pick_component();
        if (component < 0) {
          exhausted_ = frames_.empty();
          return true;
        }
        is_open_[component] = false;
        frames_.push_back({component, 0, -1});
      }
      descend = advance(frames_.back());
      if (descend) continue;
      is_open_[frames_.back().component] = true;
      frames_.pop_back();
      if (frames_.empty()) return !(exhausted_ = true);
    }
  }

  const std::vector<int>& states() override {
    if (branching_ >= 0) {
      for (const int i : order_) states_[i] = static_cast<int>(flow(flows_.arcs(i)[0]));
    }
    return states_;
  }

 private:
  struct Frame {
    int component;
    int way;    // which of its arcs carries the flow
    int state;  // -1 before the first
  };

  Capacity flow(int arc) const { return least_[arc] + net_.room[arc + 1]; }

  bool has_fixed_edges(const Problem& given) const {
    for (int i = 0; i < given.size(); ++i) {
      const bool is_fixed = given.states(i).size() == 1 && given.states(i)[0].capacity > 0;
      if (is_fixed && flows_.arcs(i)[0] >= 0) return true;
    }
    return false;
  }

  // With no cycles and no gaps every flow is a d-MP, and the flows on a spanning tree follow from
  // the others.
  void put_spanning_tree_last() {
    Groups groups(net_.nodes());
    std::vector<int> tree, rest;
    for (auto i = order_.rbegin(); i != order_.rend(); ++i) {
      const int arc = flows_.arcs(*i)[0];
      (groups.join(net_.tail(arc), net_.head(arc)) ? tree : rest).push_back(*i);
    }
    branching_ = static_cast<int>(rest.size());
    order_.assign(rest.rbegin(), rest.rend());
    order_.insert(order_.end(), tree.begin(), tree.end());
  }

  int pick_component() const {
    if (branching_ >= 0)
      return static_cast<int>(frames_.size()) < branching_ ? order_[frames_.size()] : -1;
    for (const int i : order_) {
      for (const int arc : flows_.arcs(i)) {
        if (arc >= 0 && flow(arc) > capacities_[i] && is_open_[i]) return i;
      }
    }
    return -1;
  }

  void set_range(int arc, Capacity amount, Capacity least, Capacity most) {
    least_[arc] = least;
    net_.room[arc] = most - amount;
    net_.room[arc + 1] = amount - least;
  }

  void release(int component) {
    for (const int arc : flows_.arcs(component)) {
      if (arc >= 0) set_range(arc, flow(arc), 0, problem_.states(component).back().capacity);
    }
  }

  // Moves an arc's flow toward a range, and holds it as near to that as it gets.
  bool confine(int arc, Capacity least, Capacity most) {
    if (arc < 0) return true;
    Capacity amount = flow(arc);
    net_.room[arc] = net_.room[arc + 1] = 0;
    if (amount > most) amount -= net_.push(net_.tail(arc), net_.head(arc), amount - most);
    if (amount < least) amount += net_.push(net_.head(arc), net_.tail(arc), least - amount);
    set_range(arc, amount, std::min(least, amount), std::max(most, amount));
    return least <= amount && amount <= most;
  }

  // Tries the frame's remaining choices, and reopens its component if none works.
  bool advance(Frame& frame) {
    const int component = frame.component;
    const Distribution& states = problem_.states(component);
    const CutProbe::Arcs& arcs = flows_.arcs(component);
    if (frame.state < 0) {
      frame.state = 0;
      if (confine(arcs[0], 0, states[0].capacity) && confine(arcs[1], 0, states[0].capacity))
        return true;
    }
    for (; frame.way < 2 && arcs[frame.way] >= 0; ++frame.way, frame.state = 0) {
      const int arc = arcs[frame.way];
      if (frame.state == 0 && !open_way(component, arc, arcs[1 - frame.way])) continue;
      while (++frame.state < static_cast<int>(states.size())) {
        const Capacity least = states[frame.state - 1].capacity + 1,
                       most = states[frame.state].capacity;
        if (least > most) break;
        if (!confine(arc, least, most)) {
          if (flow(arc) < least) break;
          continue;
        }
        states_[component] = frame.state;
        capacities_[component] = most;
        if (flows_are_vectors_ || all_states_needed()) return true;
      }
    }
    release(component);
    states_[component] = 0;
    capacities_[component] = states[0].capacity;
    return false;
  }

  // Whether flow can be forced along this arc, with none the other way and no forced cycle.
  bool open_way(int component, int arc, int opposite) {
    if (!cyclic_) return true;
    release(component);
    const auto is_forced = [this](int other) { return least_[other] > 0 || through_node_[other]; };
    return confine(opposite, 0, 0) && !net_.reaches(net_.head(arc), net_.tail(arc), is_forced);
  }

  // Each raised component must be in a cut that falls short without its last step. The open
  // components count at their least, so what fails here fails for every completion.
  bool all_states_needed() {
    for (auto frame = frames_.rbegin(); frame != frames_.rend(); ++frame) {
      if (frame->state == 0) continue;
      const int i = frame->component;
      const Capacity own =
          std::exchange(capacities_[i], problem_.states(i)[frame->state - 1].capacity);
      const Capacity cut = cuts_.least_cut(capacities_, {flows_.arcs(i)[frame->way]}, level_);
      capacities_[i] = own;
      if (cut == level_) return false;
    }
    return true;
  }

  const Problem problem_;
  const Capacity level_;
  const bool cyclic_;
  CutProbe flows_;
  CutProbe cuts_;
  Residual& net_;
  std::vector<int> order_;
  std::vector<Capacity> least_;       // by arc, the flow that it is held to
  std::vector<bool> through_node_;    // by arc
  std::vector<Capacity> capacities_;  // by component; the least where it is open
  std::vector<bool> is_open_;
  std::vector<int> states_;
  std::vector<Frame> frames_;
  bool flows_are_vectors_ = false;
  int branching_ = -1;  // where set, just the first so many of order_ are chosen
  bool exhausted_ = false;
};

}  // namespace

bool has_unit_steps(const Problem& problem, Capacity top) {
  for (int i = 0; i < problem.size(); ++i) {
    const Distribution& states = problem.states(i);
    for (Capacity k = 0; states.size() > 1 && k < static_cast<Capacity>(states.size()) && k <= top;
         ++k) {
      if (std::min(states[k].capacity, top) != k) return false;
    }
  }
  return true;
}

std::unique_ptr<VectorSearch> search_minimal_paths(const Problem& problem, Capacity level) {
  CutProbe probe(problem);
  return std::make_unique<MinimalPaths>(problem, level, has_cycle(probe, problem.size()));
}

}  // namespace mfn
