#include "priced/spread.hpp"

#include <algorithm>

#include "core/hash.hpp"
#include "priced/distances.hpp"

namespace mfn {
namespace {

constexpr std::size_t kMostCrossings = 400'000;  // in one layer

// A layer's crossings, each as its goal's number and then a balance for each slot.
class Keys {
 public:
  explicit Keys(std::size_t length) : length_(length), table_(64, -1) {}

  int size() const { return static_cast<int>(keys_.size() / length_); }
  const Capacity* operator[](int number) const { return &keys_[number * length_]; }

  int number_of(const Capacity* key) {
    if (2 * static_cast<std::size_t>(size()) >= table_.size()) {
      table_.assign(4 * table_.size(), -1);
      for (int number = 0; number < size(); ++number) place_of((*this)[number]) = number;
    }
    int& number = place_of(key);
    if (number < 0) number = size(), keys_.insert(keys_.end(), key, key + length_);
    return number;
  }

 private:
  int& place_of(const Capacity* key) {
    for (std::size_t at = hash_bytes(key, length_ * sizeof(Capacity));; ++at) {
      int& number = table_[at & (table_.size() - 1)];
      if (number < 0 || std::equal(key, key + length_, (*this)[number])) return number;
    }
  }

  std::size_t length_;
  std::vector<Capacity> keys_;
  std::vector<int> table_;
};

class Spread {
 public:
  Spread(const Problem& core, const std::vector<FrontierStep>& steps)
      : core_(core),
        pricing_(*core.pricing),
        distances_(core, pricing_),
        room_out_(distances_.graph.nodes),
        room_in_(distances_.graph.nodes),
        slots_(distances_.graph.nodes) {
    for (const FrontierStep& step : steps) change_room(step.component, 1);
    assign_slots(steps);
    for (const Goal& goal : pricing_.goals) amounts_.push_back(amounts_of(goal.flow));
  }

  Keys start(SpreadLayer& layer) {
    Keys keys(length_);
    std::vector<Capacity> key(length_);
    for (const Goal& goal : pricing_.goals) {
      key[slots_[distances_.source]] = goal.flow, key[slots_[distances_.sink]] = -goal.flow;
      keys.number_of(key.data());
      layer.most_left.push_back(goal.limit);
      floors_.push_back({paid(goal.flow, distances_.to_sink[distances_.source]), 0});
      floors_.back().by_source = floors_.back().by_sink;
      ++key[0];
    }
    return keys;
  }

  // Fills in the moves of `layer`, and what is left in `next`.
  Keys step(int component, const Keys& keys, SpreadLayer& layer, SpreadLayer& next, Pacer& pacer) {
    change_room(component, -1);
    const std::vector<ArcGraph::Arc> arcs = useful_arcs(component);
    const Distribution& states = core_.states(component);
    Keys after(length_);
    std::vector<Floor> floors;
    std::vector<Capacity> key;
    for (int from = 0; from < keys.size(); ++from) {
      const std::size_t goal = keys[from][0];
      const auto try_move = [&](const ArcGraph::Arc* arc, Capacity amount, int state) {
        const Wide price = paid(amount, pricing_.prices[component]);
        const Wide left = layer.most_left[from] - price;
        const Floor floor = arc ? moved(floors_[from], *arc, amount) : floors_[from];
        if (left < std::max({floor.by_sink, floor.by_source, Wide{0}})) return;
        key.assign(keys[from], keys[from] + length_);
        if (arc) key[slots_[arc->tail]] -= amount, key[slots_[arc->head]] += amount;
        for (const ArcGraph::Arc& each : arcs) {
          if (!can_end(each.tail, key) || !can_end(each.head, key)) return;
        }
        // Once all has arrived, one goal is as good as another.
        if (has_arrived(key.data())) key[0] = 0;
        const int to = after.number_of(key.data());
        if (to == static_cast<int>(floors.size()))
          floors.push_back(floor), next.most_left.push_back(left);
        next.most_left[to] = std::max(next.most_left[to], left);
        layer.moves.push_back({price, from, to, state});
      };
      try_move(nullptr, 0, 0);
      if (has_arrived(keys[from])) continue;
      int state = 0;
      for (const Capacity amount : amounts_[goal]) {
        if (amount > states.back().capacity) break;
        while (states[state].capacity < amount) ++state;
        for (const ArcGraph::Arc& arc : arcs) try_move(&arc, amount, state);
      }
      pacer.spend(100 * amounts_[goal].size());
      if (floors.size() > kMostCrossings) throw Stopped(Obstacle::kWidth);
    }
    floors_ = std::move(floors);
    return after;
  }

 private:
  // Two prices that a crossing's ending can't be below: each unit has to come as near to the sink,
  // and as far from the source, as the node that takes it.
  struct Floor {
    Wide by_sink;
    Wide by_source;
  };

