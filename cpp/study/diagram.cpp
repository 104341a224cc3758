#include "study/diagram.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace mfn::study {
namespace {

using Index = std::uint32_t;

class Builder {
 public:
  explicit Builder(Control& control)
      : control_(control),
        pacer_(control),
        child_of_(control),
        parent_of_(control),
        rows_(control),
        slots_(control),
        order_(control) {}

  void end_with(const std::vector<Index>& ends, std::size_t flows) {
    std::copy(ends.begin(), ends.end(), child_of_.reserve(ends.size()));
    children_ = flows;
  }

  Stage take(const Tape::Step& step, std::size_t radix) {
    if (step.parents * radix > UINT32_MAX) throw OutOfMemory();
    radix_ = radix;
    merge_parents(step);
    sort_parents(step.parents);
    Stage stage = list_transitions(step.component);
    std::swap(child_of_, parent_of_);
    children_ = parents_;
    return stage;
  }

 private:
  Index* row(std::size_t parent) const { return &rows_[parent * radix_]; }

  // Leaves a row of children for each distinct parent.
  void merge_parents(const Tape::Step& step) {
    constexpr Engine::Link kShardMask = (1 << Layer::kMostShardBits) - 1;
    std::size_t size = 16;
    while (size < 2 * step.parents) size *= 2;
    std::fill_n(slots_.reserve(size), size, 0);
    rows_.reserve(step.parents * radix_);
    parent_of_.reserve(step.parents);
    parents_ = 0;
    for (std::size_t i = 0; i < step.parents; ++i) {
      Index* const own = row(parents_);
      std::uint64_t hash = 0;
      for (std::size_t state = radix_; state-- > 0;) {
        const Engine::Link link = step.links[i * radix_ + state];
        own[state] =
            link == Engine::kSameAsNextState
                ? own[state + 1]
                : child_of_[step.first_child[link & kShardMask] + (link >> Layer::kMostShardBits)];
        hash = (hash + own[state]) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
      }
      std::size_t at = hash;
      while (slots_[at &= size - 1] != 0 && !std::equal(own, own + radix_, row(slots_[at] - 1)))
        ++at;
      if (slots_[at] == 0) slots_[at] = static_cast<Index>(++parents_);
      parent_of_[i] = slots_[at] - 1;
      pacer_.spend(10 * radix_);
    }
  }

  // By their last child, so that a replay reads them nearly in order.
  void sort_parents(std::size_t unmerged) {
    Index* const next = slots_.reserve(children_ + 1 + parents_);
    Index* const number = next + children_ + 1;
    std::fill_n(next, children_ + 1, 0);
    for (std::size_t i = 0; i < parents_; ++i) ++next[row(i)[radix_ - 1] + 1];
    std::partial_sum(next, next + children_, next);
    order_.reserve(parents_);
    for (Index i = 0; i < parents_; ++i) order_[number[i] = next[row(i)[radix_ - 1]]++] = i;
    for (std::size_t i = 0; i < unmerged; ++i) parent_of_[i] = number[parent_of_[i]];
  }

  template <class Visit>
  void for_each_transition(Visit&& visit) {
    for (Index parent = 0; parent < parents_; ++parent) {
      const Index* const children = row(order_[parent]);
      for (Index first = 0, last = 0; last < radix_; ++last) {
        if (last + 1 < radix_ && children[last + 1] == children[last]) continue;
        visit(parent, first * std::uint64_t{radix_} + last, children[last]);
        first = last + 1;
      }
      pacer_.spend(10 * radix_);
    }
  }

  Stage list_transitions(int component) {
    constexpr std::size_t kFewStates = 8;
    Stage stage = {component, children_, {}, Buffer<Index>(control_), Buffer<Transition>(control_)};
    Index* const arrivals = stage.arrivals.reserve(children_);
    std::fill_n(arrivals, children_, 0);

    // A span's key is first * radix + last. With few states, that is its number too.
    const bool is_short = radix_ <= kFewStates;
    std::unordered_map<std::uint64_t, Index> numbers;
    for_each_transition([&](Index, std::uint64_t key, Index child) {
      ++arrivals[child];
      if (!is_short) numbers[key];
    });
    std::vector<std::uint64_t> keys(is_short ? radix_ * radix_ : 0);
    std::iota(keys.begin(), keys.end(), 0);
    for (const auto& entry : numbers) keys.push_back(entry.first);
    std::sort(keys.begin(), keys.end());
    for (const std::uint64_t key : keys) {
      if (!is_short) numbers[key] = static_cast<Index>(stage.spans.size());
      stage.spans.push_back({static_cast<Index>(key / radix_), static_cast<Index>(key % radix_)});
    }

    Index* const next = slots_.reserve(children_ + 1);
    next[0] = 0;
    std::partial_sum(arrivals, arrivals + children_, next + 1);
    Transition* const transitions = stage.transitions.reserve(next[children_]);
    for_each_transition([&](Index parent, std::uint64_t key, Index child) {
      transitions[next[child]++] = {parent, is_short ? static_cast<Index>(key) : numbers[key]};
    });
    return stage;
  }

  Control& control_;
  Pacer pacer_;
  std::size_t radix_ = 0;
  std::size_t children_ = 0;  // after merging
  std::size_t parents_ = 0;
  Buffer<Index> child_of_;  // for each of the tape's states, its number after merging
  Buffer<Index> parent_of_;
  Buffer<Index> rows_;
  Buffer<Index> slots_;  // of a hash table, and then for counting
  Buffer<Index> order_;  // the rows, by their parent's number
};

}  // namespace

Diagram make_diagram(const Tape& tape, const Problem& problem, const std::vector<Index>& ends,
                     std::size_t flows, Control& control) {
  Builder builder(control);
  builder.end_with(ends, flows);
  Diagram diagram;
  for (auto step = tape.steps().rbegin(); step != tape.steps().rend(); ++step)
    diagram.push_back(builder.take(*step, problem.states(step->component).size()));
  std::reverse(diagram.begin(), diagram.end());
  return diagram;
}

}  // namespace mfn::study
