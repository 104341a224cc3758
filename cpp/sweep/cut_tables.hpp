// The shape of the cut tables at each step, and which of their cells can never matter.
//
// F is a minimum cut. A labelling puts each frontier node on the source side or the sink side; a
// limited node has a third label, for a cut through the node itself. A table T has a cell for each
// labelling: the cheapest cut of the components done so far. With G the same for those to come,
// F = min over labellings L of T(L) + G(L).
//
// With many terminals, a cut must have one on each side. The table is then repeated for each set of
// sides on which the nodes so far must have had a terminal. Where direction doesn't matter, the
// first terminal is held to the source side, and only the sink side needs asking.
#pragma once

#include <cstdint>
#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"
#include "sweep/frontier.hpp"

namespace mfn {

class CutTables {
 public:
  static constexpr std::size_t kMostCells = std::size_t{1} << 18;

  // A cell after a step is the least of `fan` cells before it, some plus the component's capacity.
  // The cell past the last of those stands for a labelling that can't be.
  struct Wiring {
    std::size_t fan;
    std::vector<std::uint32_t> inputs;  // by cell: twice the cell before, plus 1 if it is cut
  };

  // Whatever is to come, labelling `from` costs at most `margin` more there than `cell` does. So
  // T(cell) can be lowered to T(from) + margin without changing F, and more tables become equal.
  struct Clip {
    std::uint32_t cell;
    std::uint32_t from;
    Capacity margin;
  };

  // G with everything to come at its least capacity, and at its most.
  struct Future {
    std::vector<Capacity> least;
    std::vector<Capacity> most;
  };

  // Throws Stopped if a table would have more than kMostCells.
  CutTables(const Problem& problem, const std::vector<FrontierStep>& steps, Control& control);

  const std::vector<FrontierStep>& steps() const { return steps_; }
  const std::vector<int>& steps_at(int node) const { return steps_at_[node]; }
  std::size_t cells(int layer) const { return futures_[layer].most.size(); }
  const Future& future(int layer) const { return futures_[layer]; }
  int labels(int node) const { return limited_[node] ? 3 : 2; }
  void wire(int step, Wiring& wiring) const;
  void find_clips(int step, std::vector<Clip>& clips) const;  // for the tables after the step

 private:
  enum Side { kSourceSide, kThrough, kSinkSide, kAnySide };
  static constexpr int kSides = 3;

  Side side(int node, int label) const { return Side(limited_[node] ? label : 2 * label); }
  bool is_cut(int component, Side tail, Side head) const;
  bool may_become_cut(int component, int node, Side from, Side to, Side other_end) const;
  void require_terminals(int step, Wiring& wiring) const;
  std::size_t count_cells(const FrontierStep& step, bool with_leaving) const;
  void add_clips(int step, const std::vector<int>& frontier, std::size_t position, int from, int to,
                 std::vector<Clip>& clips) const;

  const Problem& problem_;
  const std::vector<FrontierStep>& steps_;
  std::vector<bool> limited_;
  std::vector<bool> is_terminal_;
  int side_sets_ = 1;
  int held_terminal_ = -1;
  std::vector<std::vector<int>> steps_at_;  // by node, the steps that touch it
  std::vector<Future> futures_;
  Booking booking_;
};

}  // namespace mfn
