// The best path within the limits, by setting labels.
//
// A label is a path from the start. Labels are taken by rank, which is the best that the path could
// still come to, so the first to reach the sink is the best. One is dropped if an earlier label at
// its node is no worse in any respect. Nothing gets better along a path, so that drops all cycles.
//
// An *aim* says what is best, by these:
//   extend(tally, step)                   adds a step to what it keeps of a path; false if barred
//   rank(tally, span, ahead, gain, rank)  sets the rank, least first, from the least that is ahead
//                                         and the most gain; false if that isn't worth having
//   covers(tally, span, tally, span)      whether the first path is no worse than the second
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "routes/route_map.hpp"

namespace mfn {

template <class Tally, class Rank>
class LabelSearch {
 public:
  struct Label {
    int node;
    Span span;
    Tally tally;
    Rank rank = {};
    int parent = -1;
    int component = -1;
    int next_at_node = -1;
  };

  explicit LabelSearch(const RouteMap& map) : map_(map) {}

  // The label at the sink, which lasts until the next search; or null. May throw Stopped.
  template <class Aim>
  const Label* find(const Aim& aim, const Label& start, int sink, const Control& control) {
    const std::vector<Span>& ahead = map_.ahead(sink);
    const int end = map_.exit(sink);
    last_at_node_.assign(map_.nodes(), -1);
    labels_.clear(), heap_.clear();
    const auto is_later = [](const Entry& a, const Entry& b) { return b < a; };
    const auto offer = [&](Label label) {
      const Price gain = map_.gain(label.span + ahead[label.node]);
      if (gain == 0 || is_covered(aim, label)) return;
      if (!aim.rank(label.tally, label.span, ahead[label.node], gain, label.rank)) return;
      heap_.emplace_back(label.rank, -static_cast<int>(labels_.size()));
      labels_.push_back(label);
      std::push_heap(heap_.begin(), heap_.end(), is_later);
    };
    offer(start);
    while (!heap_.empty()) {
      if (work_ >= next_check_) next_check_ = work_ + kWorkPerCheck, control.check();
      std::pop_heap(heap_.begin(), heap_.end(), is_later);
      const int index = -heap_.back().second;
      heap_.pop_back();
      const Label label = labels_[index];
      if (label.node == end) return &labels_[index];
      if (is_covered(aim, label)) continue;
      if (labels_.size() > kMostLabels) throw OutOfMemory();
      labels_[index].next_at_node = last_at_node_[label.node];
      last_at_node_[label.node] = index;
      for (const RouteMap::Step step : map_.steps(label.node)) {
        work_ += kWorkPerStep;
        Tally tally = label.tally;
        if (!aim.extend(tally, step)) continue;
        offer(
            {step.head, label.span + map_.span(step.component), tally, {}, index, step.component});
      }
    }
    return nullptr;
  }

  void trace(const Label* label, Route& route) const {
    route.span = label->span;
    route.components.clear();
    for (; label->parent >= 0; label = &labels_[label->parent])
      route.components.push_back(label->component);
    std::reverse(route.components.begin(), route.components.end());
  }

  std::uint64_t work() const { return work_; }

 private:
  static constexpr std::uint64_t kWorkPerStep = 4, kWorkPerCheck = 1 << 17;
  static constexpr std::size_t kMostLabels = 1 << 22;

  using Entry = std::pair<Rank, int>;  // with minus the label's index: of equals, the newest first

  template <class Aim>
  bool is_covered(const Aim& aim, const Label& label) {
    const bool counts_hops = map_.terms.max_hops.has_value();
    for (int at = last_at_node_[label.node]; at >= 0; at = labels_[at].next_at_node) {
      const Label& old = labels_[at];
      ++work_;
      if (old.span.length <= label.span.length && old.span.lead_time <= label.span.lead_time &&
          (!counts_hops || old.span.hops <= label.span.hops) &&
          aim.covers(old.tally, old.span, label.tally, label.span))
        return true;
    }
    return false;
  }

  const RouteMap& map_;
  std::vector<Label> labels_;
  std::vector<Entry> heap_;
  std::vector<int> last_at_node_;  // of the labels that were taken
  std::uint64_t work_ = 0, next_check_ = kWorkPerCheck;
};

}  // namespace mfn
