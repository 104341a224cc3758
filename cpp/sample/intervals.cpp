#include "sample/intervals.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"

namespace mfn {
namespace {

// x ln(x / y) - x + y, whose series keeps its digits where x is near y.
double deviance(double x, double y) {
  if (x == 0) return y;
  const double v = (x - y) / (x + y);
  if (std::abs(v) > 0.1) return x * kLn2 * portable_log2(x / y) - x + y;
  double series = 0;
  for (int n = 15; n > 1; n -= 2) series = (series + 1.0 / n) * (v * v);
  return (x - y) * v + 2 * x * v * series;
}

// The p on the side of `end` (0 or 1) at which the likelihood-ratio statistic of `hits` is z^2.
double likelihood_limit(double hits, double trials, double z, double end) {
  double inside = hits / trials, outside = end;
  if (inside == end) return end;
  for (int step = 0;
       step < 100 && std::abs(outside - inside) > 1e-6 * std::abs(outside - hits / trials);
       ++step) {
    const double p = (inside + outside) / 2;
    if (p == inside || p == outside) break;
    const double statistic =
        2 * (deviance(hits, trials * p) + deviance(trials - hits, trials * (1 - p)));
    (statistic < z * z ? inside : outside) = p;
  }
  return outside;
}

// Wilson and Hilferty's approximation to a quantile of the gamma distribution.
double gamma_quantile(double mean, double variance, double z) {
  const double spread = variance / mean / mean / 9;
  const double root = std::max(1 - spread + z * std::sqrt(spread), 0.0);
  return mean * root * root * root;
}

}  // namespace

// Zubkov and Serov's inequality puts each binomial tail below the normal tail of that statistic,
// taken one count further out. So this holds Clopper and Pearson's interval, and is hardly wider.
Interval binomial_interval(double hits, double trials, double z) {
  if (trials == 0) return {0, 0, 1};
  return {hits / trials, likelihood_limit(std::max(hits - 1, 0.0), trials, z, 0),
          likelihood_limit(std::min(hits + 1, trials), trials, z, 1)};
}

// Newcombe's way of joining two intervals, with his allowance for their correlation.
Interval difference_interval(double more, double less, double trials, double z) {
  const Interval a = binomial_interval(more, trials, z), b = binomial_interval(less, trials, z);
  const double odds = a.value * b.value / std::max((1 - a.value) * (1 - b.value), 1e-300);
  const double opposed = std::min(std::sqrt(odds), 1.0);
  const auto margin = [&](double x, double y) {
    return std::sqrt(x * x + 2 * opposed * x * y + y * y);
  };
  const double value = a.value - b.value;
  return {value, value - margin(a.value - a.low, b.high - b.value),
          value + margin(a.high - a.value, b.value - b.low)};
}

// After Fay and Feuer's gamma interval for a weighted count: the upper end allows for one more
// draw, heavier than those seen.
Interval weighted_interval(double sum, double squares, double draws, double unseen, double z) {
  const double variance = std::max(squares / sum / sum - 1 / draws, 0.0);  // in units of `sum`
  const double heavy = std::max(4 * squares / sum, unseen) / sum;
  const double mean = sum / draws;
  return {mean, mean * gamma_quantile(1, variance, -z),
          mean * gamma_quantile(1 + heavy, variance + heavy * heavy, z)};
}

}  // namespace mfn
