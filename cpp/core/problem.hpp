// The one model that every method solves.
//
// A problem has nodes 0..nodes-1, one source, one sink, and independent components, some of which
// may be risks that hit others. Each component takes an integer capacity from its distribution. F
// is the maximum flow from source to sink. Or it has two terminals or more, and F is the least
// maximum flow from one of them to another; the source and the sink are then on no edge. Or it has
// a rule, which defines F anew and in units of its own.
//
// Overflow: finite capacities add up to less than kUnlimited, so a flow or a residual capacity
// never passes 2 * kUnlimited. The caller validates; the kernel only asserts. With a rule that
// holds for F alone, and two states of a component may have the same capacity.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace mfn {

class Control;
class Rule;
struct Pricing;

using Capacity = std::int64_t;
inline constexpr Capacity kUnlimited = Capacity{1} << 61;

using Price = std::int64_t;  // a cost, a lead time or a length
using Wide = __int128;       // a price times a flow

struct State {
  Capacity capacity;
  double probability;
};

// States by rising capacity. Their probabilities add up to 1.
using Distribution = std::vector<State>;

enum class Kind : std::uint8_t {
  kLink,  // carries flow either way between tail and head
  kArc,   // carries flow from tail to head
  kNode,  // limits the flow through the node tail == head, which is never the source or the sink
};

struct Component {
  Kind kind;
  int tail;
  int head;
  int distribution;  // an index into Problem::distributions, which components share
};

// A risk is a component too: the limit of a node that is on no edge. It happens when its capacity
// is 0, and all that it hits then count as 0. Otherwise its capacity is never too small.
struct Risk {
  int component;
  std::vector<int> hits;
};

// Under a rule. Flow passes through the components of both, if they are limited.
struct Ends {
  int source;
  int sink;
};

struct Problem {
  int nodes = 0;
  int source = 0;
  int sink = 0;
  std::vector<Component> components;
  std::vector<Distribution> distributions;
  Capacity least_flow = 0;  // F with every component at its least capacity
  Capacity most_flow = 0;   // d_max; kUnlimited or more where the flow is unbounded
  std::vector<int> terminals = {};
  std::vector<Risk> risks = {};
  std::shared_ptr<const Rule> rule = {};
  std::vector<Capacity> levels = {};  // with a rule, the only ones wanted, rising; or else all are
  std::shared_ptr<const Pricing> pricing = {};  // in place of the rule, for the core of a sweep

  int size() const { return static_cast<int>(components.size()); }
  const Distribution& states(int component) const {
    return distributions[components[component].distribution];
  }
  std::vector<bool> terminal_flags(int count) const;  // for so many nodes
  // These three count what the risks hit.
  std::vector<Capacity> after_risks(std::vector<Capacity> capacities) const;
  std::vector<Capacity> least_capacities() const;
  std::vector<Capacity> most_capacities() const;

  // For each component, a number that it shares with just those that have an equal distribution.
  std::vector<int> number_distributions() const;

  // The same states, with capacities and flows above `top` brought down to it.
  Problem cut_off_at(Capacity top) const;

  // With a rule: the same problem, of which only these levels are wanted; with none, all are.
  Problem at_levels(std::vector<Capacity> wanted) const;
  // The greatest of the levels that a flow reaches, and at least the least flow.
  Capacity counted(Capacity flow) const;
  // The first of the levels above a flow. There must be one.
  Capacity level_above(Capacity flow) const;

  // Sets least_flow and most_flow from the rest. Only a rule can take long, and heeds the control.
  void find_flow_range(const Control& control);
  void find_flow_range();
};

}  // namespace mfn
