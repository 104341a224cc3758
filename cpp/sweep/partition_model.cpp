// The sweep for plain connectivity, where every capacity is 0 or the top and no edge is one-way.
//
// A partition of the frontier into connected groups then stands for a whole cut table. A state has
// a label for each frontier node, and one more cell for the verdict.
#include "core/cpu.hpp"
#include "sweep/lanes.hpp"
#include "sweep/model.hpp"

namespace mfn {
namespace {

using L = Lanes<std::uint8_t>;
using Row = L::Row;

// A group that holds neither terminal is labelled kFirstGroup plus its first position.
enum Label { kWithSource, kWithSink, kFailed, kFirstGroup };
enum Verdict { kOpen, kConnected, kCutOff };

class PartitionModel : public Model {
 public:
  PartitionModel(const Problem& problem, const std::vector<int>& edge_order, Control& control)
      : Model(trace_frontier(problem, edge_order, NodeTurn::kBeforeItsEdges)), problem_(problem) {
    for (int thread = 0; thread < control.threads(); ++thread) scratch_.emplace_back(control);
    for (int i = 0; i < static_cast<int>(steps().size()); ++i) {
      for (const int end : {steps()[i].tail, steps()[i].head}) {
        if (end < 0) last_step_[label_of_terminal(end)] = i;
      }
    }
  }

  int key_words(int layer) const override { return packing(layer).words(); }
  double cost_per_state(int layer) const override { return 30 + 10.0 * key_words(layer + 1); }
  void prepare(int layer) override { layer_ = layer; }

  std::size_t expand(const Word* parents, std::size_t count, std::size_t first, ChildFormat format,
                     Word* children, int thread) override {
    const FrontierStep& step = steps()[layer_];
    const L::Packing before = packing(layer_), after = packing(layer_ + 1);
    const int width = static_cast<int>(step.nodes.size());
    Row* const parent = scratch_[thread].rows(2 * (width + 1) + 2 * after.rows());
    Row* const child = parent + width + 1;
    Row* const keys = child + width + 1;
    for (int at = step.width_before(); at < width; ++at)
      parent[1 + at] = L::splat(kFirstGroup + at);
    Word* out = children;
    vectorised([&] {
      for (std::size_t done = 0; done < count; done += L::kCount) {
        const std::size_t batch = std::min<std::size_t>(L::kCount, count - done);
        const Word* records = parents + done * (before.words() + 1);
        before.unpack(records, batch, parent);
        out = L::write_children(records, before.words(), batch, first + done,
                                problem_.states(step.component), after, format, keys, out,
                                [&](const State& state) {
                                  for (int i = 0; i <= width; ++i) child[i] = parent[i];
                                  take_step(step, state.capacity > 0, child[0], child + 1);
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
  static Label label_of_terminal(int end) {
    return end == FrontierStep::kSource ? kWithSource : kWithSink;
  }

  L::Packing packing(int layer) const {
    const int width = layer == 0 ? 0 : steps()[layer - 1].width_after();
    return L::Packing(1 + width, kFirstGroup + width - 1);
  }

  void take_step(const FrontierStep& step, bool works, Row& verdict, Row* labels) const {
    int width = static_cast<int>(step.nodes.size());
    if (problem_.components[step.component].kind == Kind::kNode) {
      if (!works) labels[step.tail] = L::splat(kFailed);
    } else if (works) {
      const auto label = [&](int end) {
        return end < 0 ? L::splat(label_of_terminal(end)) : labels[end];
      };
      const Row low = L::min(label(step.tail), label(step.head));
      Row high = L::max(label(step.tail), label(step.head));
      const auto at_failed_node = (low == L::splat(kFailed)) | (high == L::splat(kFailed));
      high = at_failed_node ? low : high;
      const auto joins_terminals = (verdict == L::splat(kOpen)) & (low == L::splat(kWithSource)) &
                                   (high == L::splat(kWithSink));
      verdict = joins_terminals ? L::splat(kConnected) : verdict;
      for (int at = 0; at < width; ++at) labels[at] = labels[at] == high ? low : labels[at];
    }
    for (const int at : step.leaving) remove(at, width--, labels);

    for (const Label terminal : {kWithSource, kWithSink}) {
      if (last_step_[terminal] > layer_) continue;
      auto lost = verdict == L::splat(kOpen);
      for (int at = 0; at < width; ++at) lost &= labels[at] != L::splat(terminal);
      verdict = lost ? L::splat(kCutOff) : verdict;
    }
    for (int at = 0; at < width; ++at) labels[at] = verdict == L::splat(kOpen) ? labels[at] : Row{};
  }

  // Closes the gap that a node leaves. If it was the first of its group, the next one takes over.
  static void remove(int position, int width, Row* labels) {
    const Row gone = L::splat(kFirstGroup + position);
    Row heir = {};
    for (int at = width - 1; at > position; --at) {
      heir = labels[at] == gone ? L::splat(kFirstGroup + at) : heir;
    }
    for (int at = position + 1; at < width; ++at) {
      const Row label = labels[at] == gone ? heir : labels[at];
      labels[at - 1] = label > gone ? label - 1 : label;
    }
  }

  const Problem& problem_;
  int last_step_[2] = {};  // by terminal
  int layer_ = 0;
  std::vector<L::Scratch> scratch_;
};

}  // namespace

bool is_connectivity_problem(const Problem& problem) {
  for (const Component& component : problem.components) {
    if (component.kind == Kind::kArc) return false;
  }
  for (const Distribution& states : problem.distributions) {
    for (const State& state : states) {
      if (state.capacity != 0 && state.capacity != problem.most_flow) return false;
    }
  }
  return true;
}

std::unique_ptr<Model> make_partition_model(const Problem& problem,
                                            const std::vector<int>& edge_order, Control& control) {
  return std::make_unique<PartitionModel>(problem, edge_order, control);
}

}  // namespace mfn
