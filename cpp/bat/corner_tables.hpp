// A set of distinct corner tables, each with the probability of the blocks that have it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>
#include <vector>

#include "core/control.hpp"
#include "core/hash.hpp"
#include "core/sums.hpp"

namespace mfn {

template <class Cell>
class CornerTables {
 public:
  // Holds tables of `cells` cells, as many as fit into `budget` bytes and at least one.
  CornerTables(std::size_t cells, std::size_t budget, Control& control)
      : cells_(cells),
        most_(std::max<std::size_t>(budget / bytes_per_table(), 1)),
        booking_(control) {
    grow();
  }

  std::size_t size() const { return masses_.size(); }
  bool full() const { return size() == most_; }
  const Cell* table(std::size_t index) const { return tables_.get() + index * cells_; }
  double mass(std::size_t index) const { return masses_[index].value(); }

  // Where to write a table before add().
  Cell* draft() { return tables_.get() + size() * cells_; }

  // Keeps the draft or merges it with its equal, and returns the index that it has.
  std::size_t add(double mass) {
    const auto hash = static_cast<std::uint32_t>(hash_bytes(draft(), cells_ * sizeof(Cell)));
    std::size_t at = hash;
    for (;; ++at) {
      const Slot slot = slots_[at &= slots_.size() - 1];
      if (slot.number == 0) break;
      if (slot.hash == hash && std::equal(draft(), draft() + cells_, table(slot.number - 1))) {
        masses_[slot.number - 1] += mass;
        return slot.number - 1;
      }
    }
    masses_.emplace_back() += mass;
    slots_[at] = {hash, static_cast<std::uint32_t>(size())};
    if (size() == room_ && !full()) grow();
    return size() - 1;
  }

  void clear() {
    masses_.clear();
    std::fill(slots_.begin(), slots_.end(), Slot{});
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = 0;  // the table's index plus 1, or 0 for a free slot
  };

  std::size_t bytes_per_table() const {
    return cells_ * sizeof(Cell) + sizeof(Sum) + 4 * sizeof(Slot);
  }

  void grow() {
    room_ = std::min(most_, std::max<std::size_t>(4 * room_, 4));
    booking_.raise_to(room_ * bytes_per_table() * 5 / 4);
    std::unique_ptr<Cell[]> tables(new Cell[room_ * cells_]);
    std::copy_n(tables_.get(), size() * cells_, tables.get());
    tables_ = std::move(tables);
    masses_.reserve(room_);

    std::size_t count = 8;
    while (count < 2 * room_) count *= 2;
    std::vector<Slot> slots(count);
    for (const Slot slot : slots_) {
      if (slot.number == 0) continue;
      std::size_t at = slot.hash;
      while (slots[at &= count - 1].number != 0) ++at;
      slots[at] = slot;
    }
    slots_ = std::move(slots);
  }

  const std::size_t cells_;
  const std::size_t most_;
  std::size_t room_ = 0;
  Booking booking_;
  std::unique_ptr<Cell[]> tables_;
  std::vector<Sum> masses_;
  std::vector<Slot> slots_;
};

}  // namespace mfn
