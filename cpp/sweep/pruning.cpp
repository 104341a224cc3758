#include "sweep/pruning.hpp"

#include <algorithm>
#include <deque>

#include "core/parallel.hpp"

namespace mfn {
namespace {

constexpr std::size_t kBlock = 256;

// A probability's exponent and first bits, which rise with it.
constexpr int kGrades = 1 << 14;
int grade(Word mass) {
  return static_cast<int>(mass >> 48);
}

}  // namespace

// What one shard retires.
struct Retired::Share {
  explicit Share(Capacity top) : low(top), high(top) {}
  LevelSums low;
  LevelSums high;
  bool exact = true;
};

void Retired::take(int number, const Word* records, std::size_t count, int stride, Share& share,
                   int thread) {
  FlowRange ranges[kBlock];
  model_.bound(number, records, count, ranges, thread);
  for (std::size_t i = 0; i < count; ++i) {
    const double mass = as_mass(records[(i + 1) * stride - 1]);
    share.low.add(ranges[i].least, mass);
    share.high.add(ranges[i].most, mass);
    share.exact &= ranges[i].least == ranges[i].most;
  }
}

void Retired::add(const Share& share) {
  for (const auto [flow, mass] : share.low.distribution()) low_.add(flow, mass), mass_ += mass;
  for (const auto [flow, mass] : share.high.distribution()) high_.add(flow, mass);
  exact_ &= share.exact;
}

void Retired::prune(int number, Layer& layer, std::size_t keep) {
  const int stride = layer.stride();
  std::vector<std::size_t> by_grade(kGrades);
  for (int s = 0; s < layer.shards(); ++s) {
    const Shard& shard = layer.shard(s);
    for (std::size_t i = 1; i <= shard.count; ++i) ++by_grade[grade(shard.records[i * stride - 1])];
    control_.check();
  }
  int border = kGrades - 1;
  for (; border > 0 && by_grade[border] <= keep; --border) keep -= by_grade[border];
  const double border_share = by_grade[border] ? 1.0 * keep / by_grade[border] : 0;

  // Shards are compacted in place, so one that fails half way has lost some of its states.
  intact_ = false;
  std::deque<Share> shares;
  for (int s = 0; s < layer.shards(); ++s) shares.emplace_back(problem_.most_flow);
  parallel_for(layer.shards(), control_.threads(), [&](std::size_t s, int thread) {
    if (control_.should_stop()) return;
    Shard& shard = layer.shard(s);
    const std::size_t count = std::exchange(shard.count, 0);
    const std::size_t block = std::clamp<std::size_t>(64 * kBlock / stride, 32, kBlock);
    std::vector<Word> dropped;
    double credit = 0.5;
    for (std::size_t i = 0; i < count; ++i) {
      const Word* record = &shard.records[i * stride];
      const int its_grade = grade(record[stride - 1]);
      if (its_grade > border || (its_grade == border && (credit += border_share) >= 1)) {
        credit -= its_grade == border;
        std::memmove(&shard.records[shard.count++ * stride], record, stride * sizeof(Word));
      } else {
        dropped.insert(dropped.end(), record, record + stride);
      }
      if (dropped.size() == block * stride || (i + 1 == count && !dropped.empty())) {
        take(number, dropped.data(), dropped.size() / stride, stride, shares[s], thread);
        dropped.clear();
      }
    }
  });
  for (const Share& share : shares) add(share);
  intact_ = true;
}

void Retired::take_all(int number, const Layer& layer, double seconds) {
  if (!intact_) throw OutOfMemory();
  const double deadline = control_.elapsed() + seconds;
  Share share(problem_.most_flow);
  bool complete = true;
  for (int s = 0; s < layer.shards() && complete; ++s) {
    const Shard& shard = layer.shard(s);
    for (std::size_t at = 0; at < shard.count && (complete = control_.elapsed() < deadline);
         at += kBlock) {
      take(number, &shard.records[at * layer.stride()], std::min(kBlock, shard.count - at),
           layer.stride(), share, 0);
    }
  }
  add(share);
  if (complete) return;
  constexpr double kRoundingAllowance = 1e-14;
  const double rest = std::max(1 - mass_.value(), 0.0) + kRoundingAllowance;
  low_.add(problem_.least_flow, rest);
  high_.add(problem_.most_flow, rest);
  exact_ = false;
}

}  // namespace mfn
