// F as an expression of independent parts.
//
// Reduction turns a problem into terms. A leaf is a component; parts in series give a minimum;
// parts in parallel give a sum; and a core is a network that reduces no further, whose edges are
// terms, and which needs a sweep. Each term is used once, so a term's children are independent.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn {

// A network whose components hold, in place of a distribution's index, the index of a term.
struct Graph {
  int nodes = 0;
  int source = 0;
  int sink = 0;
  std::vector<Component> parts;
  std::vector<int> terminals = {};
};

struct Term {
  enum class Op { kZero, kLeaf, kMin, kSum, kCore };

  Op op = Op::kZero;
  int component = -1;         // of a leaf
  std::vector<int> children;  // two for a minimum or a sum; for a core, one for each part
  Graph core;
  std::vector<Risk> risks = {};                 // of a core, in terms; its last children are theirs
  std::shared_ptr<const Pricing> pricing = {};  // of the core that stands for a rule
};

// Children come before their parents, and the last term is F.
using Plan = std::vector<Term>;

enum class Depth {
  kLight,  // as kLocal, but parts in parallel stay apart where their sum has many states
  kLocal,  // series and parallel only, leaving at most one core
  kFull,   // also cut nodes, and parts that hang on two nodes
};

// The plan's value, cut off at `top`, has the same distribution as F cut off at `top`.
Plan reduce(const Problem& problem, Capacity top, Depth depth, Control& control);

}  // namespace mfn
