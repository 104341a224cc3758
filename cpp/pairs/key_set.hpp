// The distinct keys of one layer, numbered as they first come.
#pragma once

#include <algorithm>
#include <cstdint>

#include "core/buffer.hpp"

namespace mfn::pairs {

class KeySet {
 public:
  using Word = std::uint64_t;

  explicit KeySet(Control& control) : control_(&control), keys_(control), slots_(control) {}

  // Empties the set, for keys of so many words.
  void reset(std::size_t words, std::size_t expected) {
    words_ = words, size_ = 0;
    for (mask_ = 15; mask_ < 2 * expected;) mask_ += mask_ + 1;
    std::fill_n(slots_.reserve(mask_ + 1), mask_ + 1, Slot{});
  }

  std::size_t size() const { return size_; }
  const Word* key(std::size_t number) const { return keys_.data() + number * words_; }

  void prefetch(std::uint32_t hash) const { __builtin_prefetch(&slots_[hash & mask_]); }

  std::uint32_t number(const Word* wanted, std::uint32_t hash) {
    if (2 * size_ > mask_) grow();
    std::size_t at = hash & mask_;
    for (; slots_[at].place != 0; at = (at + 1) & mask_) {
      const Slot slot = slots_[at];
      if (slot.hash == hash && is_same(wanted, key(slot.place - 1))) return slot.place - 1;
    }
    std::copy_n(wanted, words_, keys_.reserve((size_ + 1) * words_) + size_ * words_);
    slots_[at] = {hash, static_cast<std::uint32_t>(++size_)};
    return slots_[at].place - 1;
  }

 private:
  static constexpr std::size_t kMostKeys = std::size_t{1} << 30;

  struct Slot {
    std::uint32_t hash;
    std::uint32_t place;  // the key's number plus 1, or 0 where the slot is empty
  };

  bool is_same(const Word* a, const Word* b) const {
    Word difference = 0;
    for (std::size_t i = 0; i < words_; ++i) difference |= a[i] ^ b[i];
    return difference == 0;
  }

  void grow() {
    if (size_ >= kMostKeys) throw OutOfMemory();
    const std::size_t mask = 2 * mask_ + 1;
    Buffer<Slot> slots(*control_);
    std::fill_n(slots.reserve(mask + 1), mask + 1, Slot{});
    for (std::size_t i = 0; i <= mask_; ++i) {
      if (slots_[i].place == 0) continue;
      std::size_t at = slots_[i].hash & mask;
      while (slots[at].place != 0) at = (at + 1) & mask;
      slots[at] = slots_[i];
    }
    slots_ = std::move(slots), mask_ = mask;
  }

  Control* control_;
  Buffer<Word> keys_;
  Buffer<Slot> slots_;
  std::size_t words_ = 1;
  std::size_t size_ = 0;
  std::size_t mask_ = 0;
};

}  // namespace mfn::pairs
