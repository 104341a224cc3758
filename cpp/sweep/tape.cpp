#include "sweep/tape.hpp"

#include "core/parallel.hpp"

namespace mfn {

Engine::Link* Tape::begin_step(const Layer& parents, int component, std::size_t radix) {
  steps_.push_back(
      {component, parents.size(), Buffer<double>(control_), Buffer<Engine::Link>(control_), {}});
  Step& step = steps_.back();
  double* mass = step.masses.reserve(step.parents);
  for (int s = 0; s < parents.shards(); ++s) {
    const Shard& shard = parents.shard(s);
    for (std::size_t i = 1; i <= shard.count; ++i)
      *mass++ = as_mass(shard.records[i * parents.stride() - 1]);
  }
  return step.links.reserve(step.parents * radix);
}

void Tape::end_step(const Layer& children) {
  std::size_t first = 0;
  for (int s = 0; s < children.shards(); first += children.shard(s++).count) {
    steps_.back().first_child.push_back(first);
  }
}

std::vector<std::vector<Chances>> Tape::rewind(const Problem& problem,
                                               const std::vector<Chances>& at_end) {
  constexpr std::size_t kChunk = 4096;
  constexpr Engine::Link kShardMask = (1 << Layer::kMostShardBits) - 1;
  std::vector<std::vector<Chances>> given(problem.size());
  Buffer<Chances> after(control_), before(control_);
  std::copy(at_end.begin(), at_end.end(), after.reserve(at_end.size()));
  for (; !steps_.empty(); steps_.pop_back()) {
    const Step& step = steps_.back();
    const Distribution& states = problem.states(step.component);
    const std::size_t radix = states.size(), chunks = (step.parents + kChunk - 1) / kChunk;
    before.reserve(step.parents);
    std::vector<std::vector<Chances>> by_chunk(chunks);
    parallel_for(chunks, control_.threads(), [&](std::size_t chunk, int) {
      control_.check();
      std::vector<Chances> sums(radix);
      for (std::size_t i = chunk * kChunk; i < std::min((chunk + 1) * kChunk, step.parents); ++i) {
        Chances total;
        Engine::Link link = 0;
        for (std::size_t state = radix; state-- > 0;) {
          const Engine::Link own = step.links[i * radix + state];
          link = own == Engine::kSameAsNextState ? link : own;
          const Chances child =
              after[step.first_child[link & kShardMask] + (link >> Layer::kMostShardBits)];
          total.add(states[state].probability, child);
          sums[state].add(step.masses[i], child);
        }
        before[i] = total;
      }
      by_chunk[chunk] = std::move(sums);
    });
    given[step.component].resize(radix);
    for (const std::vector<Chances>& sums : by_chunk) {
      for (std::size_t state = 0; state < radix; ++state)
        given[step.component][state].add(1, sums[state]);
    }
    std::swap(before, after);
  }
  return given;
}

}  // namespace mfn
