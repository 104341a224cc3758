// The distinct states after some steps of a sweep, split by hash into shards.
#pragma once

#include <cstdint>
#include <vector>

#include "core/buffer.hpp"
#include "sweep/records.hpp"

namespace mfn {

// A shard belongs to one thread at a time, so merging takes no locks.
struct alignas(64) Shard {
  explicit Shard(Control& control) : records(control) {}

  Buffer<Word> records;
  std::size_t count = 0;
};

// States are numbered shard by shard.
class Layer {
 public:
  static constexpr int kMostShardBits = 6;

  explicit Layer(Control& control) {
    for (int i = 0; i < 1 << kMostShardBits; ++i) shards_.emplace_back(control);
  }

  // Layer 0.
  static Layer first(int words, Control& control) {
    Layer layer(control);
    layer.reset(words, 0);
    Word* record = layer.shard(0).records.reserve(words + 1);
    std::fill_n(record, words, 0);
    record[words] = as_word(1);
    layer.shard(0).count = 1;
    return layer;
  }

  // Empties the layer and keeps its memory.
  void reset(int words, int shard_bits) {
    for (int i = 0; i < shards(); ++i) shards_[i].count = 0;
    words_ = words;
    shard_bits_ = shard_bits;
  }

  void release() {
    for (Shard& shard : shards_) shard.records.release(), shard.count = 0;
  }

  void trim() {
    for (Shard& shard : shards_) shard.records.trim(shard.count * stride());
  }

  int words() const { return words_; }
  int stride() const { return words_ + 1; }
  int shards() const { return 1 << shard_bits_; }
  int shard_of(Word hash) const { return static_cast<int>(hash >> 1 >> (63 - shard_bits_)); }
  Shard& shard(int index) { return shards_[index]; }
  const Shard& shard(int index) const { return shards_[index]; }

  std::size_t size() const {
    std::size_t total = 0;
    for (int i = 0; i < shards(); ++i) total += shards_[i].count;
    return total;
  }

 private:
  int words_ = 1;
  int shard_bits_ = 0;
  std::vector<Shard> shards_;
};

}  // namespace mfn
