// Blocks: all the vectors that differ only in the k fastest digits.
//
// A block's corner table holds F at its 2^k corners; bit i of a cell's index says that digit i is
// at its most. A cut either has component i in it, and grows with c_i, or doesn't, so
//
//   F(c_i) = min(F(least_i) + c_i - least_i, F(most_i)).
//
// With corners F(0) = 1 and F(4) = 3, for instance, the states 0..4 give 1, 2, 3, 3, 3. Folding a
// digit applies this to whole half tables. Equal tables merge after each fold, which is where the
// time is won.
#include <algorithm>
#include <deque>

#include "bat/corner_tables.hpp"
#include "bat/loops.hpp"
#include "core/cpu.hpp"
#include "core/sums.hpp"

namespace mfn {
namespace {

// For the tables of each width. It is fixed, because an early fold changes the order of additions.
constexpr std::size_t kTableBudget = std::size_t{8} << 20;

template <class Cell>
class BlockLoop {
 public:
  BlockLoop(const VectorRange& range, int block, Control& control)
      : range_(range), block_(block), control_(control), pacer_(control), sums_(top()) {
    for (int digits = 1; digits <= block; ++digits) {
      tables_.emplace_back(std::size_t{1} << digits, kTableBudget, control);
    }
  }

  Distribution run() {
    CornerTables<Cell>& blocks = tables(block_);
    count_vectors<Cell>(range_, block_, control_, [&](auto& flows, int slot, double probability) {
      flows.copy(slot, slot - 1);
      find_corners(flows, slot - 1, block_, blocks.draft());
      blocks.add(probability);
      if (blocks.full()) fold(block_);
    });
    for (int digits = block_; digits > 0; --digits) fold(digits);
    return sums_.distribution();
  }

 private:
  Capacity top() const { return range_.problem.most_flow; }
  CornerTables<Cell>& tables(int digits) { return tables_[digits - 1]; }

  // Fills in the corners of the `digits` fastest digits, using up the flow in `slot`.
  template <class Flows>
  void find_corners(Flows& flows, int slot, int digits, Cell* corners) {
    pacer_.spend(range_.graph.arcs());
    // Raising digits that are all off the minimum cut changes nothing.
    int flat = 0;
    while (flat < digits && !flows.crosses_cut(slot, range_.digits[flat].component)) ++flat;
    if (flat == digits) {
      std::fill_n(corners, std::size_t{1} << digits, static_cast<Cell>(flows.value(slot)));
      return;
    }
    const Digit& digit = range_.digits[digits - 1];
    if (digits == 1) {
      corners[0] = static_cast<Cell>(flows.value(slot));
    } else {
      flows.copy(slot, slot - 1);
      find_corners(flows, slot - 1, digits - 1, corners);
    }
    flows.raise(slot, digit.component, digit.rise(0, digit.radix() - 1));
    find_corners(flows, slot, digits - 1, corners + (std::size_t{1} << (digits - 1)));
  }

  // Folds the slowest digit out of the tables that have `digits` digits.
  void fold(int digits) {
    CornerTables<Cell>& from = tables(digits);
    for (std::size_t next = 0; next < from.size();) {
      if (digits == 1) {
        fold_into_sums(from.table(next), from.mass(next));
        ++next;
        continue;
      }
      int state = 0;
      while (next < from.size()) {
        vectorised([&] { fold_until_full(digits, next, state); });
        if (tables(digits - 1).full()) fold(digits - 1);
      }
    }
    from.clear();
  }

  // Goes on from the given table and state, and moves them along.
  void fold_until_full(int digits, std::size_t& next, int& state) {
    const CornerTables<Cell>& from = tables(digits);
    CornerTables<Cell>& to = tables(digits - 1);
    const Digit& digit = range_.digits[digits - 1];
    const std::size_t half = std::size_t{1} << (digits - 1);
    while (next < from.size() && !to.full()) {
      const Cell* __restrict least = from.table(next);
      const Cell* __restrict most = least + half;
      Cell* __restrict folded = to.draft();
      const auto rise = static_cast<Cell>(digit.rise(0, state));
      Cell short_of_most = 0;
      for (std::size_t i = 0; i < half; ++i) {
        const Cell cell = std::min(static_cast<Cell>(least[i] + rise), most[i]);
        folded[i] = cell;
        short_of_most |= static_cast<Cell>(cell ^ most[i]);
      }
      // Once the table has reached the upper half, the higher states all give it too.
      double probability = digit.probability(state++);
      while (short_of_most == 0 && state < digit.radix()) probability += digit.probability(state++);
      to.add(from.mass(next) * probability);
      if (state == digit.radix()) state = 0, ++next;
      pacer_.spend(half / 4 + 32);
    }
  }

  void fold_into_sums(const Cell* corners, double mass) {
    const Digit& digit = range_.digits[0];
    for (int state = 0; state < digit.radix(); ++state) {
      const Capacity flow = std::min<Capacity>(corners[0] + digit.rise(0, state), corners[1]);
      sums_.add(flow, mass * digit.probability(state));
    }
    pacer_.spend(8 * digit.radix());
  }

  const VectorRange& range_;
  const int block_;
  Control& control_;
  Pacer pacer_;
  LevelSums sums_;
  std::deque<CornerTables<Cell>> tables_;
};

}  // namespace

Distribution cover_by_blocks(const VectorRange& range, int block, Control& control) {
  return with_cell_type(range.problem.most_flow, [&](auto cell) {
    return BlockLoop<decltype(cell)>(range, block, control).run();
  });
}

}  // namespace mfn
