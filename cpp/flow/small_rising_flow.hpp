// RisingFlows for a graph of at most 64 arcs, where any set of arcs is one machine word.
//
// A search then needs no stack and one branch for each node that it visits: the arcs that it can
// take next are those that are open, and enter the nodes seen so far from outside. It runs back
// from the sink, because files tend to list the source's edges first. Those are BAT's fastest
// digits, and the cut nearest the sink is the one that they cross least often.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <vector>

#include "core/cpu.hpp"
#include "flow/flow_graph.hpp"

namespace mfn {

// `Amount` holds twice the largest capacity.
template <class Amount>
class SmallRisingFlows {
 public:
  static constexpr int kMostArcs = 64;

  static bool fits(const FlowGraph& graph) {
    return graph.arcs() <= kMostArcs && graph.nodes() <= kMostArcs;
  }
  static std::size_t bytes(const FlowGraph&, int slots) { return sizeof(Slot) * slots; }

  SmallRisingFlows(const FlowGraph& graph, int slots) : slots_(slots) {
    // Arcs that start nearer the source get lower bits, so the search heads for it.
    const std::vector<int> distance = graph.distances_from_source();
    std::vector<int> arcs(graph.arcs());
    std::iota(arcs.begin(), arcs.end(), 0);
    std::stable_sort(arcs.begin(), arcs.end(), [&](int a, int b) {
      return distance[graph.tail(a)] < distance[graph.tail(b)];
    });
    std::array<std::uint8_t, kMostArcs> bit_of{};
    for (int bit = 0; bit < graph.arcs(); ++bit) bit_of[arcs[bit]] = bit;
    std::array<Arcs, kMostArcs> out_of{};
    std::array<Arcs, kMostArcs> into{};
    for (const int arc : arcs) {
      out_of[graph.tail(arc)] |= only(bit_of[arc]);
      into[graph.head(arc)] |= only(bit_of[arc]);
      if (graph.driver(arc) >= 0) driven_[graph.driver(arc)] |= only(bit_of[arc]);
    }
    for (const int arc : arcs) {
      const int tail = graph.tail(arc);
      into_tail_[bit_of[arc]] = into[tail];
      out_of_tail_[bit_of[arc]] = out_of[tail];
      out_of_head_[bit_of[arc]] = out_of[graph.head(arc)];
      reverse_[bit_of[arc]] = bit_of[arc ^ 1];
    }
    into_sink_ = into[graph.sink()];
    out_of_sink_ = out_of[graph.sink()];
    out_of_source_ = out_of[graph.source()];
  }

  void start(int slot, const std::vector<Capacity>& capacities) {
    Slot& flow = slots_[slot] = Slot{};
    flow.cut = into_sink_;
    for (std::size_t i = 0; i < capacities.size(); ++i) raise(slot, i, capacities[i]);
  }

  void copy(int from, int to) { slots_[to] = slots_[from]; }
  Capacity value(int slot) const { return slots_[slot].value; }
  bool crosses_cut(int slot, int component) const { return slots_[slot].cut & driven_[component]; }

  void raise(int slot, int component, Capacity by) {
    if (by == 0) return;
    Slot& flow = slots_[slot];
    const Arcs driven = driven_[component];
    flow.residual[lowest_bit(driven)] += static_cast<Amount>(by);
    if (const Arcs second = driven & (driven - 1)) {
      flow.residual[lowest_bit(second)] += static_cast<Amount>(by);
    }
    flow.open |= driven;
    if (!(flow.cut & driven)) return;
    while (const Amount pushed = push_one_path(flow, static_cast<Amount>(by))) {
      flow.value += pushed;
      if ((by -= pushed) == 0) return;
    }
  }

 private:
  using Arcs = std::uint64_t;

  struct Slot {
    Capacity value = 0;
    Arcs open = 0;  // with residual capacity
    Arcs cut = 0;
    std::array<Amount, kMostArcs> residual{};
  };

  static Arcs only(int bit) { return Arcs{1} << bit; }

  // Returns what it pushed. Where that is 0, it has set a new cut.
  Amount push_one_path(Slot& flow, Amount wanted) {
    Arcs tree = 0;  // for each node seen, its arc toward the sink
    Arcs entering = into_sink_;
    Arcs from_unseen = ~out_of_sink_;
    Arcs choices;
    while (!((choices = entering & from_unseen & flow.open) & out_of_source_)) {
      if (!choices) {
        flow.cut = entering & from_unseen;
        return 0;
      }
      const int arc = lowest_bit(choices);
      tree |= choices & -choices;
      entering |= into_tail_[arc];
      from_unseen &= ~out_of_tail_[arc];
    }
    Arcs path = 0;
    for (Arcs next = choices & -choices; next; next = tree & out_of_head_[lowest_bit(next)]) {
      path |= next;
      wanted = std::min(wanted, flow.residual[lowest_bit(next)]);
    }
    Arcs open = flow.open;
    for (; path; path &= path - 1) {
      const int arc = lowest_bit(path);
      flow.residual[reverse_[arc]] += wanted;
      const bool full = (flow.residual[arc] -= wanted) == 0;
      open = (open | only(reverse_[arc])) ^ Arcs { full } << arc;
    }
    flow.open = open;
    return wanted;
  }

  Arcs into_sink_;
  Arcs out_of_sink_;
  Arcs out_of_source_;
  std::array<Arcs, kMostArcs> into_tail_{};  // by arc, as are the next three
  std::array<Arcs, kMostArcs> out_of_tail_{};
  std::array<Arcs, kMostArcs> out_of_head_{};
  std::array<int, kMostArcs> reverse_{};
  std::array<Arcs, kMostArcs> driven_{};  // by component
  std::vector<Slot> slots_;
};

}  // namespace mfn
