#include "pairs/sampling.hpp"

#include <algorithm>
#include <memory>

#include "core/groups.hpp"
#include "core/parallel.hpp"
#include "flow/max_flow.hpp"
#include "sample/dice.hpp"

namespace mfn::pairs {
namespace {

// Each terminal gets an arc from a new source and one to a new sink, shut until a flow needs it.
Problem with_taps(Problem problem, const std::vector<int>& terminals) {
  const int shut = static_cast<int>(problem.distributions.size());
  problem.distributions.push_back({{0, 1}});
  problem.source = problem.nodes++, problem.sink = problem.nodes++;
  for (const int node : terminals) {
    problem.components.push_back({Kind::kArc, problem.source, node, shut});
    problem.components.push_back({Kind::kArc, node, problem.sink, shut});
  }
  return problem;
}

// One thread's samples. Terminals go by their places in the list.
class Sampler {
 public:
  Sampler(const Problem& network, const FlowGraph& tapped, const std::vector<int>& terminals,
          Capacity level, Control& control)
      : network_(network),
        graph_(tapped),
        terminals_(terminals),
        count_(terminals.size()),
        level_(level),
        directed_(std::any_of(network.components.begin(), network.components.end(),
                              [](const Component& part) { return part.kind == Kind::kArc; })),
        booking_(control, 5 * count_ * count_ + 3 * sizeof(Capacity) * tapped.arcs()),
        pacer_(control),
        flow_(tapped),
        states_(network.size()),
        capacities_(tapped.components()),
        unused_(tapped.arcs()),
        class_of_(count_) {
    successes_.by_pair.resize(count_ * count_);
  }

  const Successes& successes() const { return successes_; }

  void draw(const Dice& dice, Random random) {
    pacer_.spend(20 * graph_.arcs() + count_ * count_);
    dice.roll(random, states_);
    for (int i = 0; i < network_.size(); ++i)
      capacities_[i] = network_.states(i)[states_[i]].capacity;
    graph_.load(capacities_, unused_.data());
    find_classes();
    if (directed_) relate_classes();
    const std::size_t count = count_;
    const int* const class_of = class_of_.data();
    for (std::size_t source = 0; source < count; ++source) {
      const int own = class_of[source];
      if (own < 0) continue;
      std::uint32_t* const row = &successes_.by_pair[source * count];
      if (directed_) {
        const Answer* const sends = &sends_[own * leaders_.size()];
        for (std::size_t sink = 0; sink < count; ++sink)
          row[sink] += class_of[sink] >= 0 && sends[class_of[sink]] == kYes;
      } else {
        for (std::size_t sink = 0; sink < count; ++sink) row[sink] += class_of[sink] == own;
      }
    }
    ++successes_.samples;
  }

 private:
  enum Answer : std::uint8_t { kUnknown, kNo, kYes };

  int tap(int terminal, bool out) const {
    return *graph_.driven(network_.size() + 2 * terminal + out).begin();
  }

  bool can_send(int source, int sink) {
    pacer_.spend(10 * graph_.arcs());
    residual_ = unused_;
    residual_[tap(source, false)] = residual_[tap(sink, true)] = level_;
    return flow_.augment(residual_.data(), level_) >= level_;
  }

  // After a flow that fell short.
  bool is_before_cut(int terminal) const { return flow_.reached(graph_.tail(tap(terminal, true))); }

