// A maximum flow kept up to date while capacities rise.
//
// Each flow comes with a minimum cut as its proof. Raising a component that doesn't cross the cut
// changes nothing. Raising one that does by c adds at most c to the flow, and if all of c gets
// through, the old cut is still a minimum. Only otherwise does a failed search have to find a new
// cut.
#pragma once

#include <cstdint>
#include <cstring>
#include <vector>

#include "flow/flow_graph.hpp"
#include "flow/path_search.hpp"

namespace mfn {

// Holds several flows, in numbered slots, so that a search can return to an earlier one.
class RisingFlows {
 public:
  RisingFlows(const FlowGraph& graph, int slots)
      : graph_(graph), stride_(words_per_slot(graph)), memory_(stride_ * slots), search_(graph) {}

  static std::size_t bytes(const FlowGraph& graph, int slots) {
    return sizeof(Capacity) * words_per_slot(graph) * slots + PathSearch::bytes(graph);
  }

  // Solves for these capacities from scratch.
  void start(int slot, const std::vector<Capacity>& capacities) {
    graph_.load(capacities, residual(slot));
    value_of(slot) = 0;
    augment(slot, kUnlimited);
  }

  void copy(int from, int to) {
    std::memcpy(&value_of(to), &value_of(from), stride_ * sizeof(Capacity));
  }

  Capacity value(int slot) const { return memory_[slot * stride_]; }

  bool crosses_cut(int slot, int component) {
    const std::uint8_t* side = source_side(slot);
    bool crosses = false;
    for (const int arc : graph_.driven(component)) {
      crosses |= side[graph_.tail(arc)] > side[graph_.head(arc)];
    }
    return crosses;
  }

  void raise(int slot, int component, Capacity by) {
    for (const int arc : graph_.driven(component)) residual(slot)[arc] += by;
    if (crosses_cut(slot, component)) augment(slot, by);
  }

 private:
  // A slot holds the flow's value, the residual capacities, then a byte a node for the cut.
  static std::size_t words_per_slot(const FlowGraph& graph) {
    return 1 + graph.arcs() + (graph.nodes() + 7) / 8;
  }
  Capacity& value_of(int slot) { return memory_[slot * stride_]; }
  Capacity* residual(int slot) { return &value_of(slot) + 1; }
  std::uint8_t* source_side(int slot) {
    return reinterpret_cast<std::uint8_t*>(residual(slot) + graph_.arcs());
  }

  void augment(int slot, Capacity wanted) {
    const Capacity pushed = search_.augment(residual(slot), wanted);
    value_of(slot) += pushed;
    if (pushed < wanted)
      std::memcpy(source_side(slot), search_.source_side().data(), graph_.nodes());
  }

  const FlowGraph& graph_;
  const std::size_t stride_;
  std::vector<Capacity> memory_;
  PathSearch search_;
};

}  // namespace mfn
