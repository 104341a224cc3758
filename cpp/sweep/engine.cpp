#include "sweep/engine.hpp"

#include <numeric>

#include "core/parallel.hpp"

namespace mfn {
namespace {

constexpr std::size_t kChunkBytes = std::size_t{256} << 10;  // of children
constexpr std::size_t kChunksPerThread = 8;                  // in one round
constexpr std::size_t kParentsPerBatch = 32;
constexpr double kNanosecondsPerShard = 5e4;

// Starting a team of threads can take milliseconds, which is more than a small sweep does.
constexpr double kWorkToStartThreads = 5e6;
constexpr double kSecondsToStartThreads = 0.015;

}  // namespace

Engine::Engine(Model& model, Control& control) : model_(model), control_(control) {
  for (int thread = 0; thread < control.threads(); ++thread) unsorted_.emplace_back(control);
  for (int shard = 0; shard < 1 << Layer::kMostShardBits; ++shard) mergers_.emplace_back(control);
}

void Engine::release() {
  outputs_.clear();
  for (Output& output : unsorted_) output.children.release();
  for (Merger& merger : mergers_) merger.release();
}

void Engine::step(int layer, std::size_t radix, const Layer& parents, Layer& children,
                  Link* links) {
  share_done_ = 0;
  model_.prepare(layer, parents.size());
  const ChildFormat format = {model_.key_words(layer + 1), links != nullptr};
  const std::size_t size = parents.size();

  // A small layer has one shard and one thread.
  int shard_bits = 0;
  const double work = size * model_.cost_per_state(layer);
  while (shard_bits < Layer::kMostShardBits && work > kNanosecondsPerShard * (2 << shard_bits)) {
    ++shard_bits;
  }
  children.reset(format.words, shard_bits);
  const bool threads_pay =
      work > kWorkToStartThreads || control_.elapsed() > kSecondsToStartThreads;
  const int threads = threads_pay && shard_bits > 0
                          ? threads_worth(work, std::min(control_.threads(), children.shards()))
                          : 1;
  for (int shard = 0; shard < children.shards(); ++shard) {
    mergers_[shard].start(children.shard(shard), format.words, size >> shard_bits);
  }
  if (links) std::fill_n(links, size * radix, kSameAsNextState);

  const std::size_t child_bytes = format.stride() * sizeof(Word);
  std::size_t chunk_size = kChunkBytes / (radix * child_bytes);
  if (chunk_size > kParentsPerBatch) chunk_size -= chunk_size % kParentsPerBatch;
  if (radix < kParentsPerBatch) chunk_size = std::max(chunk_size, kParentsPerBatch);
  chunk_size = std::max<std::size_t>(chunk_size, 1);
  chunks_.clear();
  for (std::size_t s = 0, first = 0; first < size; first += parents.shard(s++).count) {
    const Shard& shard = parents.shard(s);
    for (std::size_t at = 0; at < shard.count; at += chunk_size) {
      chunks_.push_back({&shard.records[at * parents.stride()],
                         std::min(chunk_size, shard.count - at), first + at});
    }
  }

  const std::size_t affordable = control_.memory() / (8 * chunk_size * radix * child_bytes);
  const std::size_t round = std::clamp<std::size_t>(affordable, 1, kChunksPerThread * threads);
  for (std::size_t done = 0; done < chunks_.size(); done += round) {
    const std::size_t count = std::min(round, chunks_.size() - done);
    while (outputs_.size() < count) outputs_.emplace_back(control_);
    control_.check();
    parallel_for(count, threads, [&](std::size_t i, int thread) {
      expand(chunks_[done + i], radix, format, children, outputs_[i], thread);
    });
    parallel_for(children.shards(), threads, [&](std::size_t shard, int) {
      if (shard > 0) control_.check();
      merge(static_cast<int>(shard), count, format, links);
      if (done + count == chunks_.size()) mergers_[shard].finish();
    });
    share_done_ = static_cast<double>(done + count) / chunks_.size();
  }
}

void Engine::expand(const Chunk& chunk, std::size_t radix, ChildFormat format,
                    const Layer& children, Output& output, int thread) {
  const std::size_t stride = format.stride();
  Output& first_stop = children.shards() == 1 ? output : unsorted_[thread];
  Word* const made = first_stop.children.reserve(chunk.count * radix * stride);
  const std::size_t count =
      model_.expand(chunk.parents, chunk.count, chunk.first, format, made, thread);
  if (children.shards() == 1) {
    output.starts = {0, static_cast<std::uint32_t>(count)};
    return;
  }

  std::uint32_t next[1 << Layer::kMostShardBits] = {};
  const auto shard_of = [&](std::size_t i) {
    return children.shard_of(made[i * stride + format.words + 1]);
  };
  for (std::size_t i = 0; i < count; ++i) ++next[shard_of(i)];
  output.starts.assign(children.shards() + 1, 0);
  std::partial_sum(next, next + children.shards(), output.starts.begin() + 1);
  std::copy_n(output.starts.begin(), children.shards(), next);
  Word* const sorted = output.children.reserve(count * stride);
  with_key_length(format.words + format.linked, [&](auto words) {
    for (std::size_t i = 0; i < count; ++i) {
      std::memcpy(sorted + next[shard_of(i)]++ * stride, made + i * stride,
                  (words + 2) * sizeof(Word));
    }
  });
}

void Engine::merge(int shard, std::size_t outputs, ChildFormat format, Link* links) {
  const int stride = format.stride();
  for (std::size_t i = 0; i < outputs; ++i) {
    const std::vector<std::uint32_t>& starts = outputs_[i].starts;
    const Word* children = outputs_[i].children.data() + std::size_t{starts[shard]} * stride;
    const std::size_t count = starts[shard + 1] - starts[shard];
    if (!links) {
      mergers_[shard].add(children, count, stride, [](const Word*, std::size_t) {});
      continue;
    }
    mergers_[shard].add(children, count, stride, [&](const Word* child, std::size_t index) {
      if (index + 1 >= kSameAsNextState >> Layer::kMostShardBits) throw OutOfMemory();
      links[child[stride - 1]] = static_cast<Link>(index << Layer::kMostShardBits | shard);
    });
  }
}

}  // namespace mfn
