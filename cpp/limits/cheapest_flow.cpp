#include "limits/cheapest_flow.hpp"

#include <algorithm>
#include <cassert>
#include <functional>
#include <limits>

#include "limits/arc_graph.hpp"

namespace mfn {
namespace {

constexpr Price kFar = std::numeric_limits<Price>::max();

// Arc a of the graph gives two moves: 2a along it, and 2a + 1 to take its flow back.
struct Shape {
  struct Step {
    int move;
    int head;
    Price price;
  };

  Shape(const Problem& problem, const std::vector<Price>& by_component)
      : graph(problem), first_step(graph.nodes + 1) {
    for (const ArcGraph::Arc& arc : graph.arcs)
      ++first_step[arc.tail + 1], ++first_step[arc.head + 1];
    std::partial_sum(first_step.begin(), first_step.end(), first_step.begin());
    steps.resize(first_step.back());
    std::vector<int> next = first_step;
    for (const auto [tail, head, component] : graph.arcs) {
      const int move = static_cast<int>(tails.size());
      const Price price = prices.emplace_back(by_component[component]);
      steps[next[tail]++] = {move, head, price};
      steps[next[head]++] = {move + 1, tail, -price};
      tails.insert(tails.end(), {tail, head});
    }
  }

  ArcGraph graph;
  std::vector<Price> prices;  // by arc
  std::vector<int> tails;     // by move
  std::vector<int> first_step;
  std::vector<Step> steps;
};

class CheapestFlow final : public Judge {
 public:
  CheapestFlow(const Problem& problem, const Terms& terms, std::shared_ptr<const Shape> shape,
               Ends ends)
      : problem_(problem),
        terms_(terms),
        shape_(std::move(shape)),
        source_(ends.source),
        sink_(shape_->graph.exits[ends.sink]) {}

  std::unique_ptr<Judge> copy() const override { return std::make_unique<CheapestFlow>(*this); }
  std::uint64_t work() const override { return work_; }

  void revise(const std::vector<Capacity>& capacities, Routing& routing,
              const Control& control) override {
    control_ = &control;
    restore(capacities, routing);
    const Capacity most = std::min(routing.value, terms_.ceiling);
    routing.value = terms_.deadline ? fit_deadline(most) : fit_budget(most);
    if (routing.value == problem_.least_flow) return;
    routing.notes.back() = sent_;
    // Flow both ways on a link is a free cycle, which the routing can do without.
    const std::vector<int>& first = shape_->graph.first_arc;
    routing.loads.resize(capacities.size());
    for (std::size_t i = 0; i < capacities.size(); ++i) {
      const int arc = first[i], count = first[i + 1] - arc;
      const Capacity along = count > 0 ? room_[2 * arc + 1] : 0;
      routing.loads[i] = count == 2 ? std::abs(along - room_[2 * arc + 3]) : along;
    }
  }

 private:
  // The notes hold the room of each move, then the potentials, then the size of the flow.
  void restore(const std::vector<Capacity>& capacities, Routing& routing) {
    const std::vector<ArcGraph::Arc>& arcs = shape_->graph.arcs;
    const int nodes = shape_->graph.nodes;
    routing.notes.resize(2 * arcs.size() + nodes + 1);
    room_ = routing.notes.data(), potentials_ = room_ + 2 * arcs.size();
    sent_ = routing.notes.back(), spent_ = 0;
    distances_.resize(nodes, kFar), via_.resize(nodes), surpluses_.resize(nodes);
    spilled_.clear();
    for (std::size_t a = 0; a < arcs.size(); ++a) {
      const Capacity capacity = capacities[arcs[a].component];
      Capacity& flow = room_[2 * a + 1];
      if (flow > capacity) {
        if (spilled_.empty()) std::fill(surpluses_.begin(), surpluses_.end(), 0);
        surpluses_[arcs[a].tail] += flow - capacity, surpluses_[arcs[a].head] -= flow - capacity;
        spilled_.push_back(static_cast<int>(a));
        flow = capacity;
      }
      room_[2 * a] = capacity - flow;
      if (flow > 0) spent_ += Wide{flow} * shape_->prices[a];
    }
    work_ += arcs.size();
    for (const int arc : spilled_) pass_on(arcs[arc].tail);
  }

  // A surplus that reaches no deficit goes back to the source, and the sink then has it instead.
  void pass_on(int node) {
    while (surpluses_[node] > 0) {
      int end = search(node, [&](int other) { return surpluses_[other] < 0; });
      if (end >= 0) {
        const Capacity amount = send(node, end, std::min(surpluses_[node], -surpluses_[end]));
        surpluses_[node] -= amount, surpluses_[end] += amount;
        continue;
      }
      assert(node != sink_);
      search(node, [&](int other) { return other == source_; });
      const Capacity amount = send(node, source_, surpluses_[node]);
      surpluses_[node] -= amount, surpluses_[sink_] += amount, sent_ -= amount;
      pass_on(sink_);
    }
  }

