#include "priced/crossings.hpp"

#include <algorithm>
#include <numeric>

#include "priced/spread.hpp"

namespace mfn {
namespace {

constexpr std::size_t kMostRanks = 30'000;
constexpr std::size_t kMostCrossings = 20'000;  // that can end, in one layer

// A crossing's distinct prices to end, rising, as far as it can ever pay them.
using Endings = std::vector<Wide>;

std::vector<Endings> endings_before(const SpreadLayer& layer, const std::vector<Endings>& after,
                                    Pacer& pacer) {
  std::vector<Endings> before(layer.most_left.size());
  Endings shifted, merged;
  for (const SpreadMove& move : layer.moves) {
    shifted.clear(), merged.clear();
    for (const Wide ending : after[move.to]) {
      if (ending + move.price > layer.most_left[move.from]) break;
      shifted.push_back(ending + move.price);
    }
    if (shifted.empty()) continue;
    Endings& own = before[move.from];
    std::set_union(own.begin(), own.end(), shifted.begin(), shifted.end(),
                   std::back_inserter(merged));
    if (merged.size() > kMostRanks) throw Stopped(Obstacle::kWidth);
    own = merged;
    pacer.spend(50 + 10 * merged.size());
  }
  return before;
}

// Numbers those that can end, and gives the others -1.
std::vector<int> number_crossings(const std::vector<Endings>& endings, CrossingLayer& layer) {
  std::vector<int> numbers;
  for (const Endings& own : endings) {
    numbers.push_back(own.empty() ? -1 : static_cast<int>(layer.top_ranks.size()));
    if (!own.empty()) layer.top_ranks.push_back(static_cast<Rank>(own.size()));
  }
  if (layer.top_ranks.size() > kMostCrossings) throw Stopped(Obstacle::kWidth);
  return numbers;
}

std::vector<Rank> rungs_of(Wide price, const Endings& from, const Endings& to) {
  std::vector<Rank> rungs;
  auto own = from.begin();
  for (const Wide ending : to) {
    while (own != from.end() && *own < ending + price) ++own;
    if (own == from.end()) break;
    rungs.push_back(static_cast<Rank>(own - from.begin() + 1));
  }
  return rungs;
}

}  // namespace

std::vector<CrossingLayer> find_crossings(const Problem& core,
                                          const std::vector<FrontierStep>& steps, Effort& effort,
                                          Control& control) {
  Booking booking(control);
  std::vector<SpreadLayer> spread = spread_flow(core, steps, effort, booking, control);
  std::size_t bytes = booking.bytes();
  std::vector<CrossingLayer> layers(spread.size());
  std::vector<Endings> after(spread.back().most_left.size(), {0});
  std::vector<int> numbers_after = number_crossings(after, layers.back());
  Pacer pacer(control);
  for (std::size_t i = steps.size(); i-- > 0;) {
    std::vector<Endings> before = endings_before(spread[i], after, pacer);
    std::vector<int> numbers = number_crossings(before, layers[i]);
    layers[i].moves.resize(core.states(steps[i].component).size());
    for (const SpreadMove& move : spread[i].moves) {
      std::vector<Rank> rungs = rungs_of(move.price, before[move.from], after[move.to]);
      if (rungs.empty()) continue;
      effort.spend(150 + 20 * before[move.from].size());
      bytes += 2 * sizeof(Ladder) + sizeof(Rank) * rungs.size();
      layers[i].moves[move.state].push_back(
          {numbers[move.from], numbers_after[move.to], std::move(rungs)});
    }
    const std::vector<Rank>& tops = layers[i].top_ranks;
    booking.raise_to(bytes +
                     4 * sizeof(Wide) * std::accumulate(tops.begin(), tops.end(), std::size_t{0}));
    after = std::move(before), numbers_after = std::move(numbers);
  }
  return layers;
}

}  // namespace mfn
