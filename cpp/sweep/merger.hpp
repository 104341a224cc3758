// Adds children to one shard, merging the equal ones.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/buffer.hpp"
#include "core/cpu.hpp"
#include "core/sums.hpp"
#include "sweep/layer.hpp"

namespace mfn {

class alignas(64) Merger {
 public:
  explicit Merger(Control& control) : slots_(control) {}

  // `expected` is a guess at how many states the shard will get.
  void start(Shard& shard, int words, std::size_t expected) {
    shard_ = &shard;
    words_ = words;
    until_spill_ = kAddsPerSpill;
    spills_.clear();
    make_slots(expected);
  }

  // Calls note(child, index) with the index in the shard that each child gets.
  template <class Note>
  void add(const Word* children, std::size_t count, int stride, Note&& note) {
    with_key_length(words_, [&](auto words) {
      for (std::size_t done = 0; done < count; done += kBlock) {
        add_block(children + done * stride, std::min(kBlock, count - done), stride, words, note);
      }
    });
  }

  void finish() {
    std::stable_sort(spills_.begin(), spills_.end(),
                     [](const Spill& a, const Spill& b) { return a.index < b.index; });
    for (auto spill = spills_.begin(); spill != spills_.end();) {
      const std::size_t index = spill->index;
      Word& mass = shard_->records[index * (words_ + 1) + words_];
      Sum total;
      for (; spill != spills_.end() && spill->index == index; ++spill) total += spill->mass;
      mass = as_word(total.value() + as_mass(mass));
    }
  }

  void release() { slots_.release(); }

 private:
  // Children go through in blocks, so that the cache misses of a whole block overlap.
  static constexpr std::size_t kBlock = 48;

  // A state may have millions of children added to it, and a plain sum of those would lose digits.
  // Every so many additions, the state being added to has its sum set aside and starts again.
  static constexpr int kAddsPerSpill = 251;

  struct Spill {
    std::uint32_t index;
    double mass;
  };

  // A slot holds a state's index plus 1 in its low bits, and more of its hash in the rest.
  std::size_t home(Word hash) const { return hash >> (64 - Layer::kMostShardBits - bits_) & mask_; }
  std::uint32_t tag(Word hash) const { return static_cast<std::uint32_t>(hash >> 8 << bits_); }

  void make_slots(std::size_t states) {
    int bits = 4;
    while (std::size_t{1} << bits < 2 * states) ++bits;
    if (bits > 31) throw OutOfMemory();
    std::fill_n(slots_.reserve(std::size_t{1} << bits), std::size_t{1} << bits, 0);
    bits_ = bits;
    mask_ = (std::uint32_t{1} << bits) - 1;
  }

  template <class Length>
  void grow_slots(std::size_t states, Length words) {
    make_slots(states);
    Word hashes[kBlock];
    for (std::size_t done = 0; done < shard_->count; done += kBlock) {
      const std::size_t count = std::min(kBlock, shard_->count - done);
      for (std::size_t i = 0; i < count; ++i) {
        hashes[i] = hash_key(&shard_->records[(done + i) * (words + 1)], words);
        prefetch(&slots_[home(hashes[i])]);
      }
      for (std::size_t i = 0; i < count; ++i) {
        std::size_t at = home(hashes[i]);
        while (slots_[at] != 0) at = (at + 1) & mask_;
        slots_[at] = tag(hashes[i]) | static_cast<std::uint32_t>(done + i + 1);
      }
    }
  }

  template <class Length, class Note>
  void add_block(const Word* children, std::size_t count, int stride, Length words, Note& note) {
    std::size_t size = shard_->count;
    if (8 * (size + count) > 5 * (std::size_t{mask_} + 1)) grow_slots(size + count, words);
    Word* const records = shard_->records.reserve((size + count) * (words + 1));
    std::uint32_t* const slots = slots_.data();
    const std::uint32_t mask = mask_;

    std::uint32_t homes[kBlock], tags[kBlock];
    for (std::size_t i = 0; i < count; ++i) {
      const Word hash = children[i * stride + words + 1];
      homes[i] = static_cast<std::uint32_t>(home(hash)), tags[i] = tag(hash);
      prefetch(slots + homes[i]);
    }
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t number = slots[homes[i]] ^ tags[i];
      const Word* record = records + (number - 1 < mask ? number - 1 : 0) * std::size_t(words + 1);
      prefetch(record);
      prefetch(record + words);
    }
    for (std::size_t i = 0; i < count; ++i) {
      const Word* child = children + i * stride;
      for (std::uint32_t at = homes[i];; at = (at + 1) & mask) {
        const std::uint32_t slot = slots[at];
        if (slot == 0) {
          for (int w = 0; w <= words; ++w) records[size * (words + 1) + w] = child[w];
          note(child, size);
          slots[at] = tags[i] | static_cast<std::uint32_t>(++size);
          break;
        }
        if ((slot ^ tags[i]) > mask) continue;
        const std::uint32_t index = (slot & mask) - 1;
        Word* const record = records + index * std::size_t(words + 1);
        Word difference = 0;
        for (int w = 0; w < words; ++w) difference |= record[w] ^ child[w];
        if (difference != 0) continue;
        double mass = as_mass(record[words]) + as_mass(child[words]);
        if (--until_spill_ == 0) {
          until_spill_ = kAddsPerSpill;
          spills_.push_back({index, std::exchange(mass, 0)});
        }
        record[words] = as_word(mass);
        note(child, index);
        break;
      }
    }
    shard_->count = size;
  }

  Shard* shard_ = nullptr;
  int words_ = 1;
  Buffer<std::uint32_t> slots_;
  int bits_ = 0;
  std::uint32_t mask_ = 0;
  int until_spill_ = kAddsPerSpill;
  std::vector<Spill> spills_;
};

}  // namespace mfn
