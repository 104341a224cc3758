#include "priced/dominance.hpp"

#include <algorithm>
#include <optional>

namespace mfn {
namespace {

constexpr double kMostWorkPerLayer = 4e6;
constexpr std::size_t kMostLaddersPerCrossing = 32;

Rank climb(const Ladder& ladder, Rank rank) {
  const std::vector<Rank>& rungs = ladder.rungs;
  return static_cast<Rank>(std::upper_bound(rungs.begin(), rungs.end(), rank) - rungs.begin());
}

// For each rank of each crossing, the greatest rank of every crossing that it dominates.
class Table {
 public:
  // At first each rank dominates itself alone.
  explicit Table(const std::vector<Rank>& top_ranks) : width_(top_ranks.size()) {
    std::size_t rows = 0;
    for (const Rank top : top_ranks) first_row_.push_back(rows), rows += top;
    cells_.resize(rows * width_);
    for (std::size_t crossing = 0; crossing < width_; ++crossing) {
      for (Rank rank = 1; rank <= top_ranks[crossing]; ++rank) row(crossing, rank)[crossing] = rank;
    }
  }

  Rank* row(std::size_t crossing, Rank rank) {
    return &cells_[(first_row_[crossing] + rank - 1) * width_];
  }

 private:
  std::size_t width_;
  std::vector<std::size_t> first_row_;
  std::vector<Rank> cells_;
};

double work_on(const CrossingLayer& layer, const CrossingLayer& next) {
  double ranks = 0, moves = 0, next_ranks = 0;
  for (const Rank top : layer.top_ranks) ranks += top;
  for (const Rank top : next.top_ranks) next_ranks += top;
  for (const std::vector<Ladder>& some : layer.moves) moves += some.size();
  return ranks * moves + std::max(ranks, next_ranks) * next.top_ranks.size();
}

Table table_before(const CrossingLayer& layer, Table& after, std::size_t width_after) {
  const std::size_t width = layer.top_ranks.size();
  Table before(layer.top_ranks);
  std::vector<Rank> reached(width_after);
  for (std::size_t crossing = 0; crossing < width; ++crossing) {
    std::vector<std::vector<const Ladder*>> own(layer.moves.size());
    for (std::size_t state = 0; state < own.size(); ++state) {
      for (const Ladder& move : layer.moves[state]) {
        if (move.from == static_cast<int>(crossing)) own[state].push_back(&move);
      }
    }
    for (Rank rank = 1; rank <= layer.top_ranks[crossing]; ++rank) {
      Rank* const dominated = before.row(crossing, rank);
      std::copy(layer.top_ranks.begin(), layer.top_ranks.end(), dominated);
      std::fill(reached.begin(), reached.end(), 0);
      for (std::size_t state = 0; state < own.size(); ++state) {
        for (const Ladder* move : own[state]) {
          const Rank child = climb(*move, rank);
          if (child == 0) continue;
          const Rank* const row = after.row(move->to, child);
          for (std::size_t i = 0; i < width_after; ++i) reached[i] = std::max(reached[i], row[i]);
        }
        for (const auto& [from, to, rungs] : layer.moves[state]) {
          if (reached[to] < rungs.size())
            dominated[from] = std::min<Rank>(dominated[from], rungs[reached[to]] - 1);
        }
      }
    }
  }
  return before;
}

std::vector<Ladder> ladders_of(Table& table, const std::vector<Rank>& top_ranks) {
  const int width = static_cast<int>(top_ranks.size());
  std::vector<Ladder> ladders;
  for (int from = 0; from < width; ++from) {
    for (int to = 0; to < width; ++to) {
      if (table.row(from, top_ranks[from])[to] == 0) continue;
      Ladder ladder = {from, to, {}};
      bool adds = from != to;
      for (Rank rank = 1; rank <= top_ranks[from]; ++rank) {
        ladder.rungs.resize(table.row(from, rank)[to], rank);
        adds |= ladder.rungs.size() > rank;
      }
      if (adds) ladders.push_back(std::move(ladder));
    }
  }
  return ladders;
}

}  // namespace

void find_dominance(std::vector<CrossingLayer>& layers, Control& control) {
  std::optional<Table> after;
  for (std::size_t i = layers.size() - 1; i-- > 1;) {
    control.check();
    CrossingLayer& layer = layers[i];
    const std::vector<Rank>& next_ranks = layers[i + 1].top_ranks;
    if (work_on(layer, layers[i + 1]) > kMostWorkPerLayer) {
      after.reset();
      continue;
    }
    if (!after) after.emplace(next_ranks);
    after = table_before(layer, *after, next_ranks.size());
    layer.dominance = ladders_of(*after, layer.top_ranks);
    if (layer.dominance.size() > kMostLaddersPerCrossing * layer.top_ranks.size())
      layer.dominance.clear();
  }
}

}  // namespace mfn
