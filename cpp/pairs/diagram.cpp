#include "pairs/diagram.hpp"

#include "core/hash.hpp"
#include "core/parallel.hpp"
#include "pairs/key_set.hpp"

namespace mfn::pairs {
namespace {

using Word = KeySet::Word;

constexpr std::size_t kChunkWords = 1 << 13;  // of children
constexpr std::size_t kChunksPerThread = 4;   // in one round
constexpr std::size_t kLookAhead = 8;
constexpr double kNanosecondsPerWord = 8;
constexpr double kSecondsToStartThreads = 0.015;  // a shorter run is over before they pay
constexpr double kSecondsToReport = 0.1;          // a small block says nothing about the whole run

std::size_t words_for(std::size_t bytes) {
  return std::max<std::size_t>((bytes + sizeof(Word) - 1) / sizeof(Word), 1);
}

// Children are made on all threads, and numbered on one, so their order is always the same.
class Expander {
 public:
  Expander(const States& states, Control& control)
      : states_(states), control_(control), made_(control) {}

  void expand(const KeySet& parents, const std::vector<Move>& moves, std::size_t words,
              KeySet& children, Buffer<std::uint32_t>& links) {
    const std::size_t total = parents.size() * moves.size();
    const std::size_t stride = words + 1;  // a key, then its hash above its verdict
    const std::size_t chunk = std::max<std::size_t>(kChunkWords / stride, 1);
    const int threads = control_.elapsed() > kSecondsToStartThreads ? control_.threads() : 1;
    const std::size_t round = chunk * kChunksPerThread * threads;
    links.reserve(total);
    for (std::size_t first = 0; first < total; first += round) {
      control_.check();
      const std::size_t count = std::min(round, total - first);
      Word* const made = made_.reserve(count * stride);
      const int team = threads_worth(kNanosecondsPerWord * count * stride, threads);
      parallel_for((count + chunk - 1) / chunk, team, [&](std::size_t part, int) {
        const std::size_t start = part * chunk, end = std::min(start + chunk, count);
        std::size_t parent = (first + start) / moves.size(), move = (first + start) % moves.size();
        for (std::size_t i = start; i < end; ++i) {
          make_child(parents.key(parent), moves[move], words, made + i * stride);
          if (++move == moves.size()) move = 0, ++parent;
        }
      });
      for (std::size_t i = 0; i < count; ++i) {
        const Word* const child = made + i * stride;
        if (i + kLookAhead < count) children.prefetch(child[kLookAhead * stride + words] >> 32);
        const auto verdict = static_cast<std::uint32_t>(child[words]);
        links[first + i] =
            verdict == kOpen ? kOpen + children.number(child, child[words] >> 32) : verdict;
      }
    }
  }

 private:
  void make_child(const Word* parent, Move move, std::size_t words, Word* child) const {
    child[words - 1] = 0;  // a key may end before its last word does
    const Verdict verdict = states_.advance(parent, move, child);
    const Word hash = verdict == kOpen ? scramble(hash_bytes(child, words * sizeof(Word))) : 0;
    child[words] = hash << 32 | verdict;
  }

  const States& states_;
  Control& control_;
  Buffer<Word> made_;
};

}  // namespace

const Distribution& states_of(const Step& step, const Problem& network) {
  static const Distribution kCertain = {{0, 1}};
  return step.leaves() ? kCertain : network.states(step.component);
}

Diagram draw_diagram(const Problem& network, int ports, const std::vector<Step>& steps,
                     States& states, Control& control) {
  std::vector<KeySet> parents, children;
  for (int stage = 0; stage < kStages; ++stage)
    parents.emplace_back(control), children.emplace_back(control);
  const Word start = 0;
  parents[kNeither].reset(1, 1);
  parents[kNeither].number(&start, 0);

  Diagram diagram(steps.size());
  Expander expander(states, control);
  int ports_left = ports;
  for (int index = 0; index < static_cast<int>(steps.size()); ++index) {
    const Step& step = steps[index];
    const bool may_pick = step.leaves() && step.node() < ports;
    ports_left -= may_pick;
    const auto goes_on = [&](int stage) { return stage + ports_left >= kBoth; };
    const std::size_t words = words_for(states.key_bytes(index + 1));
    states.prepare(index);
    for (int stage = 0; stage < kStages; ++stage)
      children[stage].reset(words, parents[stage].size());
    for (const Stage stage : {kNeither, kSource, kBoth}) {
      Fan& fan = diagram[index].emplace_back(control);
      fan.parents = parents[stage].size();
      std::vector<Move> moves;
      for (const State& state : states_of(step, network))
        moves.push_back({stage, state.capacity, false});
      if (goes_on(stage)) expander.expand(parents[stage], moves, words, children[stage], fan.links);
      fan.children = children[stage].size();
      if (may_pick && stage != kBoth) {
        const Move pick = {static_cast<Stage>(stage + 1), 0, true};
        expander.expand(parents[stage], {pick}, words, children[pick.stage], fan.picked);
      }
    }
    std::swap(parents, children);
    if (control.elapsed() > kSecondsToReport) control.report_progress(0.9 * index / steps.size());
  }
  return diagram;
}

}  // namespace mfn::pairs
