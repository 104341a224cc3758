#include "sweep/pruning.hpp"

#include <algorithm>
#include <numeric>

#include "core/parallel.hpp"
#include "sweep/pace.hpp"

namespace mfn {
namespace {

constexpr std::size_t kBlock = 256;
constexpr double kNanosecondsPerState = 30;
constexpr int kMostShares = 16;
constexpr double kLeastShareToDrop = 0.2;

// A probability's exponent and first bits, which rise with it.
constexpr int kGrades = 1 << 14;
int grade(Word mass) {
  return static_cast<int>(mass >> 48);
}

}  // namespace

void Retired::make_shares(std::size_t count) {
  while (shares_.size() < count) shares_.emplace_back(problem_.most_flow);
}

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

bool Retired::exact() const {
  return std::all_of(shares_.begin(), shares_.end(), [](const Share& its) { return its.exact; });
}

Distribution Retired::joined(LevelSums Share::* side) const {
  if (shares_.size() == 1) return (shares_[0].*side).distribution();
  LevelSums all(problem_.most_flow);
  for (const Share& share : shares_) {
    for (const auto [flow, mass] : (share.*side).distribution()) all.add(flow, mass);
  }
  return all.distribution();
}

std::vector<std::size_t> Retired::count_by_grade(const Layer& layer, int threads) const {
  const int stride = layer.stride();
  std::vector<std::size_t> counts(std::size_t{1} * threads * kGrades);
  parallel_for(layer.shards(), threads, [&](std::size_t s, int thread) {
    const Shard& shard = layer.shard(s);
    std::size_t* const own = &counts[thread * kGrades];
    for (std::size_t i = 1; i <= shard.count; ++i) ++own[grade(shard.records[i * stride - 1])];
    control_.check();
  });
  for (std::size_t i = kGrades; i < counts.size(); ++i) counts[i % kGrades] += counts[i];
  counts.resize(kGrades);
  return counts;
}

void Retired::thin(int number, Shard& shard, int stride, Border border, Share& share, int thread) {
  const std::size_t count = std::exchange(shard.count, 0);
  const std::size_t block = std::clamp<std::size_t>(64 * kBlock / stride, 32, kBlock);
  std::vector<Word> dropped;
  double credit = 0.5;
  for (std::size_t i = 0; i < count; ++i) {
    const Word* record = &shard.records[i * stride];
    const int its_grade = grade(record[stride - 1]);
    if (its_grade > border.grade || (its_grade == border.grade && (credit += border.share) >= 1)) {
      credit -= its_grade == border.grade;
      std::memmove(&shard.records[shard.count++ * stride], record, stride * sizeof(Word));
    } else {
      dropped.insert(dropped.end(), record, record + stride);
    }
    if (dropped.size() == block * stride || (i + 1 == count && !dropped.empty())) {
      take(number, dropped.data(), dropped.size() / stride, stride, share, thread);
      dropped.clear();
    }
  }
}

void Retired::prune(int number, Layer& layer, std::size_t keep, double least_mass) {
  const std::size_t size = layer.size();
  if (size <= std::min(keep, Pace::kFewest)) return;
  const int stride = layer.stride();
  const int threads =
      threads_worth(kNanosecondsPerState * size, std::min(control_.threads(), layer.shards()));
  const std::vector<std::size_t> by_grade = count_by_grade(layer, threads);
  const std::size_t likely = std::accumulate(by_grade.begin() + grade(as_word(least_mass)),
                                             by_grade.end(), std::size_t{0});
  keep = std::min(keep, std::max(likely, Pace::kFewest));
  if (least_mass > 0 && keep > (1 - kLeastShareToDrop) * size) return;
  int border = kGrades - 1;
  for (; border > 0 && by_grade[border] <= keep; --border) keep -= by_grade[border];
  const double border_share = by_grade[border] ? 1.0 * keep / by_grade[border] : 0;

  // Shards are compacted in place, so one that fails half way has lost some of its states.
  intact_ = false;
  const int shares = std::min(layer.shards(), kMostShares);
  make_shares(shares);
  parallel_for(shares, threads, [&](std::size_t share, int thread) {
    for (int s = share; s < layer.shards() && !control_.should_stop(); s += shares) {
      thin(number, layer.shard(s), stride, {border, border_share}, shares_[share], thread);
    }
  });
  intact_ = true;
}

void Retired::take_all(int number, const Layer& layer, double seconds) {
  if (!intact_) throw OutOfMemory();
  const double deadline = control_.elapsed() + seconds;
  make_shares(1);
  Share& share = shares_[0];
  bool complete = true;
  for (int s = 0; s < layer.shards() && complete; ++s) {
    const Shard& shard = layer.shard(s);
    for (std::size_t at = 0; at < shard.count && (complete = control_.elapsed() < deadline);
         at += kBlock) {
      take(number, &shard.records[at * layer.stride()], std::min(kBlock, shard.count - at),
           layer.stride(), share, 0);
    }
  }
  if (complete) return;
  constexpr double kRoundingAllowance = 1e-14;
  Sum taken;
  for (const State& state : low()) taken += state.probability;
  const double rest = std::max(1 - taken.value(), 0.0) + kRoundingAllowance;
  share.low.add(problem_.least_flow, rest);
  share.high.add(problem_.most_flow, rest);
  share.exact = false;
}

}  // namespace mfn
