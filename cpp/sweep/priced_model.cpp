// The sweep for one level under a budget, a deadline or a length.
//
// A state has the best rank that the components done allow each crossing (priced/crossings.hpp).
// A step climbs the ladders of the moves that the component's state has room for, and then those of
// dominance. A ladder's rungs mostly follow one another, so it is climbed a run at a time.
#include <algorithm>

#include "priced/dominance.hpp"
#include "sweep/lanes.hpp"
#include "sweep/model.hpp"

namespace mfn {
namespace {

// Where a layer's ranks lie in cells, each in as few bits as it needs.
struct Layout {
  struct Field {
    int cell;
    int shift;
    int bits;
  };

  Layout(const std::vector<Rank>& top_ranks, int cell_bits) : fields(top_ranks.size()) {
    std::vector<std::vector<int>> by_room(cell_bits + 1);  // the cells with so many bits free
    for (int bits = cell_bits; bits > 0; --bits) {
      for (std::size_t i = 0; i < fields.size(); ++i) {
        if (top_ranks[i] >> (bits - 1) != 1) continue;
        int room = bits;
        while (room < cell_bits && by_room[room].empty()) ++room;
        if (room == cell_bits) by_room[room].push_back(cells++);
        fields[i] = {by_room[room].back(), cell_bits - room, bits};
        by_room[room].pop_back();
        by_room[room - bits].push_back(fields[i].cell);
      }
    }
    cells = std::max(cells, 1);
  }

  std::vector<Field> fields;  // by crossing
  int cells = 0;
};

template <class Cell>
class PricedModel : public Model {
  using L = Lanes<Cell>;
  using Row = typename L::Row;
  using Words = typename L::Words;

 public:
  PricedModel(const Problem& problem, std::vector<FrontierStep> steps,
              std::vector<CrossingLayer> layers, Control& control)
      : Model(std::move(steps)), problem_(problem), layers_(std::move(layers)) {
    for (const CrossingLayer& layer : layers_)
      layouts_.emplace_back(layer.top_ranks, 8 * sizeof(Cell));
    for (int thread = 0; thread < control.threads(); ++thread) scratch_.emplace_back(control);
  }

  int key_words(int layer) const override { return packing(layer).words(); }

  double cost_per_state(int layer) const override {
    const CrossingLayer& next = layers_[layer + 1];
    const double climbs = next.top_ranks.size() + next.dominance.size();
    const double each = 15 + 3.0 * key_words(layer + 1) + 0.08 * sizeof(Cell) * climbs;
    return 10 + layers_[layer].moves.size() * each;
  }

  void prepare(int layer, std::size_t) override {
    layer_ = layer;
    runs_.clear(), tables_.clear(), moves_.clear();
    for (const std::vector<Ladder>& some : layers_[layer].moves)
      moves_.push_back(climbs_of(some, layers_[layer].top_ranks));
    dominance_ = climbs_of(layers_[layer + 1].dominance, layers_[layer + 1].top_ranks);
  }

  std::size_t expand(const Word* parents, std::size_t count, std::size_t first, ChildFormat format,
                     Word* children, int thread) override {
    const Layout &old = layouts_[layer_], &own = layouts_[layer_ + 1];
    const typename L::Packing before = packing(layer_), after = packing(layer_ + 1);
    const std::size_t cell_count = std::max(old.cells, own.cells);
    Row* const cells = scratch_[thread].rows(cell_count + old.fields.size() + own.fields.size() +
                                             2 * after.rows());
    Row* const parent = cells + cell_count;
    Row* const child = parent + old.fields.size();
    Row* const keys = child + own.fields.size();
    const Distribution& states = problem_.states(steps()[layer_].component);
    Word* out = children;
    vectorised([&] {
      for (std::size_t done = 0; done < count; done += L::kCount) {
        const std::size_t batch = std::min<std::size_t>(L::kCount, count - done);
        const Word* records = parents + done * (before.words() + 1);
        before.unpack(records, batch, cells);
        read_ranks(cells, parent);
        std::fill_n(child, own.fields.size(), Row{});
        out = L::write_children(records, before.words(), batch, first + done, states, after, format,
                                keys, out, [&](const State& state) {
                                  const std::size_t number = &state - states.data();
                                  if (number == 0 || !moves_[number].empty()) {
                                    climb(moves_[number], parent, child);
                                    climb(dominance_, child, child);
                                    write_ranks(child, cells);
                                  }
                                  return [cells](std::size_t i) { return cells[i]; };
                                });
      }
    });
    return (out - children) / format.stride();
  }

