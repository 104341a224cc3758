// The sweep over distance tables (distance_tables.hpp says what they are), for all levels at once.
#include "core/cpu.hpp"
#include "sweep/distance_tables.hpp"
#include "sweep/lanes.hpp"
#include "sweep/model.hpp"

namespace mfn {
namespace {

constexpr int kSource = DistanceTables::kSource, kSink = DistanceTables::kSink,
              kFirstFace = DistanceTables::kFirstFace;

template <class Cell>
class DistanceModel : public Model {
  using L = Lanes<Cell>;
  using Row = typename L::Row;
  using Packing = typename L::Packing;

 public:
  DistanceModel(Problem dual, const std::vector<int>& edge_order, bool top_only, Control& control)
      : Model(trace_frontier(dual, edge_order, NodeTurn::kAfterItsEdges)),
        dual_(std::move(dual)),
        top_(dual_.most_flow),
        top_only_(top_only),
        tables_(dual_, steps(), control),
        control_(control) {
    for (int thread = 0; thread < control.threads(); ++thread) scratch_.emplace_back(control);
  }

  int key_words(int layer) const override { return packing(layer).words(); }

  double cost_per_state(int layer) const override {
    const double per_child =
        16 + 3.0 * key_words(layer + 1) + 4.0 * tables_.cells(layer + 1) / L::kCount;
    return per_child * dual_.states(steps()[layer].component).size();
  }

  void prepare(int layer, std::size_t) override {
    layer_ = layer;
    places_ = kFirstFace + static_cast<int>(steps()[layer].nodes.size());
    zero_row_ = DistanceTables::cells_among(places_);
    plan_joins();
    plan_cells();
  }

  std::size_t expand(const Word* parents, std::size_t count, std::size_t first, ChildFormat format,
                     Word* children, int thread) override {
    const Packing before = packing(layer_), after = packing(layer_ + 1);
    const std::size_t cells = recipes_.size();
    const Distribution& states = dual_.states(steps()[layer_].component);
    Row* const parent = scratch_[thread].rows(zero_row_ + 1 + 2 * cells + 2 * after.rows());
    Row* const by_edge = parent + zero_row_ + 1;
    Row* const child = by_edge + cells;
    Row* const keys = child + cells;
    parent[zero_row_] = Row{};
    Word* out = children;
    Pacer pacer(control_);
    vectorised([&] {
      for (std::size_t done = 0; done < count; done += L::kCount) {
        const std::size_t batch = std::min<std::size_t>(L::kCount, count - done);
        const Word* records = parents + done * (before.words() + 1);
        before.unpack(records, batch, parent);
        join(parent);
        go_by_edge(parent, by_edge);
        out = L::write_children(records, before.words(), batch, first + done, states, after, format,
                                keys, out, [&](const State& state) {
                                  pacer.spend(4 * cells);
                                  make_child(parent, by_edge, state.capacity, child);
                                  return [child](std::size_t cell) { return child[cell]; };
                                });
      }
    });
    return (out - children) / format.stride();
  }

  void bound(int layer, const Word* records, std::size_t count, FlowRange* ranges,
             int thread) override {
    const Packing keys = packing(layer);
    Row* const table = scratch_[thread].rows(tables_.cells(layer) + tables_.places(layer));
    vectorised([&] {
      for (std::size_t done = 0; done < count; done += L::kCount) {
        const std::size_t batch = std::min<std::size_t>(L::kCount, count - done);
        keys.unpack(records + done * (keys.words() + 1), batch, table);
        if (layer == 0) table[0] = L::splat(top_);
        const Row least = least_flow(layer, table, table + tables_.cells(layer)), most = table[0];
        for (std::size_t i = 0; i < batch; ++i) {
          ranges[done + i] = {static_cast<Capacity>(least[L::lane_of(i)]),
                              static_cast<Capacity>(most[L::lane_of(i)])};
        }
      }
    });
  }

 private:
  // The distance to or from a joining face is at most another, plus a stretch still to come.
  struct Join {
    std::uint32_t cell;
    std::uint32_t from;
    Word length;  // as a pattern
  };

  // Where a child's cell comes from: the parent's rows for the same two places, and for the ways
  // to and from the step's edge, taken forward and backward.
  struct Recipe {
    std::uint32_t same;
    std::uint32_t to_tail, from_head, to_head, from_tail;
  };

  Packing packing(int layer) const { return Packing(tables_.cells(layer), top_); }

  std::uint32_t row(int a, int b) const { return a == b ? zero_row_ : DistanceTables::cell(a, b); }

  void plan_joins() {
    const DistanceTables::Future& future = tables_.most(layer_);
    joins_.clear();
    for (int face = tables_.places(layer_); face < places_; ++face) {
      for (int via = 0; via < face; ++via) {
        const Capacity length = future.between(via, face);
        for (int other = 0; other < face && length < top_; ++other)
          joins_.push_back({row(other, face), row(other, via), L::pattern(length)});
      }
    }
  }