  // Dijkstra's search, by reduced prices, for the nearest node that is wanted; or -1.
  template <class IsWanted>
  int search(int start, IsWanted is_wanted) {
    if (++searches_ % 64 == 0) control_->check();
    reached_.assign(1, start), heap_.assign(1, {0, start});
    distances_[start] = 0;
    int found = -1;
    while (!heap_.empty()) {
      std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
      const auto [distance, node] = heap_.back();
      heap_.pop_back();
      if (distance > distances_[node]) continue;
      if (is_wanted(node)) {
        found = node;
        break;
      }
      const int first = shape_->first_step[node], last = shape_->first_step[node + 1];
      work_ += 2 * (last - first);
      for (int at = first; at < last; ++at) {
        const auto [move, head, price] = shape_->steps[at];
        if (room_[move] == 0) continue;
        const Price further = distance + (price + potentials_[node] - potentials_[head]);
        if (further >= distances_[head]) continue;
        if (distances_[head] == kFar) reached_.push_back(head);
        distances_[head] = further, via_[head] = move;
        heap_.emplace_back(further, head);
        std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
      }
    }
    const Price reach = found < 0 ? 0 : distances_[found];
    for (const int node : reached_) {
      if (distances_[node] < reach) potentials_[node] += distances_[node] - reach;
      distances_[node] = kFar;
    }
    return found;
  }

  // Along the path of the last search, as much as fits.
  Capacity send(int start, int end, Wide most) {
    Capacity amount = static_cast<Capacity>(std::min<Wide>(most, kUnlimited));
    for (int node = end; node != start; node = shape_->tails[via_[node]])
      amount = std::min(amount, room_[via_[node]]);
    for (int node = end; node != start; node = shape_->tails[via_[node]])
      room_[via_[node]] -= amount, room_[via_[node] ^ 1] += amount;
    spent_ += Wide{amount} * (potentials_[end] - potentials_[start]);
    return amount;
  }

  bool find_way_up() {
    return search(source_, [&](int node) { return node == sink_; }) >= 0;
  }
  bool find_way_down() {
    return sent_ > 0 && search(sink_, [&](int node) { return node == source_; }) >= 0;
  }
  // Of the last way that was found. In any case no way up is cheaper, and no way down saves more.
  Price margin() const { return potentials_[sink_] - potentials_[source_]; }
  void grow(Wide most) { sent_ += send(source_, sink_, most); }
  void shrink(Wide most) { sent_ -= send(sink_, source_, std::min<Wide>(most, sent_)); }

  Capacity level_of(Capacity flow) const {
    return problem_.counted(terms_.whole ? flow - flow % terms_.whole : flow);
  }
  Wide left() const { return terms_.budget ? *terms_.budget - spent_ : Wide{kUnlimited} << 48; }

  Capacity fit_budget(Capacity most) {
    // A flow that was repaired is still as large as the capacities and the old level allow.
    const bool is_fresh = spilled_.empty();
    while (is_fresh && sent_ < terms_.rounded_up(most) && left() >= 0 && find_way_up()) {
      const Wide affordable = margin() > 0 ? left() / margin() : kUnlimited;
      if (affordable == 0) break;
      grow(std::min<Wide>(affordable, terms_.rounded_up(most) - sent_));
    }
    while (true) {
      const Capacity level = level_of(left() < 0 ? std::max<Capacity>(sent_ - 1, 0) : sent_);
      if (level == problem_.least_flow) return level;
      if (left() >= 0 && sent_ == terms_.rounded_up(level)) return level;
      find_way_down();
      const Wide to_afford = left() < 0 ? divided_up(-left(), margin()) : 0;
      shrink(std::max<Wide>(to_afford, sent_ - terms_.rounded_up(level)));
    }
  }

  Wide delivered() const { return Wide{*terms_.deadline} * sent_ - spent_; }
  Wide delivery_for(Capacity level) const {
    return divided_up(level * terms_.commodities[0].weight, terms_.per);
  }

  Capacity fit_deadline(Capacity most) {
    const Price deadline = *terms_.deadline;
    while (margin() >= deadline && find_way_down() && margin() >= deadline) shrink(sent_);
    const Wide wanted = delivery_for(most);
    while (delivered() < wanted && find_way_up() && margin() < deadline)
      grow(divided_up(wanted - delivered(), deadline - margin()));
    const Wide grains = delivered() * terms_.per / terms_.commodities[0].weight;
    const Capacity level = problem_.counted(static_cast<Capacity>(std::min<Wide>(grains, most)));
    const Wide needed = delivery_for(level);
    while (level > problem_.least_flow && delivered() - needed >= deadline && find_way_down())
      shrink((delivered() - needed) / (deadline - margin()));
    return level;
  }

  const Problem& problem_;
  const Terms& terms_;
  const std::shared_ptr<const Shape> shape_;
  const int source_;
  const int sink_;

  const Control* control_ = nullptr;
  Capacity* room_ = nullptr;  // by move
  Price* potentials_ = nullptr;
  Capacity sent_ = 0;
  Wide spent_ = 0;
  std::vector<Capacity> surpluses_;
  std::vector<int> spilled_;  // arcs
  std::vector<Price> distances_;
  std::vector<int> via_;
  std::vector<int> reached_;
  std::vector<std::pair<Price, int>> heap_;
  std::uint64_t searches_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace

std::vector<std::unique_ptr<Judge>> make_cheapest_flows(const Problem& problem, const Terms& terms,
                                                        const std::vector<Ends>& ends) {
  const auto shape =
      std::make_shared<const Shape>(problem, terms.deadline ? terms.lead_times : terms.costs);
  std::vector<std::unique_ptr<Judge>> judges;
  for (const Ends pair : ends)
    judges.push_back(std::make_unique<CheapestFlow>(problem, terms, shape, pair));
  return judges;
}

}  // namespace mfn
