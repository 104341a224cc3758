// Many states side by side.
//
// A model works on a batch of states at once: one vector register holds the same cell of 32 states
// (fewer, for wide cells). Any rule about cells is then a plain vector instruction, whatever the
// table's shape. This file moves batches between that form and packed keys.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "core/buffer.hpp"
#include "core/cpu.hpp"
#include "core/problem.hpp"
#include "sweep/records.hpp"

namespace mfn {

template <class Cell>
class Lanes {
 public:
  static constexpr int kBytes = 32;
  static constexpr int kCount = kBytes / sizeof(Cell);
  static constexpr int kRowsPerWord = sizeof(Word) / sizeof(Cell);

  // Typedefs, since GCC drops these attributes from a dependent alias.
  typedef Cell Row __attribute__((vector_size(kBytes), aligned(8), may_alias));
  typedef Word Words __attribute__((vector_size(kBytes), aligned(8), may_alias));
  typedef Word AnyWord __attribute__((may_alias));

  // By way of a word, since GCC fills a row of bytes one by one in code that it inlines into AVX2.
  static Word pattern(Capacity value) { return value * (~Word{0} / static_cast<Cell>(~Cell{0})); }
  static Row spread(Word pattern) { return Row(Words{pattern, pattern, pattern, pattern}); }
  static Row splat(Capacity value) { return spread(pattern(value)); }
  static Row min(Row a, Row b) { return a < b ? a : b; }
  static Row max(Row a, Row b) { return a < b ? b : a; }

  // Working rows for one thread.
  class Scratch {
   public:
    explicit Scratch(Control& control) : words_(control) {}
    Row* rows(std::size_t count) {
      const auto address =
          reinterpret_cast<std::uintptr_t>(words_.reserve((count + 1) * kBytes / 8));
      return reinterpret_cast<Row*>((address + kBytes - 1) / kBytes * kBytes);
    }

   private:
    Buffer<Word> words_;
  };

  // How some cells, each up to `top`, are packed into a key.
  class Packing {
   public:
    Packing(std::size_t cells, Capacity top) : cells_(cells) {
      while (top >> bits_) ++bits_;
      cells_per_row_ = 8 * sizeof(Cell) / bits_;
      const std::size_t cells_per_word = cells_per_row_ * kRowsPerWord;
      words_ = static_cast<int>((cells + cells_per_word - 1) / cells_per_word);
    }

    int words() const { return words_; }
    std::size_t rows() const { return std::size_t{1} * words_ * kRowsPerWord; }

    // `cell(i)` gives the row of cell i. Afterwards word w of record i's key is word
    // w * kCount + i of `keys`.
    template <class CellAt>
    void pack(CellAt&& cell, Row* keys) const {
      const int bits = bits_;
      const std::size_t count = cells_, per_row = cells_per_row_;
      for (std::size_t first = 0; first < count; first += per_row * kRowsPerWord) {
        Words rows[kRowsPerWord] = {};
        for (std::size_t i = 0, next = first; i < per_row && next < count; ++i) {
          for (int k = 0; k < kRowsPerWord && next < count; ++k) {
            rows[k] |= Words(cell(next++)) << (i * bits);
          }
        }
        transpose(rows);
        for (const Words& row : rows) *keys++ = Row(row);
      }
    }

    // Unpacks up to kCount records. The last one fills the lanes left over.
    void unpack(const Word* records, std::size_t count, Row* cells) const {
      const Row mask = splat((Capacity{1} << bits_) - 1);
      const int bits = bits_;
      const std::size_t stride = words_ + 1, total = cells_, per_row = cells_per_row_;
      for (std::size_t w = 0, next = 0; w + 1 < stride; ++w) {
        Words rows[kRowsPerWord];
        const auto word = [&](std::size_t i) {
          return records[std::min(i, count - 1) * stride + w];
        };
        for (int k = 0; k < kRowsPerWord; ++k) {
          rows[k] = Words{word(4 * k), word(4 * k + 1), word(4 * k + 2), word(4 * k + 3)};
        }
        transpose(rows);
        for (std::size_t i = 0; i < per_row && next < total; ++i) {
          for (int k = 0; k < kRowsPerWord && next < total; ++k) {
            cells[next++] = Row(rows[k] >> (i * bits)) & mask;
          }
        }
      }
    }