  Wide paid(Capacity amount, Price price) const {
    return Wide{pricing_.unit ? amount : amount > 0} * price;
  }

  Floor moved(Floor floor, const ArcGraph::Arc& arc, Capacity amount) const {
    const std::vector<Price>&near = distances_.to_sink, &far = distances_.from_source;
    return {floor.by_sink + paid(amount, near[arc.head] - near[arc.tail]),
            floor.by_source + paid(amount, far[arc.tail] - far[arc.head])};
  }

  // Some cheapest flow is whole units, and then the part that is left over on one path, which may
  // undo some of a unit.
  std::vector<Capacity> amounts_of(Capacity flow) const {
    if (pricing_.unit == 0) return {flow};
    std::vector<Capacity> amounts;
    const Capacity part = flow % pricing_.unit;
    for (Capacity whole = 0; whole <= flow; whole += pricing_.unit)
      amounts.insert(amounts.end(), {whole - part, whole, whole + part});
    std::sort(amounts.begin(), amounts.end());
    amounts.erase(std::unique(amounts.begin(), amounts.end()), amounts.end());
    amounts.erase(amounts.begin(), std::upper_bound(amounts.begin(), amounts.end(), 0));
    return amounts;
  }

  bool has_arrived(const Capacity* key) const {
    return std::all_of(key + 1, key + length_, [](Capacity balance) { return balance == 0; });
  }

  bool can_end(int node, const std::vector<Capacity>& key) const {
    const Capacity balance = key[slots_[node]], flow = pricing_.goals[key[0]].flow;
    if (balance == 0) return true;
    const Capacity size = std::abs(balance);
    if (size > flow || size > (balance > 0 ? room_out_ : room_in_)[node]) return false;
    const Capacity part = pricing_.unit ? flow % pricing_.unit : 0;
    if (part == 0) return true;
    const Capacity over = size % pricing_.unit;
    return over == 0 || over == part || over == pricing_.unit - part;
  }

  std::vector<ArcGraph::Arc> useful_arcs(int component) const {
    const ArcGraph& graph = distances_.graph;
    std::vector<ArcGraph::Arc> arcs;
    for (int arc = graph.first_arc[component]; arc < graph.first_arc[component + 1]; ++arc) {
      if (distances_.is_useful[arc]) arcs.push_back(graph.arcs[arc]);
    }
    return arcs;
  }

  void change_room(int component, int sign) {
    const Wide change = sign * Wide{core_.states(component).back().capacity};
    for (const ArcGraph::Arc& arc : useful_arcs(component))
      room_out_[arc.tail] += change, room_in_[arc.head] += change;
  }

  // A node holds a place in the keys from its first arc to its last, after which its balance is 0.
  void assign_slots(const std::vector<FrontierStep>& steps) {
    std::vector<int> arcs_left(slots_.size()), unused;
    for (const FrontierStep& step : steps) {
      for (const ArcGraph::Arc& arc : useful_arcs(step.component))
        ++arcs_left[arc.tail], ++arcs_left[arc.head];
    }
    slots_[distances_.source] = length_++, slots_[distances_.sink] = length_++;
    for (const FrontierStep& step : steps) {
      std::vector<int> nodes;
      for (const ArcGraph::Arc& arc : useful_arcs(step.component))
        nodes.insert(nodes.end(), {arc.tail, arc.head});
      for (const int node : nodes) {
        if (slots_[node] > 0) continue;
        if (unused.empty()) unused.push_back(length_++);
        slots_[node] = unused.back(), unused.pop_back();
      }
      for (const int node : nodes) {
        if (--arcs_left[node] == 0) unused.push_back(slots_[node]);
      }
    }
  }

  const Problem& core_;
  const Pricing& pricing_;
  const Distances distances_;
  std::vector<Wide> room_out_;  // by node, on the arcs still to come
  std::vector<Wide> room_in_;
  std::vector<int> slots_;  // by node
  int length_ = 1;
  std::vector<std::vector<Capacity>> amounts_;  // by goal: what an arc may carry, rising
  std::vector<Floor> floors_;                   // by crossing
};

}  // namespace

std::vector<SpreadLayer> spread_flow(const Problem& core, const std::vector<FrontierStep>& steps,
                                     Effort& effort, Booking& booking, Control& control) {
  Spread spread(core, steps);
  std::vector<SpreadLayer> layers(steps.size() + 1);
  Keys keys = spread.start(layers[0]);
  Pacer pacer(control);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    keys = spread.step(steps[i].component, keys, layers[i], layers[i + 1], pacer);
    effort.spend(2000 + 150.0 * layers[i].moves.size());
    booking.raise_to(booking.bytes() + sizeof(SpreadMove) * layers[i].moves.capacity() +
                     sizeof(Wide) * layers[i].most_left.capacity());
  }
  return layers;
}

}  // namespace mfn
