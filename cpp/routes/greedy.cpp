#include "routes/greedy.hpp"

#include <numeric>

#include "routes/efforts.hpp"

namespace mfn {
namespace {

constexpr double kNarrow = 0.5;  // the effort of a component that can't take all that is missing
constexpr double kBlocking = 2;  // and for each failure that it had a part in
constexpr double kFirstThrift = 16, kThriftGrowth = 8;

}  // namespace

Greedy::Greedy(const RouteMap& map, std::vector<Cargo> cargoes)
    : map_(map),
      cargoes_(std::move(cargoes)),
      cheapest_(map),
      few_(map, map.terms.paths),
      order_(cargoes_.size()) {}

bool Greedy::mend(const std::vector<Capacity>& capacities, Capacity level, const Routing& parent,
                  const Control& control) {
  capacities_ = &capacities, control_ = &control;
  needs_.clear();
  for (const Cargo& cargo : cargoes_) needs_.push_back(cargo.need(level));
  std::iota(order_.begin(), order_.end(), 0);
  set_efforts(parent, capacities.size(), efforts_);
  thrift_ = kFirstThrift;
  keep(parent.notes, needs_);
  if (map_.terms.paths) {
    // A commodity that has few paths chooses them together, so it keeps all or none.
    std::vector<Capacity> most = needs_;
    for (std::size_t k = 0; k < most.size(); ++k) most[k] *= missing_[k] == 0;
    keep(parent.notes, most);
    for (std::size_t k = 0; k < most.size(); ++k) {
      if (missing_[k] > 0 && missing_[k] < needs_[k]) return clear(), route_all();
    }
  }
  return route_all();
}

bool Greedy::retry() {
  for (const int component : blockers_) efforts_[component] += kBlocking;
  if (is_over_budget_) thrift_ *= kThriftGrowth;
  std::rotate(order_.begin(), order_.begin() + stuck_, order_.begin() + stuck_ + 1);
  clear();
  return route_all();
}

void Greedy::write(Routing& routing) const {
  routing.loads = loads_, routing.notes = notes_;
}

void Greedy::clear() {
  left_.reset(map_.terms, *capacities_);
  missing_ = needs_;
  loads_.assign(capacities_->size(), 0);
  notes_.clear();
  work_ += loads_.size();
}

void Greedy::keep(const std::vector<Capacity>& notes, const std::vector<Capacity>& most) {
  clear();
  for (std::size_t at = 0; at < notes.size();) {
    at = read_trip(notes, at, trip_);
    trip_.grains = std::min(trip_.grains, most[trip_.commodity]);
    book(trip_);
  }
}

// As much of it as fits and is missing. Gives the path's width, as it was before.
Capacity Greedy::book(Trip& trip) {
  const Cargo& cargo = cargoes_[trip.commodity];
  Span span;
  Capacity width = kUnlimited, &grains = trip.grains;
  for (const int component : trip.components) {
    span = span + map_.span(component);
    width = std::min(width, left_.room[component]);
    if (!left_.quotas.empty()) grains = std::min(grains, left_.quotas[component]);
  }
  work_ += 2 * trip.components.size();
  const Price gain = map_.gain(span);
  grains = std::min({grains, missing_[trip.commodity], cargo.delivery(Cargo::volume(width, gain))});
  is_over_budget_ = left_.budget && Wide{grains} * span.cost > *left_.budget;
  grains = cargo.allowed(is_over_budget_ ? *left_.budget / span.cost : grains);
  if (grains == 0) return width;

  const Capacity load = Cargo::load(cargo.volume_for(grains), gain);
  for (const int component : trip.components) {
    if (left_.room[component] < kUnlimited) left_.room[component] -= load;
    if (!left_.quotas.empty() && left_.quotas[component] < Cargo::kEndless)
      left_.quotas[component] -= grains;
    loads_[component] = std::min(loads_[component] + load, kUnlimited);
  }
  if (left_.budget) *left_.budget -= Wide{grains} * span.cost;
  missing_[trip.commodity] -= grains;
  note_trip(trip, notes_);
  return width;
}

bool Greedy::route_all() {
  is_over_budget_ = false;
  for (stuck_ = 0; stuck_ < order_.size(); ++stuck_) {
    const int commodity = order_[stuck_];
    if (missing_[commodity] == 0) continue;
    if (!(map_.terms.paths ? route_on_few_paths(commodity) : route_on_any_paths(commodity)))
      return false;
  }
  return true;
}

// Each path but the last uses up a component, a quota or the budget.
bool Greedy::route_on_any_paths(int commodity) {
  const Cargo& cargo = cargoes_[commodity];
  const Price gain = map_.best_gain(cargo.ends);
  if (gain == 0) return false;
  tolls_ = efforts_;
  const Capacity load = Cargo::load(cargo.volume_for(missing_[commodity]), gain);
  for (std::size_t i = 0; i < tolls_.size(); ++i) tolls_[i] += left_.room[i] < load ? kNarrow : 0;
  work_ += tolls_.size() / 2;

  Tolls tolls = {tolls_, static_cast<double>(gain)};
  tolls.room = &left_.room, tolls.least_room = cargo.least_load(gain);
  if (const auto& budget = map_.terms.budget) {
    const double all_needs = std::accumulate(needs_.begin(), needs_.end(), 0.0);
    tolls.on_cost = thrift_ * all_needs / (static_cast<double>(*budget) + 1);
  }
  while (missing_[commodity] > 0) {
    for (const auto& [component, amount] : map_.terms.quotas) {
      if (cargo.allowed(left_.quotas[component]) == 0) tolls_[component] = kBarred;
    }
    if (cheapest_.find(cargo.ends, tolls, route_, *control_) == kBarred) return false;
    trip_.commodity = commodity, trip_.grains = missing_[commodity];
    trip_.components.swap(route_.components);
    const Capacity width = book(trip_);
    if (is_over_budget_) return false;
    if (trip_.grains > 0) continue;
    for (const int component : trip_.components) {
      if (left_.room[component] == width) tolls_[component] = kBarred;
    }
  }
  return true;
}

bool Greedy::route_on_few_paths(int commodity) {
  const Capacity need = needs_[commodity];
  few_.find(cargoes_[commodity], left_, efforts_, need, need, *control_);
  for (const FewPaths::Choice& choice : few_.chosen()) {
    trip_ = {commodity, need, choice.route.components};
    book(trip_);
  }
  return missing_[commodity] == 0;
}

// Bars the first full component on the path that has the fewest, until there is no path.
const std::vector<int>& Greedy::find_blockers() {
  blockers_.clear();
  const int commodity = order_[stuck_];
  const Cargo& cargo = cargoes_[commodity];
  const Price gain = map_.best_gain(cargo.ends);
  if (gain == 0) return blockers_;
  const Capacity least = cargo.least_load(gain);
  const Capacity enough =
      map_.terms.paths ? Cargo::load(cargo.volume_for(needs_[commodity]), gain) : least;
  const auto is_full = [&](int i) { return loads_[i] > 0 && left_.room[i] < enough; };
  tolls_.resize(loads_.size());
  for (int i = 0; i < map_.components(); ++i) tolls_[i] = is_full(i);
  work_ += tolls_.size() / 2;
  Tolls tolls = {tolls_};
  tolls.room = capacities_, tolls.least_room = least;
  if (is_over_budget_) tolls.on_cost = 1, tolls.scale = 0;
  while (cheapest_.find(cargo.ends, tolls, route_, *control_) != kBarred) {
    const auto full = std::find_if(route_.components.begin(), route_.components.end(), is_full);
    if (full == route_.components.end()) break;
    blockers_.push_back(*full);
    tolls_[*full] = kBarred;
  }
  return blockers_;
}

}  // namespace mfn