  void bound(int layer, const Word* records, std::size_t count, FlowRange* ranges, int) override {
    const int words = key_words(layer);
    const bool is_last = layer == static_cast<int>(steps().size());
    for (std::size_t i = 0; i < count; ++i, records += words + 1) {
      const bool can_end =
          layer == 0 || std::any_of(records, records + words, [](Word word) { return word != 0; });
      const Capacity most = can_end ? problem_.most_flow : 0;
      ranges[i] = {is_last ? most : 0, most};
    }
  }

 private:
  static constexpr std::size_t kMostRuns = 20;  // past that, each lane looks its rank up

  // Rungs that follow one another, as patterns: the rank before the first, and the last.
  struct Run {
    Word below;
    Word last;
  };

  struct Climb {
    int from;
    int to;
    int runs;           // 0 for a table
    std::size_t first;  // of its runs, or of its table
  };

  typename L::Packing packing(int layer) const {
    return typename L::Packing(layouts_[layer].cells, static_cast<Cell>(~Cell{0}));
  }

  std::vector<Climb> climbs_of(const std::vector<Ladder>& ladders, const std::vector<Rank>& tops) {
    std::vector<Climb> climbs;
    for (const auto& [from, to, rungs] : ladders) {
      const std::size_t first = runs_.size();
      for (std::size_t i = 0; i < rungs.size(); ++i) {
        if (i == 0 || rungs[i] != rungs[i - 1] + 1) runs_.push_back({L::pattern(rungs[i] - 1), 0});
        runs_.back().last = L::pattern(rungs[i]);
      }
      if (runs_.size() - first <= kMostRuns) {
        climbs.push_back({from, to, static_cast<int>(runs_.size() - first), first});
        continue;
      }
      runs_.resize(first);
      climbs.push_back({from, to, 0, tables_.size()});
      for (std::size_t rank = 0, reached = 0; rank <= tops[from]; ++rank) {
        while (reached < rungs.size() && rungs[reached] <= rank) ++reached;
        tables_.push_back(static_cast<Cell>(reached));
      }
    }
    return climbs;
  }

  void climb(const std::vector<Climb>& climbs, const Row* ranks, Row* reached) const {
    for (const auto [from, to, runs, first] : climbs) {
      const Row rank = ranks[from];
      Row rungs = {};
      for (const Run *run = runs_.data() + (runs ? first : 0), *end = run + runs; run != end;
           ++run) {
        const Row below = L::spread(run->below);
        rungs += L::min(L::max(rank, below), L::spread(run->last)) - below;
      }
      if (runs == 0) rungs = looked_up(&tables_[first], rank);
      reached[to] = L::max(reached[to], rungs);
    }
  }

  static Row looked_up(const Cell* table, Row ranks) {
    Cell lanes[L::kCount];
    std::memcpy(lanes, &ranks, sizeof ranks);
    for (Cell& lane : lanes) lane = table[lane];
    std::memcpy(&ranks, lanes, sizeof ranks);
    return ranks;
  }

  // The first layer's key is all zeros, and stands for the top ranks.
  void read_ranks(const Row* cells, Row* ranks) const {
    const std::vector<Layout::Field>& fields = layouts_[layer_].fields;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const auto [cell, shift, bits] = fields[i];
      ranks[i] = layer_ == 0 ? L::splat(layers_[0].top_ranks[i])
                             : Row(Words(cells[cell]) >> shift) & L::splat((1 << bits) - 1);
    }
  }

  void write_ranks(const Row* ranks, Row* cells) const {
    const Layout& layout = layouts_[layer_ + 1];
    std::fill_n(cells, layout.cells, Row{});
    for (const Layout::Field& field : layout.fields)
      cells[field.cell] |= Row(Words(*ranks++) << field.shift);
  }

  const Problem& problem_;
  const std::vector<CrossingLayer> layers_;
  std::vector<Layout> layouts_;
  int layer_ = 0;
  std::vector<std::vector<Climb>> moves_;  // by state
  std::vector<Climb> dominance_;
  std::vector<Run> runs_;
  std::vector<Cell> tables_;
  std::vector<typename L::Scratch> scratch_;
};

}  // namespace

std::unique_ptr<Model> make_priced_model(const Problem& problem, const std::vector<int>& edge_order,
                                         Control& control) {
  std::vector<FrontierStep> steps = trace_frontier(problem, edge_order, NodeTurn::kAfterItsEdges);
  Effort effort;
  std::vector<CrossingLayer> layers = find_crossings(problem, steps, effort, control);
  find_dominance(layers, control);
  Rank top = 0;
  for (const CrossingLayer& layer : layers) {
    for (const Rank rank : layer.top_ranks) top = std::max(top, rank);
  }
  if (top <= UINT8_MAX)
    return std::make_unique<PricedModel<std::uint8_t>>(problem, std::move(steps), std::move(layers),
                                                       control);
  return std::make_unique<PricedModel<std::uint16_t>>(problem, std::move(steps), std::move(layers),
                                                      control);
}

}  // namespace mfn
