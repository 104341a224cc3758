// The sweep over cut tables (cut_tables.hpp says what they are), for all levels at once.
#include <optional>

#include "core/cpu.hpp"
#include "sweep/cut_tables.hpp"
#include "sweep/joint_moves.hpp"
#include "sweep/lanes.hpp"
#include "sweep/model.hpp"
#include "sweep/table_sorter.hpp"

namespace mfn {
namespace {

constexpr double kShareForJointMoves = 0.1;  // of a step's time, that finding them may take

template <class Cell>
class CutModel : public Model {
  using L = Lanes<Cell>;
  using Row = typename L::Row;
  using Packing = typename L::Packing;

 public:
  CutModel(const Problem& problem, const std::vector<int>& edge_order, Purpose purpose,
           Control& control)
      : Model(trace_frontier(problem, edge_order, NodeTurn::kAfterItsEdges)),
        problem_(problem),
        top_(problem.most_flow),
        top_only_(purpose.top_only),
        tables_(problem, steps(), control),
        control_(control) {
    for (int thread = 0; thread < control.threads(); ++thread) scratch_.emplace_back(control);
    if (!purpose.by_component) symmetries_.emplace(problem, steps());
  }

  int key_words(int layer) const override { return packing(layer).words(); }

  double cost_per_state(int layer) const override {
    const double rows = tables_.cells(layer + 1) * (steps()[layer].width_after() + 4.0);
    const double per_child = 16 + 3.0 * key_words(layer + 1) + rows / L::kCount;
    return per_child * problem_.states(steps()[layer].component).size();
  }

  void prepare(int layer, std::size_t states) override {
    layer_ = layer;
    tables_.wire(layer, wiring_);
    tables_.find_clips(layer, found_clips_);
    const double step_cost = states * cost_per_state(layer);
    if (cost_of_joint_moves(problem_, tables_, layer) < kShareForJointMoves * step_cost)
      found_clips_ = with_joint_moves(found_clips_, problem_, tables_, layer, control_);
    if (symmetries_) sorter_.prepare(tables_, *symmetries_, layer, steps()[layer].nodes_after());
    clips_.clear();
    for (const auto& [cell, from, margin] : found_clips_)
      clips_.push_back({cell, from, L::pattern(margin)});
    const CutTables::Future& future = tables_.future(layer + 1);
    future_least_.resize(future.least.size());
    future_most_.resize(future.most.size());
    std::transform(future.least.begin(), future.least.end(), future_least_.begin(), L::pattern);
    std::transform(future.most.begin(), future.most.end(), future_most_.begin(), L::pattern);
  }

  std::size_t expand(const Word* parents, std::size_t count, std::size_t first, ChildFormat format,
                     Word* children, int thread) override {
    const Packing before = packing(layer_), after = packing(layer_ + 1);
    const std::size_t cells = tables_.cells(layer_ + 1);
    const Distribution& states = problem_.states(steps()[layer_].component);
    Choice* const choices = reinterpret_cast<Choice*>(
        scratch_[thread].rows(3 * cells + 2 * after.rows() + tables_.cells(layer_) + 1));
    Row* const child = reinterpret_cast<Row*>(choices + cells);
    Row* const keys = child + cells;
    Row* const parent = keys + 2 * after.rows();
    parent[tables_.cells(layer_)] = L::splat(top_);
    const Word* const future_least = future_least_.data();
    Word* out = children;
    Pacer pacer(control_);
    vectorised([&] {
      for (std::size_t done = 0; done < count; done += L::kCount) {
        const std::size_t batch = std::min<std::size_t>(L::kCount, count - done);
        const Word* records = parents + done * (before.words() + 1);
        before.unpack(records, batch, parent);
        const Choice best = gather(parent, cells, choices);
        clip(choices);
        const auto child_cells = [&](const State& state) {
          pacer.spend(cells + clips_.size());
          const Row added = L::splat(state.capacity), top = L::splat(top_);
          Row ceiling = best.with(added);  // the most that F can still be
          if (top_only_) ceiling = ceiling == top ? top : Row{};
          return [=](std::size_t cell) {
            const Row needed =
                L::max(ceiling, L::spread(future_least[cell])) - L::spread(future_least[cell]);
            return L::min(choices[cell].with(added), needed);
          };
        };
        const auto sorted_cells = [&](const State& state) {
          const auto cell_of = child_cells(state);
          for (std::size_t cell = 0; cell < cells; ++cell) child[cell] = cell_of(cell);
          pacer.spend(sorter_.work());
          sorter_.sort(child);
          return [child](std::size_t cell) { return child[cell]; };
        };
        const auto write = [&](const auto& cells_for) {
          return L::write_children(records, before.words(), batch, first + done, states, after,
                                   format, keys, out, cells_for);
        };
        out = sorter_.is_idle() ? write(child_cells) : write(sorted_cells);
      }
    });
    return (out - children) / format.stride();
  }

