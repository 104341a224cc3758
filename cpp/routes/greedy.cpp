#include "routes/greedy.hpp"

#include <numeric>

#include "routes/efforts.hpp"

namespace mfn {
namespace {

constexpr double kUsual = 0.75;   // the effort of a component, as a guess
constexpr double kNarrow = 0.5;   // more for a component that can't take all that is missing
constexpr double kTaken = 3;      // for pushing others off it
constexpr double kContested = 1;  // and for each time that that has happened
constexpr double kFirstThrift = 16, kThriftGrowth = 8, kMostThrift = 1000;

}  // namespace

Greedy::Greedy(const RouteMap& map, std::vector<Cargo> cargoes)
    : map_(map), cargoes_(std::move(cargoes)), cheapest_(map), few_(map, map.terms.paths) {}

bool Greedy::mend(const std::vector<Capacity>& capacities, Capacity level, const Routing& parent,
                  const Control& control) {
  capacities_ = &capacities, control_ = &control;
  needs_.clear();
  for (const Cargo& cargo : cargoes_) needs_.push_back(cargo.need(level));
  all_needs_ = std::accumulate(needs_.begin(), needs_.end(), 0.0);
  set_efforts(parent, capacities.size(), efforts_);
  thrift_ = kFirstThrift;
  keep(parent.notes);
  return route_all();
}

bool Greedy::retry() {
  former_.clear();
  if (is_over_budget_ && thrift_ < kMostThrift) {
    thrift_ *= kThriftGrowth;
  } else {
    barge_in();
    former_.insert(former_.end(), notes_.begin(), notes_.end());
  }
  keep(former_);
  return route_all();
}

// Notes the trips that the stuck commodity would make if it could push others aside.
void Greedy::barge_in() {
  const Cargo& cargo = cargoes_[stuck_];
  const Capacity enough = room_to_go_on();
  tolls_ = efforts_;
  for (std::size_t i = 0; i < tolls_.size(); ++i) tolls_[i] += left_.room[i] < enough ? kTaken : 0;
  work_ += tolls_.size() / 2;
  const auto note = [&](const Route& route) {
    note_trip({stuck_, missing_[stuck_], route.components}, former_);
    for (const int i : route.components) efforts_[i] += left_.room[i] < enough ? kContested : 0;
  };
  if (map_.terms.paths) {
    all_.reset(map_.terms, *capacities_);
    few_.find(cargo, all_, tolls_, needs_[stuck_], needs_[stuck_], *control_);
    for (const FewPaths::Choice& choice : few_.chosen()) note(choice.route);
  } else if (cheapest_.find(cargo.ends, tolls_for(cargo, *capacities_), route_, *control_) !=
             kBarred) {
    note(route_);
  }
}

Capacity Greedy::room_to_go_on() const {
  const Cargo& cargo = cargoes_[stuck_];
  const Price gain = map_.best_gain(cargo.ends);
  return map_.terms.paths ? Cargo::load(cargo.volume_for(needs_[stuck_]), gain)
                          : cargo.least_load(gain);
}

// Of `tolls_`, and of cost as far as the budget is tight.
Tolls Greedy::tolls_for(const Cargo& cargo, const std::vector<Capacity>& room) const {
  const Price gain = map_.best_gain(cargo.ends);
  Tolls tolls = {tolls_, static_cast<double>(gain)};
  tolls.on_hops_ahead = kUsual;
  tolls.room = &room, tolls.least_room = cargo.least_load(gain);
  if (const auto& budget = map_.terms.budget)
    tolls.on_cost = thrift_ * all_needs_ / (static_cast<double>(*budget) + 1);
  return tolls;
}

void Greedy::write(Routing& routing) const {
  routing.loads = loads_, routing.notes = notes_;
}

// Starts again with these trips, of which the first come first.
void Greedy::keep(const std::vector<Capacity>& notes) {
  is_dropped_.assign(needs_.size(), false);
  for (bool is_settled = false; !is_settled;) {
    left_.reset(map_.terms, *capacities_);
    missing_ = needs_;
    loads_.assign(capacities_->size(), 0);
    notes_.clear();
    work_ += loads_.size();
    for (std::size_t at = 0; at < notes.size();) {
      at = read_trip(notes, at, trip_);
      if (!is_dropped_[trip_.commodity]) book(trip_);
    }
    // A commodity that has few paths chooses them together, so it keeps all or none.
    is_settled = true;
    for (std::size_t k = 0; map_.terms.paths && k < needs_.size(); ++k) {
      if (missing_[k] > 0 && missing_[k] < needs_[k]) is_dropped_[k] = true, is_settled = false;
    }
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
  for (stuck_ = 0; stuck_ < static_cast<int>(cargoes_.size()); ++stuck_) {
    if (missing_[stuck_] == 0) continue;
    if (!(map_.terms.paths ? route_on_few_paths(stuck_) : route_on_any_paths(stuck_))) return false;
  }
  return true;
}

// Each path but the last uses up a component, a quota or the budget.
bool Greedy::route_on_any_paths(int commodity) {
  const Cargo& cargo = cargoes_[commodity];
  tolls_ = efforts_;
  const Capacity load =
      Cargo::load(cargo.volume_for(missing_[commodity]), map_.best_gain(cargo.ends));
  for (std::size_t i = 0; i < tolls_.size(); ++i) tolls_[i] += left_.room[i] < load ? kNarrow : 0;
  work_ += tolls_.size() / 2;
  const Tolls tolls = tolls_for(cargo, left_.room);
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
  const std::size_t noted = notes_.size();
  few_.find(cargoes_[commodity], left_, efforts_, need, need, *control_);
  for (const FewPaths::Choice& choice : few_.chosen()) {
    trip_ = {commodity, need, choice.route.components};
    book(trip_);
  }
  if (missing_[commodity] == 0) return true;
  // A retry mustn't add paths to these.
  notes_.resize(noted), missing_[commodity] = need;
  return false;
}

// Bars the first full component on the path that has the fewest, until there is no path.
const std::vector<int>& Greedy::find_blockers() {
  blockers_.clear();
  const Cargo& cargo = cargoes_[stuck_];
  const Capacity enough = room_to_go_on();
  const auto is_full = [&](int i) { return loads_[i] > 0 && left_.room[i] < enough; };
  tolls_.resize(loads_.size());
  for (int i = 0; i < map_.components(); ++i) tolls_[i] = is_full(i);
  work_ += tolls_.size() / 2;
  Tolls tolls = tolls_for(cargo, *capacities_);
  tolls.on_cost = tolls.on_hops_ahead = 0;
  while (cheapest_.find(cargo.ends, tolls, route_, *control_) != kBarred) {
    const auto full = std::find_if(route_.components.begin(), route_.components.end(), is_full);
    if (full == route_.components.end()) break;
    blockers_.push_back(*full);
    tolls_[*full] = kBarred;
  }
  return blockers_;
}

}  // namespace mfn
