// Minimum cuts that must hold given arcs: the test behind both kinds of boundary vector.
#pragma once

#include <array>
#include <vector>

#include "flow/flow_graph.hpp"
#include "vectors/residual.hpp"

namespace mfn {

class CutProbe {
 public:
  // A component's arcs, numbered as in net(): one, or for a link one each way. -1 for none.
  using Arcs = std::array<int, 2>;

  // Leaves out the arcs that no flow needs: loops, and those into the source or out of the sink.
  explicit CutProbe(const Problem& problem);

  Residual& net() { return net_; }
  int source() const { return source_; }
  int sink() const { return sink_; }
  const Arcs& arcs(int component) const { return arcs_[component]; }

  // The components with a choice of states, those nearest to the source first.
  const std::vector<int>& random_components() const { return random_components_; }

  // The least capacity, up to `enough`, of a cut that holds all the `forced` arcs.
  // With none forced that is F, and flow() then gives a flow of that value.
  Capacity least_cut(const std::vector<Capacity>& capacities, const std::vector<int>& forced,
                     Capacity enough);
  Capacity flow(int arc) const { return net_.room[arc + 1]; }

 private:
  CutProbe(const Problem& problem, const FlowGraph& graph);

  Residual net_;
  int source_;
  int sink_;
  std::vector<Arcs> arcs_;
  std::vector<int> random_components_;
  // Once a cut is asked for, each node gets an arc from the source and one to the sink, from here
  // on.
  int first_tie_ = -1;
};

}  // namespace mfn
