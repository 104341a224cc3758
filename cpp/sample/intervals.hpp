// Confidence intervals. `z` is the normal quantile of the confidence wanted, 2.58 for 99%.
#pragma once

#include <vector>

namespace mfn {

struct Interval {
  double value = 0;
  double low = 0;
  double high = 0;
};

struct LevelEstimate {
  Interval met;     // R
  Interval missed;  // Q
};

// What a component's states do for R at one level.
struct Steps {
  Interval total;            // Birnbaum's importance
  std::vector<double> each;  // by state, the rise from the one before
};

// For a probability, from `hits` in `trials`. It covers at least as often as it claims, at any
// count, and never has zero width.
Interval binomial_interval(double hits, double trials, double z);

// For the difference of the probabilities of two events that exclude each other.
Interval difference_interval(double more, double less, double trials, double z);

// For the mean of `draws` weights, from their sum and the sum of their squares. It allows for
// a kind of draw that wasn't seen, and whose weight is at least `unseen`.
Interval weighted_interval(double sum, double squares, double draws, double unseen, double z);

}  // namespace mfn
