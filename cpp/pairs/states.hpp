// What the states of a joint sweep mean. None of them says which nodes its terminals are.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "pairs/schedule.hpp"

namespace mfn::pairs {

// Which terminals have been picked among the nodes that left.
enum Stage { kNeither, kSource, kBoth, kStages };

// The first states of every layer are settled, and never change.
enum Verdict : std::uint32_t { kMissed, kMet, kOpen };

struct Move {
  Stage stage;        // of the child
  Capacity capacity;  // of the step's component
  bool picks;         // whether the node that leaves is the terminal that the stage gains
};

// A state is a key of some bytes. The sweep starts from one that is all zeros.
class States {
 public:
  virtual ~States() = default;

  // After so many steps.
  virtual std::size_t key_bytes(int layer) const = 0;

  // Comes before advance() on this step.
  virtual void prepare(int step) = 0;

  // Safe on many threads at once. The child's key counts only if the verdict is kOpen.
  virtual Verdict advance(const void* parent, Move move, void* child) const = 0;
};

// Tables of cheapest cuts, for steps that take a node's limit after its edges. Capacities are at
// most `top`, the demand, and only the nodes below `ports` are ever picked. A terminal's own limit
// doesn't count.
std::unique_ptr<States> make_cut_states(const Problem& network, int ports, Capacity top,
                                        const std::vector<Step>& steps, Control& control);

// Partitions of the frontier, where every capacity is 0 or the demand and no edge is one-way. The
// steps take a node's limit before its edges, so a terminal's own limit counts.
std::unique_ptr<States> make_partition_states(const Problem& network,
                                              const std::vector<Step>& steps);

}  // namespace mfn::pairs