  void bound(int layer, const Word* records, std::size_t count, FlowRange* ranges,
             int thread) override {
    const Packing keys = packing(layer);
    const CutTables::Future& future = tables_.future(layer);
    Row* const table = scratch_[thread].rows(tables_.cells(layer));
    vectorised([&] {
      for (std::size_t done = 0; done < count; done += L::kCount) {
        const std::size_t batch = std::min<std::size_t>(L::kCount, count - done);
        keys.unpack(records + done * (keys.words() + 1), batch, table);
        Row least = L::splat(top_), most = least;
        for (std::size_t cell = 0; cell < future.most.size(); ++cell) {
          least = L::min(least, table[cell] + L::splat(future.least[cell]));
          most = L::min(most, table[cell] + L::splat(future.most[cell]));
        }
        for (std::size_t i = 0; i < batch; ++i) {
          ranges[done + i] = {static_cast<Capacity>(least[L::lane_of(i)]),
                              static_cast<Capacity>(most[L::lane_of(i)])};
        }
      }
    });
  }

 private:
  // The cheapest cut that leaves the step's component out, and the cheapest that has it in, less
  // its capacity.
  struct __attribute__((may_alias)) Choice {
    Row uncut;
    Row cut;

    Row with(Row capacity) const { return L::min(uncut, cut + capacity); }
    void lower_to(const Choice& other, Row margin) {
      const Row lower_cut = L::min(cut, other.cut + margin);
      uncut = L::min(uncut, other.uncut + margin);
      cut = lower_cut;
    }
  };

  struct Clip {
    std::uint32_t cell;
    std::uint32_t from;
    Word margin;  // as a pattern
  };

  Packing packing(int layer) const { return Packing(tables_.cells(layer), top_); }

  // Fills in the choices for each new cell, and returns those for F with the best of futures.
  Choice gather(const Row* parent, std::size_t cells, Choice* choices) const {
    const Row top = L::splat(top_);
    const std::size_t fan = wiring_.fan;
    const std::uint32_t* input = wiring_.inputs.data();
    const Word* const future_most = future_most_.data();
    Choice best = {top, top};
    for (std::size_t cell = 0; cell < cells; ++cell) {
      Choice choice = {top, top};
      for (std::size_t k = 0; k < fan; ++k, ++input) {
        // Without a branch: a cell is at most the top, so it is out of the running with that added.
        const Row if_cut = L::spread(-Word{*input & 1});
        choice.uncut = L::min(choice.uncut, parent[*input / 2] + (top & if_cut));
        choice.cut = L::min(choice.cut, parent[*input / 2] + (top & ~if_cut));
      }
      choices[cell] = choice;
      best.lower_to(choice, L::spread(future_most[cell]));
    }
    return best;
  }

  // Clipping takes minima of sums, so clipping both choices clips the child of every state.
  void clip(Choice* choices) const {
    for (const Clip& rule : clips_) {
      choices[rule.cell].lower_to(choices[rule.from], L::spread(rule.margin));
    }
  }

  const Problem& problem_;
  const Capacity top_;
  const bool top_only_;
  const CutTables tables_;
  std::optional<Symmetries> symmetries_;
  TableSorter<Cell> sorter_;
  Control& control_;
  int layer_ = 0;
  CutTables::Wiring wiring_;
  std::vector<CutTables::Clip> found_clips_;
  std::vector<Clip> clips_;
  std::vector<Word> future_least_;  // as patterns
  std::vector<Word> future_most_;
  std::vector<typename L::Scratch> scratch_;
};

}  // namespace

std::unique_ptr<Model> make_cut_model(const Problem& problem, const std::vector<int>& edge_order,
                                      Purpose purpose, Control& control) {
  return with_cell_type(problem.most_flow, [&](auto cell) -> std::unique_ptr<Model> {
    return std::make_unique<CutModel<decltype(cell)>>(problem, edge_order, purpose, control);
  });
}

}  // namespace mfn
