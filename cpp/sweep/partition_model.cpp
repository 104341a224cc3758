// The sweep for plain connectivity, where every capacity is 0 or the top and no edge is one-way.
//
// A partition of the frontier into connected groups then stands for a whole cut table.
#include "core/cpu.hpp"
#include "sweep/model.hpp"
#include "sweep/partitions.hpp"

namespace mfn {
namespace {

using L = Lanes<std::uint8_t>;
using Row = L::Row;

template <class Groups>
class PartitionModel : public Model {
 public:
  PartitionModel(const Problem& problem, const std::vector<int>& edge_order, Control& control)
      : Model(trace_frontier(problem, edge_order, NodeTurn::kBeforeItsEdges)),
        problem_(problem),
        groups_(problem, steps()) {
    for (int thread = 0; thread < control.threads(); ++thread) scratch_.emplace_back(control);
  }

  int key_words(int layer) const override { return packing(layer).words(); }
  double cost_per_state(int layer) const override { return 30 + 10.0 * key_words(layer + 1); }
  void prepare(int layer, std::size_t) override { layer_ = layer; }

  std::size_t expand(const Word* parents, std::size_t count, std::size_t first, ChildFormat format,
                     Word* children, int thread) override {
    const FrontierStep& step = steps()[layer_];
    const L::Packing before = packing(layer_), after = packing(layer_ + 1);
    const int width = static_cast<int>(step.nodes.size());
    Row* const parent = scratch_[thread].rows(2 * (width + 1) + 2 * after.rows());
    Row* const child = parent + width + 1;
    Row* const keys = child + width + 1;
    for (int at = step.width_before(); at < width; ++at)
      parent[1 + at] = L::splat(groups_.label_alone(step.nodes[at], at));
    const bool is_node = problem_.components[step.component].kind == Kind::kNode;
    Word* out = children;
    vectorised([&] {
      for (std::size_t done = 0; done < count; done += L::kCount) {
        const std::size_t batch = std::min<std::size_t>(L::kCount, count - done);
        const Word* records = parents + done * (before.words() + 1);
        before.unpack(records, batch, parent);
        out = L::write_children(
            records, before.words(), batch, first + done, problem_.states(step.component), after,
            format, keys, out, [&](const State& state) {
              for (int i = 0; i <= width; ++i) child[i] = parent[i];
              groups_.take_step(layer_, step, is_node, state.capacity > 0, child[0], child + 1);
              return [child](std::size_t i) { return child[i]; };
            });
      }
    });
    return (out - children) / format.stride();
  }

  void bound(int layer, const Word* records, std::size_t count, FlowRange* ranges, int) override {
    const Capacity top = problem_.most_flow;
    const std::size_t stride = key_words(layer) + 1;
    for (std::size_t i = 0; i < count; ++i) {
      // A settled state has all its labels cleared, so its first word is the verdict.
      const Word verdict = records[i * stride];
      ranges[i] = {verdict == kConnected ? top : 0, verdict == kCutOff ? 0 : top};
    }
  }

 private:
  L::Packing packing(int layer) const {
    const int width = layer == 0 ? 0 : steps()[layer - 1].width_after();
    return L::Packing(1 + width, groups_.greatest_label(width));
  }

  const Problem& problem_;
  const Groups groups_;
  int layer_ = 0;
  std::vector<L::Scratch> scratch_;
};

}  // namespace

std::unique_ptr<Model> make_partition_model(const Problem& problem,
                                            const std::vector<int>& edge_order, Control& control) {
  if (problem.terminals.empty())
    return std::make_unique<PartitionModel<TwoTerminalGroups>>(problem, edge_order, control);
  return std::make_unique<PartitionModel<ManyTerminalGroups>>(problem, edge_order, control);
}

}  // namespace mfn
