// A problem's components as arcs, for every method that pushes flow.
//
// A limited node is split into an entry and an exit, with its component on the arc between. Arcs
// come in pairs, a and a ^ 1, each the other's reverse. A component drives one arc or two: a link
// drives both arcs of a pair, or one arc each of two pairs where an end is split.
#pragma once

#include <array>
#include <vector>

#include "core/problem.hpp"

namespace mfn {

class FlowGraph {
 public:
  struct Step {
    int arc;
    int head;
  };

  template <class T>
  struct Range {
    const T* first;
    const T* last;
    const T* begin() const { return first; }
    const T* end() const { return last; }
  };

  explicit FlowGraph(const Problem& problem);

  int nodes() const { return static_cast<int>(first_step_.size()) - 1; }
  int arcs() const { return static_cast<int>(head_.size()); }
  int components() const { return static_cast<int>(driven_.size()); }
  int source() const { return source_; }
  int sink() const { return sink_; }
  int head(int arc) const { return head_[arc]; }
  int tail(int arc) const { return head_[arc ^ 1]; }

  // The component whose capacity the arc has, or -1 for an arc that only undoes flow.
  int driver(int arc) const { return driver_[arc]; }

  // The arcs that a component drives: first from its tail to its head, then any back.
  Range<int> driven(int component) const {
    const auto& arcs = driven_[component];
    return {arcs.data(), arcs.data() + (arcs[1] < 0 ? 1 : 2)};
  }

  // The arcs out of a node, those that end nearest to the sink first.
  Range<Step> steps(int node) const {
    return {steps_.data() + first_step_[node], steps_.data() + first_step_[node + 1]};
  }

  // Sets each arc's residual capacity for no flow, from a capacity for each component.
  void load(const std::vector<Capacity>& capacities, Capacity* residual) const {
    for (int arc = 0; arc < arcs(); ++arc)
      residual[arc] = driver(arc) < 0 ? 0 : capacities[driver(arc)];
  }

  // In arcs. A node with no route has the distance nodes().
  std::vector<int> distances_from_source() const { return distances(source_, 0); }
  std::vector<int> distances_to_sink() const { return distances(sink_, 1); }

 private:
  std::vector<int> distances(int start, int reversed) const;
  int add_pair(int tail, int head, int forward_driver, int backward_driver);
  void index_steps(int nodes);

  int source_;
  int sink_;
  std::vector<int> head_;
  std::vector<int> driver_;
  std::vector<std::array<int, 2>> driven_;
  std::vector<int> first_step_;
  std::vector<Step> steps_;
};

}  // namespace mfn
