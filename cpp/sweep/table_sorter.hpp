// Turns cut tables that a symmetry of what is to come makes alike into one and the same table.
//
// Twins are sorted by their cells, as a sorting network would sort numbers. Where they tie, two
// alike tables may stay apart, which costs time and never the answer.
#pragma once

#include <utility>
#include <vector>

#include "sweep/cut_tables.hpp"
#include "sweep/lanes.hpp"
#include "sweep/symmetry.hpp"

namespace mfn {

template <class Cell>
class TableSorter {
  using L = Lanes<Cell>;
  using Row = typename L::Row;

 public:
  bool is_idle() const { return exchanges_.empty() && !mirrored_; }
  std::size_t work() const { return pairs_.size() + mirrored_ * cells_; }

  // For the tables after the step.
  void prepare(const CutTables& tables, const Symmetries& symmetries, int step,
               const std::vector<int>& frontier) {
    cells_ = tables.cells(step + 1);
    mirrored_ = symmetries.mirrored(step) && !frontier.empty();
    strides_.assign(1, 1);
    for (const int node : frontier) strides_.push_back(strides_.back() * tables.labels(node));
    pairs_.clear(), exchanges_.clear();
    for (const std::vector<int>& twins : symmetries.twins(step)) {
      for (std::size_t last = 1; last < twins.size(); ++last) {
        for (std::size_t i = last; i > 0; --i) add_exchange(twins[i - 1], twins[i]);
      }
    }
  }

  void sort(Row* table) const {
    if (mirrored_) mirror(table);
    const Pair* first = pairs_.data();
    for (const std::size_t count : exchanges_) {
      auto wanted = Row{} != Row{};
      for (const Pair* pair = first; pair != first + count; ++pair) {
        const Row a = table[pair->first], b = table[pair->second];
        wanted = (a > b) | ((a == b) & wanted);
      }
      for (const Pair* end = first + count; first != end; ++first)
        exchange_if(wanted, table[first->first], table[first->second]);
    }
  }

 private:
  using Pair = std::pair<std::uint32_t, std::uint32_t>;

  template <class Mask>
  static void exchange_if(Mask wanted, Row& a, Row& b) {
    const Row difference = (a ^ b) & Row(wanted);
    a ^= difference, b ^= difference;
  }

  std::size_t labels(int position) const { return strides_[position + 1] / strides_[position]; }

  // The pairs of cells that change places with two twins. The last pair that differs decides. So
  // those come last that have all other nodes on one side, since they don't depend on their order.
  void add_exchange(int a, int b) {
    if (labels(a) != labels(b)) return;
    const std::size_t first = pairs_.size(), labellings = strides_.back();
    std::vector<Pair> deciding;
    for (std::size_t cell = cells_; cell-- > 0;) {
      const std::size_t of_a = cell / strides_[a] % labels(a),
                        of_b = cell / strides_[b] % labels(b);
      if (of_a <= of_b) continue;
      const std::size_t others = cell % labellings - of_a * strides_[a] - of_b * strides_[b];
      const bool on_one_side =
          others == 0 || others + (labels(a) - 1) * (strides_[a] + strides_[b]) == labellings - 1;
      const Pair pair(cell, cell + (of_a - of_b) * (strides_[b] - strides_[a]));
      (on_one_side ? deciding : pairs_).push_back(pair);
    }
    pairs_.insert(pairs_.end(), deciding.begin(), deciding.end());
    exchanges_.push_back(pairs_.size() - first);
  }

  // Exchanging the source and the sink reverses a table. What decides doesn't depend on the order
  // of the nodes: the cell with all on one side, and then the sum of those with all but one.
  void mirror(Row* table) const {
    const std::size_t last = cells_ - 1;
    Row near_first = {}, near_last = {};
    for (std::size_t at = 0; at + 1 < strides_.size(); ++at)
      near_first += table[strides_[at]], near_last += table[last - strides_[at]];
    const auto wanted =
        (table[0] > table[last]) | ((table[0] == table[last]) & (near_first > near_last));
    for (std::size_t cell = 0; cell < last - cell; ++cell)
      exchange_if(wanted, table[cell], table[last - cell]);
  }

  std::size_t cells_ = 0;
  bool mirrored_ = false;
  std::vector<std::size_t> strides_;    // by position, and then the number of labellings
  std::vector<Pair> pairs_;             // of all the exchanges
  std::vector<std::size_t> exchanges_;  // how many pairs each has
};

}  // namespace mfn
