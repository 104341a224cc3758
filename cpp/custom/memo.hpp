// The value of each vector that was called, under 128 bits of hash, so that a long vector takes no
// more room than a short one. Among a billion vectors, two share them with a chance of 1e-21.
#pragma once

#include <optional>
#include <utility>

#include "core/hash.hpp"
#include "custom/function.hpp"

namespace mfn::custom {

class Memo {
 public:
  using Key = std::pair<std::uint64_t, std::uint64_t>;

  static Key key_of(const Rungs& rungs) {
    Key key;
    for (std::uint64_t i = 0; i < rungs.size(); ++i) {
      const std::uint64_t own = scramble((i + 1) << 32 | static_cast<std::uint32_t>(rungs[i]));
      key.first += own, key.second += scramble(own);
    }
    return key;
  }

  std::optional<Capacity> find(const Key& key) const {
    const Capacity value = slots_[place_of(key)].value;
    return value == kEmpty ? std::nullopt : std::optional(value);
  }

  // A new key. Nothing happens if the table is full, and more than `room` bytes from growing.
  void add(const Key& key, Capacity value, std::size_t room) {
    if (4 * size_ >= 3 * slots_.size()) {
      if (2 * bytes() > room) return;
      for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (slot.value != kEmpty) slots_[place_of(slot.key)] = slot;
      }
    }
    slots_[place_of(key)] = {key, value};
    ++size_;
  }

 private:
  static constexpr Capacity kEmpty = -1;

  struct Slot {
    Key key;
    Capacity value = kEmpty;
  };

  std::size_t bytes() const { return slots_.size() * sizeof(Slot); }

  std::size_t place_of(const Key& key) const {
    std::size_t at = key.first;
    while (slots_[at &= slots_.size() - 1].value != kEmpty && slots_[at].key != key) ++at;
    return at;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::size_t size_ = 0;
};

}  // namespace mfn::custom