   private:
    std::size_t cells_;
    int bits_ = 1;
    int cells_per_row_;
    int words_;
  };

  // Record i of a batch is in this lane of its rows of cells.
  static constexpr int lane_of(int record) { return record % 4 * kRowsPerWord + record / 4; }

  // Writes a batch's children. `child_cells(state)` returns the `cell` function of pack() for a
  // component state. `keys` has room for twice packing.rows(). Returns where the next child goes.
  template <class ChildCells>
  static Word* write_children(const Word* parents, int parent_words, std::size_t count,
                              std::size_t first, const Distribution& states, const Packing& packing,
                              ChildFormat format, Row* keys, Word* out, ChildCells&& child_cells) {
    const std::uint64_t in_use = (std::uint64_t{1} << count) - 1;
    const std::size_t radix = states.size();
    Row* pending = keys;
    Row* current = keys + packing.rows();
    double chance[kCount] = {};  // of the states that gave the pending child
    for (std::size_t state = 0; state <= radix; ++state) {
      std::uint64_t changed = in_use;
      if (state < radix) {
        packing.pack(child_cells(states[state]), current);
        changed = state == 0 ? 0 : in_use & differing(pending, current, packing.words());
      }
      with_key_length(format.words, [&](auto words) {
        for (; changed; changed &= changed - 1) {
          const int i = lowest_bit(changed);
          const AnyWord* key = reinterpret_cast<const AnyWord*>(pending) + i;
          for (int w = 0; w < words; ++w) out[w] = key[w * kCount];
          out[words] = as_word(as_mass(parents[i * (parent_words + 1) + parent_words]) * chance[i]);
          out[words + 1] = hash_key(out, words);
          if (format.linked) out[words + 2] = (first + i) * radix + state - 1;
          out += format.stride();
          chance[i] = 0;
        }
      });
      if (state == radix) break;
      for (double& total : chance) total += states[state].probability;
      std::swap(pending, current);
    }
    return out;
  }

 private:
  // Within each 64-bit column, swaps cell j of row k with cell k of row j. It is its own inverse.
  static void transpose(Words* rows) { swap_blocks<kRowsPerWord / 2>(rows); }

  template <int kSpan>
  static void swap_blocks([[maybe_unused]] Words* rows) {
    if constexpr (kSpan > 0) {
      constexpr int kShift = 8 * sizeof(Cell) * kSpan;
      constexpr Word kLowBlocks = ~Word{0} / ((Word{1} << kShift) + 1);
      for (int pair = 0; pair < kRowsPerWord / 2; ++pair) {
        const int k = pair / kSpan * 2 * kSpan + pair % kSpan;
        const Words moved = ((rows[k] >> kShift) ^ rows[k + kSpan]) & kLowBlocks;
        rows[k + kSpan] ^= moved;
        rows[k] ^= moved << kShift;
      }
      swap_blocks<kSpan / 2>(rows);
    }
  }

  // A bit for each record whose two keys differ.
  static std::uint64_t differing(const Row* a, const Row* b, int words) {
    Words bits = {};
    for (int k = 0; k < kRowsPerWord; ++k) {
      Row difference = {};
      for (int w = 0; w < words; ++w)
        difference |= a[w * kRowsPerWord + k] ^ b[w * kRowsPerWord + k];
      bits |= Words(Words(difference) != 0) & (Words{1, 2, 4, 8} << (4 * k));
    }
    return bits[0] | bits[1] | bits[2] | bits[3];
  }
};

}  // namespace mfn
