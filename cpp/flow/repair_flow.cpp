#include "flow/repair_flow.hpp"

#include <algorithm>

namespace mfn {

void RepairFlow::add_to_balance(int node, Capacity amount) {
  const Capacity before = balance(node);
  add(shape_->first_balance + node, amount);
  value_ -= std::max<Capacity>(before + amount, 0) - std::max<Capacity>(before, 0);
}

void RepairFlow::lower_to(int component, int state, Capacity capacity) {
  const Capacity loss = this->capacity(component) - capacity;
  lowerings_.push_back({component, state_[component]});
  state_[component] = state;
  add(shape_->first_capacity + component, -loss);
  ++work_;
  const auto [role, first, second] = shape_->wirings[component];
  if (role == Role::kInner) {
    add(first, -loss);
    if (second >= 0) add(second, -loss);
    if (cells_[first] < 0) spill(first);
    if (second >= 0 && cells_[second] < 0) spill(second);
    return;
  }
  if (role == Role::kSupply || role == Role::kDirect) value_ -= loss;
  if (role == Role::kSupply || role == Role::kDemand) {
    add_to_balance(first, role == Role::kSupply ? -loss : loss);
    unsettled_.push_back(first);
  }
}

void RepairFlow::spill(int arc) {
  const Capacity excess = -cells_[arc];
  const int tail = shape_->heads[arc ^ 1], head = shape_->heads[arc];
  cells_[arc] = 0;  // its old value has just been noted
  add(arc ^ 1, -excess);
  add_to_balance(tail, excess);
  add_to_balance(head, -excess);
  unsettled_.insert(unsettled_.end(), {tail, head});
}

void RepairFlow::repair() {
  for (const int node : unsettled_) {
    if (side_[node] == kSinkSide) {
      while (balance(node) > 0 && search<true>(node)) {
      }
    } else {
      while (balance(node) < 0 && search<false>(node)) {
      }
    }
  }
  unsettled_.clear();
}

// Pushes a surplus forward, or pulls a deficit backward, breadth first. Returns false if the nodes
// that it reached had to change sides.
template <bool kPush>
bool RepairFlow::search(int start) {
  if (++stamp_ == 0) std::fill(seen_.begin(), seen_.end(), 0), stamp_ = 1;
  constexpr Side kOwn = kPush ? kSinkSide : kSourceSide;
  const Step* const steps = shape_->steps.data();
  const int* const first_step = shape_->first_step.data();
  const Capacity* const room = cells_.data();
  const Capacity* const balances = room + shape_->first_balance;
  const std::uint8_t* const side = side_.data();
  const std::uint32_t stamp = stamp_;
  std::uint32_t* const seen = seen_.data();
  int* const queue = queue_.data();
  int queued = 1;
  seen[queue[0] = start] = stamp;
  for (int done = 0; done < queued; ++done) {
    const Step* const last = steps + first_step[queue[done] + 1];
    const Step* step = steps + first_step[queue[done]];
    work_ += 1 + (last - step);
    for (; step != last; ++step) {
      const int arc = kPush ? step->arc : step->arc ^ 1, node = step->head;
      if ((room[arc] == 0) | (seen[node] == stamp) | (side[node] != kOwn)) continue;
      seen[queue[queued++] = node] = stamp;
      via_[node] = arc;
      if ((kPush ? balances[node] < 0 : balances[node] > 0) && !send<kPush>(start, node))
        return true;
    }
  }
  for (int i = 0; i < queued; ++i) side_[queue[i]] ^= 1;
  flips_.insert(flips_.end(), queue, queue + queued);
  return false;
}

// Along the search's path. Returns whether the search can go on, with no arc filled and more to do.
template <bool kPush>
bool RepairFlow::send(int start, int end) {
  const int* const heads = shape_->heads.data();
  const auto back = [&](int node) { return heads[kPush ? via_[node] ^ 1 : via_[node]]; };
  Capacity most = std::abs(balance(start));
  for (int node = end; node != start; node = back(node)) most = std::min(most, cells_[via_[node]]);
  const Capacity amount = std::min(most, std::abs(balance(end)));
  for (int node = end; node != start; node = back(node)) {
    add(via_[node], -amount);
    add(via_[node] ^ 1, amount);
    note_load(shape_->drivers[via_[node]]);
    work_ += 3;
  }
  add_to_balance(start, kPush ? -amount : amount);
  add_to_balance(end, kPush ? amount : -amount);
  return amount < most;
}

void RepairFlow::note_load(int component) {
  if (component < 0 || is_loaded_[component]) return;
  is_loaded_[component] = 1;
  loaded_.push_back(component);
}

void RepairFlow::undo(const Mark& mark) {
  for (std::size_t i = changes_.size(); i-- > mark.changes;)
    cells_[changes_[i].cell] = changes_[i].old;
  for (std::size_t i = flips_.size(); i-- > mark.flips;) side_[flips_[i]] ^= 1;
  for (std::size_t i = lowerings_.size(); i-- > mark.lowerings;)
    state_[lowerings_[i].component] = lowerings_[i].state;
  for (std::size_t i = loaded_.size(); i-- > mark.loaded;) is_loaded_[loaded_[i]] = 0;
  changes_.resize(mark.changes);
  flips_.resize(mark.flips);
  lowerings_.resize(mark.lowerings);
  loaded_.resize(mark.loaded);
  value_ = mark.value;
}

Capacity RepairFlow::load(int component) const {
  const auto [role, first, second] = shape_->wirings[component];
  Capacity spare = 0;
  if (role == Role::kInner)
    spare = second < 0 ? cells_[first] : std::min(cells_[first], cells_[second]);
  if (role == Role::kSupply) spare = std::max<Capacity>(balance(first), 0);
  if (role == Role::kDemand) spare = std::max<Capacity>(-balance(first), 0);
  return role == Role::kNone ? 0 : std::max<Capacity>(capacity(component) - spare, 0);
}

bool RepairFlow::is_cut(int component) const {
  const auto [role, first, second] = shape_->wirings[component];
  const auto crosses = [&](int arc) {
    return arc >= 0 && side_[shape_->heads[arc ^ 1]] == kSourceSide &&
           side_[shape_->heads[arc]] == kSinkSide;
  };
  if (role == Role::kInner) return crosses(first) || crosses(second);
  if (role == Role::kSupply) return side_[first] == kSinkSide;
  return role == Role::kDemand ? side_[first] == kSourceSide : role == Role::kDirect;
}

int RepairFlow::need(int component, Capacity load) const {
  const State* const states = shape_->problem.states(component).data();
  int state = state_[component];
  while (state > 0 && states[state - 1].capacity >= load) --state;
  return state;
}

void RepairFlow::find_needs(const std::vector<int>& floors, std::vector<Need>& needs) {
  const Mark before = mark();
  work_ += loaded_.size();
  for (const int component : loaded_) {
    if (floors[component] == state_[component]) continue;
    const int state = std::max(need(component, load(component)), floors[component]);
    if (state > floors[component]) needs.push_back({component, state});
    // The terminal arcs of one node share what it has to spare.
    if (state < state_[component] && shape_->wirings[component].role != Role::kInner)
      lower(component, state);
  }
  unsettled_.clear();
  undo(before);
}

}  // namespace mfn
