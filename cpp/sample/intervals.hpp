// Confidence intervals. `z` is the normal quantile of the confidence wanted, 2.58 for 99%.
#pragma once

namespace mfn {

struct Interval {
  double value = 0;
  double low = 0;
  double high = 0;
};

// For a probability, from `hits` in `trials`. It covers at least as often as it claims, at any
// count, and never has zero width.
Interval binomial_interval(double hits, double trials, double z);

// For the mean of `draws` weights, from their sum and the sum of their squares.
Interval weighted_interval(double sum, double squares, double draws, double z);

}  // namespace mfn
