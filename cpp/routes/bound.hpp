// Bounds on F from prices, which is duality.
//
// Put any price on each capacity, on the budget and on each quota. A grain then pays at least what
// the cheapest path of its commodity costs, and all grains together pay no more than all those
// *funds* are worth. A commodity's *fare* is what it pays at least for each grain of F.
#pragma once

#include <vector>

#include "routes/cargo.hpp"

namespace mfn {

// Prices are scaled so that the fares add up to about this, which leaves room for any level.
inline constexpr Wide kAllFares = Wide{1} << 62;

struct Fare {
  int commodity;
  Wide price;
};

// The greatest level up to `most` that the funds pay for.
inline Capacity affordable(const std::vector<Cargo>& cargoes, const std::vector<Fare>& fares,
                           Wide funds, Capacity most) {
  const auto is_paid = [&](Capacity level) {
    Wide left = funds;
    for (const auto& [commodity, price] : fares) {
      if ((left -= product(cargoes[commodity].reach(level), price)) < 0) return false;
    }
    return true;
  };
  if (funds >= kHuge || is_paid(most)) return most;
  Capacity paid = 0;
  while (most - paid > 1) {
    const Capacity middle = paid + (most - paid) / 2;
    (is_paid(middle) ? paid : most) = middle;
  }
  return paid;
}

// Prices that hold for every vector: rounded up, and the fares down.
struct Bound {
  std::vector<std::pair<int, Wide>> prices;  // of components
  Wide fixed_funds = 0;                      // the budget and the quotas
  std::vector<Fare> fares;

  Wide funds(const std::vector<Capacity>& capacities) const {
    Wide total = fixed_funds;
    for (const auto& [component, price] : prices) {
      if (capacities[component] >= kUnlimited) return kHuge;
      if ((total += product(price, capacities[component])) >= kHuge) return kHuge;
    }
    return total;
  }
};

}  // namespace mfn
