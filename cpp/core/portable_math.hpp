// Logarithms and powers made of additions, multiplications and divisions alone.
//
// The system's own may differ in the last bit between libraries and between CPUs. These decide the
// order of a sweep and the weights of samples, so they must not. Both are good to about 1e-14.
#pragma once

#include <algorithm>
#include <cmath>

namespace mfn {

inline constexpr double kLn2 = 0.6931471805599453;

// For x > 0.
inline double portable_log2(double x) {
  int exponent;
  const double fraction = std::frexp(x, &exponent) * 1.4142135623730951;
  const double z = (fraction - 1) / (fraction + 1);
  double series = 0;
  for (int n = 19; n > 0; n -= 2) series = series * (z * z) + 1.0 / n;
  return exponent - 0.5 + 2 * z * series / kLn2;
}

inline double portable_exp2(double x) {
  x = std::clamp(x, -1100.0, 1000.0);
  const double whole = std::floor(x + 0.5);
  const double rest = (x - whole) * kLn2;
  double series = 1;
  for (int n = 12; n > 0; --n) series = 1 + series * rest * (1.0 / n);
  return std::ldexp(series, static_cast<int>(whole));
}

}  // namespace mfn
