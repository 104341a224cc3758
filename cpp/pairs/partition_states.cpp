// A state has a label for each frontier node, which names its connected group.
#include <algorithm>

#include "pairs/states.hpp"

namespace mfn::pairs {
namespace {

using Label = std::uint8_t;

// A group that holds neither terminal is labelled kFirstGroup plus its first position.
enum : Label { kWithSource, kWithSink, kFailed, kFirstGroup };

class PartitionStates : public States {
 public:
  PartitionStates(const Problem& network, const std::vector<Step>& steps)
      : network_(network), steps_(steps) {}

  std::size_t key_bytes(int layer) const override {
    return layer == 0 ? 0 : steps_[layer - 1].width() - steps_[layer - 1].leaves();
  }
  void prepare(int step) override { step_ = &steps_[step]; }

  Verdict advance(const void* parent, Move move, void* child) const override {
    const Label* const before = static_cast<const Label*>(parent);
    Label* const labels = static_cast<Label*>(child);
    if (step_->leaves()) return leave(before, move, labels);

    const int width = step_->width(), known = width - step_->joining;
    std::copy_n(before, known, labels);
    for (int at = known; at < width; ++at) labels[at] = static_cast<Label>(kFirstGroup + at);
    if (network_.components[step_->component].kind == Kind::kNode) {
      if (move.capacity == 0) labels[step_->tail] = kFailed;
      return kOpen;
    }
    const Label low = std::min(labels[step_->tail], labels[step_->head]);
    const Label high = std::max(labels[step_->tail], labels[step_->head]);
    if (move.capacity == 0 || low == kFailed || high == kFailed) return kOpen;
    if (low == kWithSource && high == kWithSink) return kMet;
    std::replace(labels, labels + width, high, low);
    return kOpen;
  }

 private:
  Verdict leave(const Label* before, Move move, Label* labels) const {
    const int position = step_->tail, width = step_->width() - 1;
    const Label own = before[position];
    if (move.picks && own == kFailed) return kMissed;
    if (move.picks && own == kWithSource) return kMet;

    const Label gone = static_cast<Label>(kFirstGroup + position);
    const Label terminal = move.stage == kSource ? kWithSource : kWithSink;
    Label heir = 0;  // of the group that the node was the first of
    bool has_source = false, has_sink = false;
    for (int at = 0; at < width; ++at) {
      Label label = before[at + (at >= position)];
      if (move.picks && label == own) {
        label = terminal;
      } else if (label == gone) {
        label = heir = heir ? heir : static_cast<Label>(kFirstGroup + at);
      } else if (label > gone) {
        --label;
      }
      labels[at] = label;
      has_source |= label == kWithSource, has_sink |= label == kWithSink;
    }
    const bool is_cut_off =
        (move.stage >= kSource && !has_source) || (move.stage == kBoth && !has_sink);
    return is_cut_off ? kMissed : kOpen;
  }

  const Problem& network_;
  const std::vector<Step>& steps_;
  const Step* step_ = nullptr;
};

}  // namespace

std::unique_ptr<States> make_partition_states(const Problem& network,
                                              const std::vector<Step>& steps) {
  return std::make_unique<PartitionStates>(network, steps);
}

}  // namespace mfn::pairs
