// A state has a cell for each way to put the frontier's nodes on the sides of a cut: the cheapest
// such cut of the components done, or the demand if that is less. The first node is the lowest
// digit of a cell's number.
#include <algorithm>

#include "pairs/states.hpp"

namespace mfn::pairs {
namespace {

constexpr std::size_t kMostCells = std::size_t{1} << 16;

enum Side { kSourceSide, kSinkSide, kThrough };  // only a limited node can be cut through

// A Cell holds twice the demand.
template <class Cell>
class CutStates : public States {
 public:
  CutStates(const Problem& network, int ports, Capacity top, const std::vector<Step>& steps,
            Control& control)
      : network_(network),
        ports_(ports),
        top_(static_cast<Cell>(top)),
        steps_(steps),
        sides_(network.nodes, 2),
        booking_(control) {
    for (const Component& part : network.components) {
      if (part.kind == Kind::kNode) sides_[part.tail] = 3;
    }
    std::size_t all_cells = 0;
    for (const Step& step : steps) {
      cells_.push_back(stride(step.nodes, step.width()) /
                       (step.leaves() ? sides_[step.node()] : 1));
      all_cells += cells_.back();
    }
    booking_.raise_to(2 * all_cells * sizeof(Cell));
    find_futures(control);
  }

  std::size_t key_bytes(int layer) const override { return cells_[layer] * sizeof(Cell); }

  void prepare(int index) override {
    index_ = index;
    const Step& step = steps_[index];
    if (step.leaves()) {
      leaving_stride_ = stride(step.nodes, step.tail);
    } else {
      cut_ = cells_that_cut(step);
    }
  }

  Verdict advance(const void* parent, Move move, void* child) const override {
    Cell* const table = static_cast<Cell*>(child);
    if (steps_[index_].leaves()) {
      leave(static_cast<const Cell*>(parent), move, table);
    } else {
      add(static_cast<const Cell*>(parent), static_cast<Cell>(move.capacity), table);
    }
    return move.stage == kNeither ? kOpen : judge(table, move.stage);
  }

 private:
  std::size_t stride(const std::vector<int>& nodes, int position) const {
    std::size_t cells = 1;
    for (int at = 0; at < position; ++at) {
      if ((cells *= sides_[nodes[at]]) > kMostCells) throw Stopped(Obstacle::kWidth);
    }
    return cells;
  }

  Cell plus(Cell a, Cell b) const { return std::min(static_cast<Cell>(a + b), top_); }
  Cell most_capacity(const Step& step) const {
    return static_cast<Cell>(network_.states(step.component).back().capacity);
  }

  // All ones where the step's component is in the cut.
  std::vector<Cell> cells_that_cut(const Step& step) const {
    const Component& part = network_.components[step.component];
    const std::size_t tail_stride = stride(step.nodes, step.tail);
    const std::size_t head_stride = stride(step.nodes, step.head);
    std::vector<Cell> cut(stride(step.nodes, step.width()));
    for (std::size_t cell = 0; cell < cut.size(); ++cell) {
      const int tail = cell / tail_stride % sides_[part.tail];
      const int head = cell / head_stride % sides_[part.head];
      const bool forward = tail == kSourceSide && head == kSinkSide;
      const bool backward = part.kind == Kind::kLink && tail == kSinkSide && head == kSourceSide;
      if (part.kind == Kind::kNode ? tail == kThrough : forward || backward)
        cut[cell] = static_cast<Cell>(~Cell{0});
    }
    return cut;
  }

  // The most that the components to come can add to each cell, whichever sink is still picked.
  void find_futures(const Control& control) {
    for (const Stage stage : {kSource, kBoth}) futures_[stage].assign(cells_.size(), {0});
    for (int index = static_cast<int>(steps_.size()) - 1; index >= 0; --index) {
      control.check();
      const Step& step = steps_[index];
      for (const Stage stage : {kSource, kBoth}) {
        const std::vector<Cell>& after = futures_[stage][index + 1];
        std::vector<Cell>& before = futures_[stage][index];
        before.assign(cells_[index], top_);
        if (!step.leaves()) {
          const std::vector<Cell> cut = cells_that_cut(step);
          for (std::size_t cell = 0; cell < after.size(); ++cell) {
            Cell& least = before[cell % before.size()];
            least = std::min(least, plus(after[cell], cut[cell] & most_capacity(step)));
          }
          continue;
        }
        const std::size_t low = stride(step.nodes, step.tail), sides = sides_[step.node()];
        for (std::size_t cell = 0; cell < before.size(); ++cell) {
          const std::size_t rest = cell / (low * sides) * low + cell % low;
          const bool may_be_sink = stage == kSource && step.node() < ports_;
          const Cell as_sink =
              cell / low % sides == kSinkSide ? futures_[kBoth][index + 1][rest] : top_;
          before[cell] = may_be_sink ? std::max(after[rest], as_sink) : after[rest];
        }
      }
    }
  }

  void add(const Cell* __restrict parent, Cell capacity, Cell* __restrict table) const {
    const std::size_t known = cells_[index_], cells = cells_[index_ + 1];
    const Cell* const cut = cut_.data();
    const Cell top = top_;
    for (std::size_t first = 0; first < cells; first += known) {
      for (std::size_t i = 0; i < known; ++i)
        table[first + i] =
            std::min(static_cast<Cell>(parent[i] + (cut[first + i] & capacity)), top);
    }
  }

  void leave(const Cell* __restrict parent, Move move, Cell* __restrict table) const {
    const std::size_t low = leaving_stride_, cells = cells_[index_ + 1];
    const std::size_t sides = sides_[steps_[index_].node()];
    // The least over three sides, which are one and the same for a terminal.
    const std::size_t a = move.picks && move.stage == kBoth ? kSinkSide * low : 0;
    const std::size_t b = move.picks ? a : low, c = move.picks ? a : (sides - 1) * low;
    for (std::size_t first = 0; first < cells; first += low, parent += sides * low) {
      for (std::size_t i = 0; i < low; ++i)
        table[first + i] = std::min(parent[a + i], std::min(parent[b + i], parent[c + i]));
    }
  }

  Verdict judge(const Cell* table, Stage stage) const {
    const std::size_t cells = cells_[index_ + 1];
    const Cell* const future = futures_[stage][index_ + 1].data();
    Cell least = top_, most = top_;
    for (std::size_t cell = 0; cell < cells; ++cell) {
      least = std::min(least, table[cell]);
      most = std::min(most, static_cast<Cell>(table[cell] + future[cell]));
    }
    return most < top_ ? kMissed : least == top_ ? kMet : kOpen;
  }

  const Problem& network_;
  const int ports_;
  const Cell top_;
  const std::vector<Step>& steps_;
  std::vector<int> sides_;                           // by node
  std::vector<std::size_t> cells_ = {1};             // by layer
  std::vector<std::vector<Cell>> futures_[kStages];  // by layer
  Booking booking_;

  int index_ = 0;  // of the step that is prepared
  std::size_t leaving_stride_ = 1;
  std::vector<Cell> cut_;
};

}  // namespace

std::unique_ptr<States> make_cut_states(const Problem& network, int ports, Capacity top,
                                        const std::vector<Step>& steps, Control& control) {
  if (top < 1 << 7)
    return std::make_unique<CutStates<std::uint8_t>>(network, ports, top, steps, control);
  if (top < 1 << 15)
    return std::make_unique<CutStates<std::uint16_t>>(network, ports, top, steps, control);
  return std::make_unique<CutStates<std::uint64_t>>(network, ports, top, steps, control);
}

}  // namespace mfn::pairs
