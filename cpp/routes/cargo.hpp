// One commodity's amounts: what a level asks of it, and what that takes of a capacity.
#pragma once

#include <algorithm>
#include <vector>

#include "limits/terms.hpp"

namespace mfn {

// Products stop here. That is more than any amount, even once divided by a weight or a gain.
inline constexpr Wide kHuge = Wide{1} << 125;

// These three are for numbers that aren't negative.
inline int bit_length(Wide a) {
  const auto high = static_cast<std::uint64_t>(a >> 64), low = static_cast<std::uint64_t>(a);
  return high ? 128 - __builtin_clzll(high) : low ? 64 - __builtin_clzll(low) : 0;
}

inline Wide product(Wide a, Wide b) {
  if (bit_length(a) + bit_length(b) <= 125 || b == 0) return a * b;
  return a > kHuge / b ? kHuge : a * b;
}

inline Wide quotient_up(Wide a, Wide b) {
  return b == 1 ? a : (a + b - 1) / b;
}

// A *volume* is a capacity times a gain. A path delivers `per / weight` grains for each unit of it.
class Cargo {
 public:
  static constexpr Capacity kEndless = 2 * kUnlimited;  // grains; no need is greater

  Cargo(const Terms& terms, const Commodity& commodity, Capacity all_shares)
      : ends(commodity.ends),
        share_(commodity.share),
        all_shares_(all_shares),
        whole_(terms.whole),
        weight_(commodity.weight),
        per_(terms.per) {}

  // In grains, rounded up.
  Capacity need(Capacity level) const {
    const Wide grains = quotient_up(Wide{level} * share_, all_shares_);
    return static_cast<Capacity>(whole_ ? quotient_up(grains, whole_) * whole_ : grains);
  }
  // The greatest level for which so many grains are enough.
  Wide level_of(Wide grains) const { return grains * all_shares_ / share_; }
  // The greatest level that asks no more than this one.
  Wide reach(Capacity level) const { return whole_ ? level_of(need(level)) : level; }

  // The most of so many grains that a path may deliver.
  Capacity allowed(Wide grains) const {
    const auto most = static_cast<Capacity>(std::min<Wide>(grains, kEndless));
    return whole_ ? most - most % whole_ : most;
  }
  static Wide volume(Capacity capacity, Price gain) {
    return capacity >= kUnlimited ? kHuge : Wide{capacity} * gain;
  }
  Capacity delivery(Wide volume) const {
    if (volume >= kHuge) return allowed(kEndless);
    const Wide scaled = product(volume, per_);
    return allowed(weight_ == 1 ? scaled : scaled / weight_);
  }
  // What `delivery` rounds away, in grains over the weight.
  Wide remainder(Wide volume) const { return whole_ ? 0 : product(volume, per_) % weight_; }

  Wide volume_for(Capacity grains) const { return quotient_up(product(grains, weight_), per_); }
  static Capacity load(Wide volume, Price gain) {
    return static_cast<Capacity>(std::min<Wide>(quotient_up(volume, gain), kUnlimited));
  }
  // A component with less is of no use to any path of at most this gain.
  Capacity least_load(Price gain) const { return whole_ ? load(volume_for(whole_), gain) : 1; }

  Wide weight() const { return weight_; }
  double volume_per_grain() const { return static_cast<double>(weight_) / per_; }
  double part() const { return static_cast<double>(share_) / all_shares_; }

  Ends ends;

 private:
  Capacity share_, all_shares_, whole_;
  Wide weight_, per_;
};

inline std::vector<Cargo> cargoes_of(const Terms& terms) {
  Capacity all_shares = 0;
  for (const Commodity& commodity : terms.commodities) all_shares += commodity.share;
  std::vector<Cargo> cargoes;
  for (const Commodity& commodity : terms.commodities)
    cargoes.emplace_back(terms, commodity, all_shares);
  return cargoes;
}

}  // namespace mfn
