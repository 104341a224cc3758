#include "study/replay.hpp"

#include <algorithm>
#include <atomic>
#include <memory>

#include "core/cpu.hpp"
#include "core/parallel.hpp"

namespace mfn::study {
namespace {

constexpr std::size_t kCacheLine = 64;
constexpr std::uint32_t kPlainTerms = 256;  // a longer sum is made in parts, to keep its digits
constexpr std::size_t kChildrenPerCheck = 1 << 14;

using Vector = double __attribute__((vector_size(32)));
constexpr std::size_t kVectorLanes = sizeof(Vector) / sizeof(double);

// A probability in each of some scenarios.
template <int kVectors>
struct Pack {
  static constexpr std::size_t kLanes = kVectors * kVectorLanes;
  alignas(sizeof(Vector)) Vector parts[kVectors];

  double lane(std::size_t i) const { return parts[i / kVectorLanes][i % kVectorLanes]; }
  void add_to_lane(std::size_t i, double term) {
    parts[i / kVectorLanes][i % kVectorLanes] += term;
  }
  void operator+=(double term) {
    for (Vector& part : parts) part += term;
  }
  void operator+=(const Pack& other) {
    for (int i = 0; i < kVectors; ++i) parts[i] += other.parts[i];
  }
  void add_product(const Pack& a, const Pack& b) {
    for (int i = 0; i < kVectors; ++i) parts[i] += a.parts[i] * b.parts[i];
  }
};

// One thread's room to work in.
template <class P>
class Player {
 public:
  Player(const Record& record, const Problem& problem, const Scenarios& scenarios, Control& control)
      : record_(record), problem_(problem), scenarios_(scenarios), pacer_(control), room_(control) {
    std::size_t radix = 0, spans = 0;
    for (const Operation& operation : record.operations) {
      for (const std::size_t its : operation.radices) radix = std::max(radix, its);
      for (const Stage& stage : operation.diagram) spans = std::max(spans, stage.spans.size());
    }
    const std::size_t bytes = (record.stack + 2 * record.widest + radix + spans) * sizeof(P);
    std::size_t space = bytes + kCacheLine;
    void* start = room_.reserve(space);
    stack_ = static_cast<P*>(std::align(kCacheLine, bytes, start, space));
    result_ = stack_ + record.stack;
    spare_ = result_ + record.widest;
    states_ = spare_ + record.widest;
    spans_ = states_ + radix;
  }

  // The scenarios from `first` on, as many as there are lanes.
  void play(std::size_t first, const Answers& answers) {
    const std::size_t count = std::min(P::kLanes, scenarios_.count - first);
    vectorised([&] {
      for (const Operation& operation : record_.operations) {
        const std::size_t size = operation.result.flows.size();
        std::fill_n(result_, size, P{});
        if (size == 1) {
          result_[0] += 1;
        } else if (operation.op == Term::Op::kLeaf) {
          load(operation, first, count);
        } else if (operation.op == Term::Op::kMin) {
          take_minimum(operation);
        } else if (operation.op == Term::Op::kSum) {
          take_sum(operation);
        } else {
          sweep_core(operation);
        }
        std::copy_n(result_, size, stack_ + operation.result.start);
        pacer_.spend(10 * size);
      }
    });
    for (std::size_t lane = 0; lane < count; ++lane) {
      double* const row = answers.masses + (first + lane) * answers.width;
      for (std::size_t i = 0; i < answers.columns.size(); ++i)
        row[answers.columns[i]] += stack_[i].lane(lane);
      answers.done[first + lane] = true;
    }
  }

 private:
  void load(const Operation& leaf, std::size_t first, std::size_t count) {
    const std::vector<std::uint32_t>& places = leaf.places[0];
    const Table& table = scenarios_.tables[leaf.distribution];
    for (std::size_t i = 0; table.width == 0 && i < places.size(); ++i)
      result_[places[i]] += problem_.distributions[leaf.distribution][i].probability;
    for (std::size_t lane = 0, at = first * table.width; lane < count; ++lane) {
      for (std::size_t i = 0; i < table.width; ++i, ++at)
        result_[places[table.states[at]]].add_to_lane(lane, table.chances[at]);
    }
  }

  // From the top down, so that the tails are sums.
  void take_minimum(const Operation& operation) {
    const Operand &a = operation.inputs[0], &b = operation.inputs[1];
    std::size_t i = a.flows.size(), j = b.flows.size();
    P a_above = {}, b_from = {};
    for (std::size_t k = operation.result.flows.size(); k-- > 0;) {
      const Capacity flow = operation.result.flows[k];
      while (i > 0 && a.flows[i - 1] > flow) a_above += stack_[a.start + --i];
      while (j > 0 && b.flows[j - 1] >= flow) b_from += stack_[b.start + --j];
      if (i > 0 && a.flows[i - 1] == flow) result_[k].add_product(stack_[a.start + i - 1], b_from);
      if (j < b.flows.size() && b.flows[j] == flow)
        result_[k].add_product(stack_[b.start + j], a_above);
    }
  }

