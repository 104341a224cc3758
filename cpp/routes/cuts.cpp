#include "routes/cuts.hpp"

namespace mfn {
namespace {

// Every float here is a sum of products of numbers that aren't negative, with at most a few million
// roundings of 1e-16 each. With this margin, rounding can only loosen the bound.
constexpr double kMargin = 1 + 1e-9;

double volume_per_grain(const Cargo& cargo) {
  return cargo.volume_per_grain();
}

}  // namespace

template <class LoadOf>
Capacity Cuts::by_prices(LoadOf load_of, double on_cost, double funds,
                         const std::vector<Capacity>& capacities, Capacity most,
                         const Control& control) {
  paid_.clear();
  double total = 0;
  for (const Cargo& cargo : cargoes_) {
    Tolls tolls = {prices_, load_of(cargo), on_cost};
    tolls.room = &capacities, tolls.least_room = cargo.least_load(map_.best_gain(cargo.ends));
    total += paid_.emplace_back(cargo.part() * cheapest_.find(cargo.ends, tolls, route_, control));
    if (total == kBarred) return 0;
  }
  if (total == 0) return most;
  const double scale = static_cast<double>(kAllFares) / total;
  if (funds * scale >= static_cast<double>(kHuge)) return most;
  fares_.clear();
  for (std::size_t k = 0; k < paid_.size(); ++k) {
    if (paid_[k] > 0) fares_.push_back({static_cast<int>(k), static_cast<Wide>(paid_[k] * scale)});
  }
  return affordable(cargoes_, fares_, static_cast<Wide>(funds * scale * kMargin) + 1, most);
}

Capacity Cuts::by_cut(const std::vector<int>& cut, const std::vector<Capacity>& capacities,
                      Capacity most, const Control& control) {
  prices_.assign(capacities.size(), 0);
  double funds = 0;
  for (const int component : cut) {
    if (capacities[component] >= kUnlimited) continue;
    prices_[component] = 1, funds += static_cast<double>(capacities[component]);
  }
  return by_prices(volume_per_grain, 0, funds, capacities, most, control);
}

Capacity Cuts::by_slots(const std::vector<int>& cut, const Cargo& unit,
                        const std::vector<Capacity>& capacities, Capacity most,
                        const Control& control) {
  prices_.assign(capacities.size(), 0);
  double funds = 0;
  for (const int component : cut) {
    const Capacity grains = unit.delivery(Cargo::volume(capacities[component], 1));
    if (grains < kUnlimited) prices_[component] = 1, funds += static_cast<double>(grains);
  }
  const auto slots = [&](const Cargo& cargo) {
    return static_cast<double>(cargo.weight() / unit.weight());
  };
  return by_prices(slots, 0, funds, capacities, most, control);
}

Capacity Cuts::by_budget(const std::vector<Capacity>& capacities, Capacity most,
                         const Control& control) {
  prices_.assign(capacities.size(), 0);
  return by_prices(volume_per_grain, 1, static_cast<double>(*map_.terms.budget), capacities, most,
                   control);
}

}  // namespace mfn