  void plan_cells() {
    const FrontierStep& step = steps()[layer_];
    const int tail = DistanceTables::place_of(step.tail),
              head = DistanceTables::place_of(step.head);
    const std::vector<int> staying = DistanceTables::staying(step);
    recipes_.clear();
    for (const int b : staying) {
      for (auto a = staying.begin(); *a < b; ++a)
        recipes_.push_back({row(*a, b), row(*a, tail), row(head, b), row(*a, head), row(tail, b)});
    }
    for (const int end : {kSource, kSink}) {
      is_done_[end] = true;
      for (int face = kFirstFace; face < tables_.places(layer_ + 1); ++face)
        is_done_[end] &= tables_.least(layer_ + 1).between(end, face) == top_;
    }
  }

  void join(Row* parent) const {
    const Row top = L::splat(top_);
    std::fill(parent + (layer_ == 0 ? 0 : tables_.cells(layer_)), parent + zero_row_, top);
    for (const Join& rule : joins_)
      parent[rule.cell] = L::min(parent[rule.cell], parent[rule.from] + L::spread(rule.length));
  }

  // Each distance by way of the step's edge, less that edge's own length.
  void go_by_edge(const Row* parent, Row* by_edge) const {
    const Row top = L::splat(top_);
    for (const Recipe& recipe : recipes_) {
      *by_edge++ = L::min(top, L::min(parent[recipe.to_tail] + parent[recipe.from_head],
                                      parent[recipe.to_head] + parent[recipe.from_tail]));
    }
  }

  void make_child(const Row* parent, const Row* by_edge, Capacity length, Row* child) const {
    const Row added = L::splat(length), top = L::splat(top_);
    Row ceiling = L::min(parent[0], by_edge[0] + added);  // the most that F can still be
    if (top_only_) ceiling = ceiling == top ? top : Row{};
    const Recipe* const recipes = recipes_.data();
    for (std::size_t cell = 0, cells = recipes_.size(); cell < cells; ++cell)
      child[cell] = L::min(ceiling, L::min(parent[recipes[cell].same], by_edge[cell] + added));
    clip(child, tables_.places(layer_ + 1));
  }

  // Lowers each distance to the least at which it is of no use, so that more tables become equal.
  // The way from u to v is of use only if a path that has got to u reaches v sooner by it than from
  // the source, and the sink sooner than from u.
  void clip(Row* table, int places) const {
    const auto cells_of = [table](int face) { return table + DistanceTables::cells_among(face); };
    // The least that a path spends between an end and the frontier.
    const auto least_leg = [&](int end, int other_end) {
      if (!is_done_[end]) return Row{};
      Row leg = table[0];
      for (int face = kFirstFace; face < places; ++face) leg = L::min(leg, cells_of(face)[end]);
      for (int face = kFirstFace; face < places; ++face)
        cells_of(face)[other_end] = L::min(cells_of(face)[other_end], table[0] - leg);
      return leg;
    };
    const Row last_leg = least_leg(kSink, kSource), first_leg = least_leg(kSource, kSink);
    for (int v = kFirstFace + 1; v < places; ++v) {
      Row* const from_v = cells_of(v);
      const Row to_v = from_v[kSource] - first_leg, after_v = from_v[kSink] - last_leg;
      for (int u = kFirstFace; u < v; ++u) {
        const Row to_u = cells_of(u)[kSource] - first_leg, after_u = cells_of(u)[kSink] - last_leg;
        from_v[u] = L::min(from_v[u], L::max(L::min(to_v, after_u), L::min(to_u, after_v)));
      }
    }
  }

  // The shortest path with the edges to come at their least, by Bellman and Ford's method.
  Row least_flow(int layer, const Row* table, Row* reached) const {
    const DistanceTables::Future& future = tables_.least(layer);
    const int places = tables_.places(layer);
    for (int to = 0; to < places; ++to) reached[to] = L::splat(future.between(kSource, to));
    for (bool changed = future.between(kSource, kSink) > 0; std::exchange(changed, false);) {
      for (int to = kSink; to < places; ++to) {
        Row best = reached[to];
        for (int from = 0; from < places; ++from) {
          if (from == to) continue;
          best = L::min(best, reached[from] + L::min(table[DistanceTables::cell(from, to)],
                                                     L::splat(future.between(from, to))));
        }
        changed |= std::memcmp(&best, &reached[to], sizeof best) != 0;
        reached[to] = best;
      }
    }
    return reached[kSink];
  }

  const Problem dual_;
  const Capacity top_;
  const bool top_only_;
  const DistanceTables tables_;
  Control& control_;
  int layer_ = 0;
  int places_ = 0;              // of the step, with those that join and those that leave
  std::uint32_t zero_row_ = 0;  // follows the parent's cells
  std::vector<Join> joins_;
  std::vector<Recipe> recipes_;
  bool is_done_[2] = {};  // whether the source, and the sink, have no edge to come
  std::vector<typename L::Scratch> scratch_;
};

}  // namespace

std::unique_ptr<Model> make_distance_model(Problem dual, const std::vector<int>& edge_order,
                                           bool top_only, Control& control) {
  return with_cell_type(dual.most_flow, [&](auto cell) -> std::unique_ptr<Model> {
    return std::make_unique<DistanceModel<decltype(cell)>>(std::move(dual), edge_order, top_only,
                                                           control);
  });
}

}  // namespace mfn