  void take_sum(const Operation& operation) {
    const bool is_shorter = operation.inputs[0].flows.size() < operation.inputs[1].flows.size();
    const Operand &a = operation.inputs[!is_shorter], &b = operation.inputs[is_shorter];
    const std::vector<Capacity>& flows = operation.result.flows;
    for (std::size_t i = 0; i < a.flows.size(); ++i) {
      std::size_t j = 0;
      for (std::size_t k = 0; j < b.flows.size() && a.flows[i] + b.flows[j] < flows.back(); ++j) {
        while (flows[k] < a.flows[i] + b.flows[j]) ++k;
        result_[k].add_product(stack_[a.start + i], stack_[b.start + j]);
      }
      P cut_off = {};
      for (; j < b.flows.size(); ++j) cut_off += stack_[b.start + j];
      result_[flows.size() - 1].add_product(stack_[a.start + i], cut_off);
      pacer_.spend(5 * flows.size());
    }
  }

  void sweep_core(const Operation& core) {
    result_[0] += 1;
    for (const Stage& stage : core.diagram) {
      weigh_spans(core, stage);
      take_step(stage, result_, spare_);
      std::swap(result_, spare_);
    }
  }

  void weigh_spans(const Operation& core, const Stage& stage) {
    const std::vector<std::uint32_t>& places = core.places[stage.component];
    const P* const input = stack_ + core.inputs[stage.component].start;
    std::fill_n(states_, core.radices[stage.component], P{});
    for (std::size_t i = 0; i < places.size(); ++i) states_[places[i]] += input[i];
    P sum = {};
    for (std::size_t i = 0, next = 0; i < stage.spans.size(); ++i) {
      const Span span = stage.spans[i];
      if (i > 0 && span.first != stage.spans[i - 1].first) sum = {};
      if (i == 0 || span.first != stage.spans[i - 1].first) next = span.first;
      while (next <= span.last) sum += states_[next++];
      spans_[i] = sum;
    }
  }

  void take_step(const Stage& stage, const P* __restrict parents, P* __restrict children) {
    const P* __restrict const spans = spans_;
    const Transition* next = stage.transitions.data();
    const std::uint32_t* const arrivals = stage.arrivals.data();
    const auto sum_of = [&](std::uint32_t count) {
      P sum = {};
      for (const Transition* end = next + count; next != end; ++next)
        sum.add_product(parents[next->parent], spans[next->span]);
      return sum;
    };
    for (std::size_t done = 0; done < stage.children; done += kChildrenPerCheck) {
      const std::size_t end = std::min(done + kChildrenPerCheck, stage.children);
      for (std::size_t child = done; child < end; ++child) {
        std::uint32_t left = arrivals[child];
        P total = sum_of(std::min(left, kPlainTerms));
        while (left > kPlainTerms) total += sum_of(std::min(left -= kPlainTerms, kPlainTerms));
        children[child] = total;
      }
      pacer_.spend(20 * (end - done));
    }
  }

  const Record& record_;
  const Problem& problem_;
  const Scenarios& scenarios_;
  Pacer pacer_;
  Buffer<char> room_;
  P* stack_;
  P* result_;  // of the operation in hand, or a core's layer
  P* spare_;
  P* states_;  // of the component in hand
  P* spans_;
};

// Returns false if there is no room for even one thread.
template <class P>
bool replay_in(const Record& record, const Problem& problem, const Scenarios& scenarios,
               const Answers& answers, Control& control) {
  const std::size_t batches = (scenarios.count + P::kLanes - 1) / P::kLanes;
  std::vector<std::unique_ptr<Player<P>>> players;
  run_until_stopped([&] {
    while (players.size() < std::min<std::size_t>(control.threads(), batches))
      players.push_back(std::make_unique<Player<P>>(record, problem, scenarios, control));
  });
  if (players.empty()) return false;
  std::atomic<std::size_t> finished{0};
  parallel_for(batches, static_cast<int>(players.size()), [&](std::size_t batch, int thread) {
    control.check();
    players[thread]->play(batch * P::kLanes, answers);
    control.report_progress(static_cast<double>(++finished) / batches);
  });
  return true;
}

}  // namespace

void replay(const Record& record, const Problem& problem, const Scenarios& scenarios,
            const Answers& answers, Control& control) {
  using Wide = Pack<2>;  // a cache line. With more lanes, layers leave the cache sooner
  const bool fills_lanes = 2 * scenarios.count > Wide::kLanes * control.threads();
  if (fills_lanes && replay_in<Wide>(record, problem, scenarios, answers, control)) return;
  if (!replay_in<Pack<1>>(record, problem, scenarios, answers, control)) throw OutOfMemory();
}

}  // namespace mfn::study
