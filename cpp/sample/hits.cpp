#include "sample/hits.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"

namespace mfn {
namespace {

constexpr double kLeastChance = 1e-300;
constexpr double kSeriesBelow = 0.25;

// ln(1 + x), with all its digits for a small x.
double log_of_one_plus(double x) {
  if (x > kSeriesBelow) return kLn2 * portable_log2(1 + x);
  const double z = x / (2 + x);
  double series = 0;
  for (int n = 19; n > 0; n -= 2) series = series * (z * z) + 1.0 / n;
  return 2 * z * series;
}

// Pr(count >= fewest), for a `fewest` of 1 or 2.
double upper_tail(double rate, int fewest) {
  if (rate > kSeriesBelow) return 1 - chance_of_none(rate) * (fewest == 1 ? 1 : 1 + rate);
  double series = 1;
  for (int n = 16; n > fewest; --n) series = 1 + series * rate / n;
  return chance_of_none(rate) * (fewest == 1 ? rate : rate * rate / 2) * series;
}

}  // namespace

double chance_of_none(double rate) {
  return portable_exp2(-rate / kLn2);
}
double chance_of_some(double rate) {
  return upper_tail(rate, 1);
}
double chance_of_several(double rate) {
  return upper_tail(rate, 2);
}

std::vector<Hit> hits_of(const Problem& problem) {
  std::vector<Hit> hits;
  for (int i = 0; i < problem.size(); ++i) {
    const Distribution& states = problem.states(i);
    const std::size_t first = hits.size();
    double above = std::max(states.back().probability, kLeastChance);
    for (int state = static_cast<int>(states.size()) - 2; state >= 0; --state) {
      hits.push_back({i, state, log_of_one_plus(states[state].probability / above)});
      above += states[state].probability;
    }
    std::reverse(hits.begin() + first, hits.end());
  }
  return hits;
}

HitDice::HitDice(const std::vector<Hit>& hits, int fewest) : fewest_(fewest) {
  for (const Hit& hit : hits) rate_ += hit.rate;
  tabulate_counts();
  fill_slots(hits);
}

double HitDice::chance_of_enough() const {
  return fewest_ == 0 ? 1 : upper_tail(rate_, fewest_);
}

// Outward from the likeliest count, as far as a draw of 53 bits could reach.
void HitDice::tabulate_counts() {
  constexpr double kNegligible = 1e-18;
  const int likeliest = std::max(static_cast<int>(rate_), fewest_);
  first_count_ = rate_ > 0 ? likeliest : 0;
  for (double weight = 1; first_count_ > fewest_ && weight > kNegligible; --first_count_)
    at_most_.push_back(weight *= first_count_ / rate_);
  std::reverse(at_most_.begin(), at_most_.end());
  int count = likeliest;
  for (double weight = 1; weight > kNegligible; weight *= rate_ / ++count)
    at_most_.push_back(weight);
  double total = 0;
  for (double& weight : at_most_) weight = total += weight;
  for (double& weight : at_most_) weight /= total;
  for (std::uint32_t part = 0, i = 0; part < 256; ++part) {
    while (at_most_[i] <= part / 256.0) ++i;
    guide_.push_back(i);
  }
}

// Vose's method.
void HitDice::fill_slots(const std::vector<Hit>& hits) {
  std::vector<double> shares;
  std::vector<int> small, large;
  for (int i = 0; i < static_cast<int>(hits.size()); ++i) {
    slots_.push_back({0, i});
    shares.push_back(rate_ > 0 ? hits[i].rate / rate_ * hits.size() : 1);
    (shares[i] < 1 ? small : large).push_back(i);
  }
  while (!small.empty() && !large.empty()) {
    const int light = small.back(), heavy = large.back();
    small.pop_back();
    slots_[light] = {static_cast<std::uint64_t>(shares[light] * 0x1p64), heavy};
    shares[heavy] = std::max((shares[heavy] + shares[light]) - 1, 0.0);
    if (shares[heavy] < 1) small.push_back(heavy), large.pop_back();
  }
}

}  // namespace mfn
