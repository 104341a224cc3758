// How the connected groups of a frontier change at each step, for 32 partitions at once.
//
// A partition has a label for each frontier node, which is made of its group's first position, so
// that equal partitions have equal labels. One more cell holds the verdict.
#pragma once

#include <vector>

#include "sweep/frontier.hpp"
#include "sweep/lanes.hpp"

namespace mfn {

enum Verdict { kOpen, kConnected, kCutOff };

// Whether the source reaches the sink.
class TwoTerminalGroups {
  using L = Lanes<std::uint8_t>;
  using Row = L::Row;

 public:
  TwoTerminalGroups(const Problem&, const std::vector<FrontierStep>& steps) {
    for (int i = 0; i < static_cast<int>(steps.size()); ++i) {
      for (const int end : {steps[i].tail, steps[i].head}) {
        if (end < 0) last_step_[label_of_terminal(end)] = i;
      }
    }
  }

  int greatest_label(int width) const { return kFirstGroup + width - 1; }
  int label_alone(int, int position) const { return kFirstGroup + position; }

  void take_step(int layer, const FrontierStep& step, bool is_node, bool works, Row& verdict,
                 Row* labels) const {
    int width = static_cast<int>(step.nodes.size());
    if (is_node) {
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
      if (last_step_[terminal] > layer) continue;
      auto lost = verdict == L::splat(kOpen);
      for (int at = 0; at < width; ++at) lost &= labels[at] != L::splat(terminal);
      verdict = lost ? L::splat(kCutOff) : verdict;
    }
    for (int at = 0; at < width; ++at) labels[at] = verdict == L::splat(kOpen) ? labels[at] : Row{};
  }

 private:
  // A group that holds neither terminal is labelled kFirstGroup plus its first position.
  enum Label { kWithSource, kWithSink, kFailed, kFirstGroup };

  static Label label_of_terminal(int end) {
    return end == FrontierStep::kSource ? kWithSource : kWithSink;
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

  int last_step_[2] = {};  // by terminal
};

// Whether many terminals all reach each other. A label is twice 1 more than the first position,
// plus 1 if the group has a terminal. A failed node, which is never a terminal, has 0.
class ManyTerminalGroups {
  using L = Lanes<std::uint8_t>;
  using Row = L::Row;

 public:
  ManyTerminalGroups(const Problem& problem, const std::vector<FrontierStep>& steps)
      : is_terminal_(problem.terminal_flags(problem.nodes)) {
    for (int i = 0; i < static_cast<int>(steps.size()); ++i) {
      for (std::size_t at = steps[i].width_before(); at < steps[i].nodes.size(); ++at) {
        if (is_terminal_[steps[i].nodes[at]]) all_joined_ = i;
      }
    }
  }

  int greatest_label(int width) const { return 2 * width + 3; }
  int label_alone(int node, int position) const { return 2 * (position + 1) + is_terminal_[node]; }

  void take_step(int layer, const FrontierStep& step, bool is_node, bool works, Row& verdict,
                 Row* labels) const {
    const Row none = {}, mark = L::splat(1);
    int width = static_cast<int>(step.nodes.size());
    if (is_node) {
      if (!works) labels[step.tail] = none;
    } else if (works) {
      const Row low = L::min(labels[step.tail], labels[step.head]);
      const Row high = low == none ? none : L::max(labels[step.tail], labels[step.head]);
      const Row joined = low | (high & mark);
      for (int at = 0; at < width; ++at)
        labels[at] = (labels[at] == low) | (labels[at] == high) ? joined : labels[at];
    }
    if (layer >= all_joined_) {
      Row first = ~none, last = none;
      for (int at = 0; at < width; ++at) {
        const auto has_terminal = (labels[at] & mark) == mark;
        first = has_terminal ? L::min(first, labels[at]) : first;
        last = has_terminal ? L::max(last, labels[at]) : last;
      }
      verdict = (verdict == L::splat(kOpen)) & (first == last) ? L::splat(kConnected) : verdict;
    }
    for (const int at : step.leaving) remove(at, width--, verdict, labels);
    for (int at = 0; at < width; ++at) labels[at] = verdict == L::splat(kOpen) ? labels[at] : none;
  }

 private:
  // A group with a terminal that leaves the frontier is cut off from the others for good.
  static void remove(int position, int width, Row& verdict, Row* labels) {
    const Row mark = L::splat(1), own = L::splat(2 * (position + 1) + 1);
    Row heir = {};
    for (int at = width - 1; at > position; --at) {
      heir = (labels[at] | mark) == own ? L::splat(2 * (at + 1)) | (labels[at] & mark) : heir;
    }
    const auto is_lost = (labels[position] == own) & (heir == Row{});
    verdict = (verdict == L::splat(kOpen)) & is_lost ? L::splat(kCutOff) : verdict;
    for (int at = position + 1; at < width; ++at) {
      const Row label = (labels[at] | mark) == own ? heir : labels[at];
      labels[at - 1] = label > own ? label - 2 : label;
    }
  }

  const std::vector<bool> is_terminal_;
  int all_joined_ = 0;  // the step that brings the last terminal
};

}  // namespace mfn