  // Classes whose terminals can all send to each other. One that its own limit stops is in none.
  void find_classes() {
    std::vector<bool> stopped(network_.nodes);
    for (int i = 0; i < network_.size(); ++i) {
      const Component& part = network_.components[i];
      if (part.kind == Kind::kNode) stopped[part.tail] = capacities_[i] < level_;
    }
    Groups groups(network_.nodes);
    for (int i = 0; i < network_.size(); ++i) {
      const Component& part = network_.components[i];
      if (part.kind == Kind::kLink && capacities_[i] >= level_ && !stopped[part.tail] &&
          !stopped[part.head])
        groups.join(part.tail, part.head);
    }
    std::vector<int> heads;  // a terminal of each group
    std::vector<bool> has_head(network_.nodes);
    for (std::size_t i = 0; i < count_; ++i) {
      const int leader = groups.leader(terminals_[i]);
      if (!stopped[leader] && !has_head[leader]) has_head[leader] = true, heads.push_back(i);
    }

    // A flow either puts two terminals in one class, or finds a cut that no class lies across.
    leaders_.clear();
    std::vector<int> class_of_group(network_.nodes, -1);
    for (std::vector<std::vector<int>> open = {heads}; !heads.empty() && !open.empty();) {
      std::vector<int> rest = std::move(open.back());
      open.pop_back();
      const int first = rest[0];
      while (!rest.empty()) {
        const int other = rest.back();
        if (other == first || (can_send(other, first) && (!directed_ || can_send(first, other)))) {
          class_of_group[groups.leader(terminals_[other])] = static_cast<int>(leaders_.size());
          rest.pop_back();
          continue;
        }
        const auto across = std::stable_partition(rest.begin(), rest.end(), [&](int terminal) {
          return is_before_cut(terminal) == is_before_cut(first);
        });
        open.emplace_back(across, rest.end());
        rest.erase(across, rest.end());
      }
      leaders_.push_back(first);
    }
    for (std::size_t i = 0; i < count_; ++i)
      class_of_[i] = class_of_group[groups.leader(terminals_[i])];
  }

  void relate_classes() {
    const std::size_t classes = leaders_.size();
    sends_.assign(classes * classes, kUnknown);
    for (std::size_t from = 0; from < classes; ++from) {
      Answer* const row = &sends_[from * classes];
      row[from] = kYes;
      for (std::size_t to = 0; to < classes; ++to) {
        if (row[to] != kUnknown) continue;
        const bool sends = can_send(leaders_[from], leaders_[to]);
        row[to] = sends ? kYes : kNo;
        for (std::size_t other = to + 1; other < classes; ++other) {
          if (sends && sends_[to * classes + other] == kYes) row[other] = kYes;
          if (!sends && !is_before_cut(leaders_[other])) row[other] = kNo;
        }
      }
    }
  }

  const Problem& network_;
  const FlowGraph& graph_;
  const std::vector<int>& terminals_;
  const std::size_t count_;
  const Capacity level_;
  const bool directed_;
  Booking booking_;
  Pacer pacer_;
  MaxFlow flow_;
  std::vector<int> states_;
  std::vector<Capacity> capacities_;
  std::vector<Capacity> unused_;  // the residual capacities with no flow
  std::vector<Capacity> residual_;
  std::vector<int> class_of_;
  std::vector<int> leaders_;   // by class, one of its terminals
  std::vector<Answer> sends_;  // from class to class
  Successes successes_;
};

}  // namespace

Successes sample_pairs(const Problem& network, const std::vector<int>& terminals, Capacity level,
                       std::uint64_t seed, std::uint32_t samples, Control& control) {
  const FlowGraph graph(with_taps(network, terminals));
  const Dice dice(network, 1);
  std::vector<std::unique_ptr<Sampler>> samplers;
  run_until_stopped([&] {  // as many as the memory holds
    while (static_cast<int>(samplers.size()) < control.threads() && !control.should_stop())
      samplers.push_back(std::make_unique<Sampler>(network, graph, terminals, level, control));
  });
  if (samplers.empty()) return {};
  run_until_stopped([&] {
    parallel_for(samples, static_cast<int>(samplers.size()), [&](std::size_t i, int thread) {
      if (i % 1024 == 0) control.report_progress(1.0 * i / samples);
      samplers[thread]->draw(dice, Random(seed, i));
    });
  });

  // Whole numbers, so it doesn't matter which thread drew what.
  Successes total = {0, std::vector<std::uint32_t>(terminals.size() * terminals.size())};
  for (const auto& sampler : samplers) {
    const Successes& own = sampler->successes();
    total.samples += own.samples;
    for (std::size_t i = 0; i < own.by_pair.size(); ++i) total.by_pair[i] += own.by_pair[i];
  }
  return total;
}

}  // namespace mfn::pairs
