// Takes one layer of a sweep to the next.
//
// Parents are expanded in chunks, and each chunk's children are sorted by shard. Then each shard
// takes its children from the chunks in order. Chunks and shards depend only on the layer, so every
// sum is made in the same order at any thread count.
#pragma once

#include <cstdint>
#include <vector>

#include "core/buffer.hpp"
#include "sweep/layer.hpp"
#include "sweep/merger.hpp"
#include "sweep/model.hpp"

namespace mfn {

class Engine {
 public:
  // Where a transition leads: the child's index in its shard, above the bits of the shard's number.
  using Link = std::uint32_t;
  static constexpr Link kSameAsNextState = ~Link{0};

  Engine(Model& model, Control& control);

  // Takes the step from layer number `layer`, whose component has `radix` states. If `links` isn't
  // null, it gets a Link for each parent and state. Whatever this throws, `parents` is unchanged.
  void step(int layer, std::size_t radix, const Layer& parents, Layer& children, Link* links);

  // The share of the parents that the last step got through.
  double share_done() const { return share_done_; }
  void release();

 private:
  struct Chunk {
    const Word* parents;
    std::size_t count;
    std::size_t first;
  };

  struct alignas(64) Output {
    explicit Output(Control& control) : children(control) {}
    Buffer<Word> children;
    std::vector<std::uint32_t> starts;  // of each shard's children, then their end
  };

  void expand(const Chunk& chunk, std::size_t radix, ChildFormat format, const Layer& children,
              Output& output, int thread);
  void merge(int shard, std::size_t outputs, ChildFormat format, Link* links);

  Model& model_;
  Control& control_;
  std::vector<Chunk> chunks_;
  std::vector<Output> outputs_;   // for each chunk of a round
  std::vector<Output> unsorted_;  // for each thread
  std::vector<Merger> mergers_;   // for each shard
  double share_done_ = 0;
};

}  // namespace mfn
