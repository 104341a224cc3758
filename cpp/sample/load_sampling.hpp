// Estimates how often and by how much demands go unmet, over many loads at once.
//
// At a load x every demand is x times its base. The shortfall is the most that any cut falls short
// by, which is x times the base demand beyond the cut, less the cut's capacity. So for one vector
// it is a convex curve made of a few straight lines, and a few flows give it for every hour.
//
// The shortfall is never less than with everything up, nor than the lack of supply. The mean of
// the greater of those is exact, by convolution, and only what is left over is sampled. A pilot run
// raises the rates of the hits that cause it, and each sample is weighted to make up for that.
#pragma once

#include <array>

#include "core/exposure.hpp"
#include "core/tally.hpp"
#include "flow/repair_flow.hpp"
#include "sample/batches.hpp"
#include "sample/hits.hpp"
#include "sample/intervals.hpp"

namespace mfn {

struct Loads {
  std::vector<Capacity> bases;  // of the demands, which are the problem's last components
  std::vector<Capacity> sizes;  // rising; the problem's demands are at the last
  std::vector<double> hours;    // at each size
  std::size_t peak;             // the index of the size that has figures of its own
};

class LoadSampling : public Batches {
 public:
  // At the peak: whether there is a shortfall, and its size. Then the same, summed over the hours.
  static constexpr int kFigures = 4;
  using Figures = std::array<double, kFigures>;

  LoadSampling(const Problem& problem, Loads loads, std::uint64_t seed,
               std::optional<std::uint64_t> samples, Control& control);

  // For each figure, the sums of its weighted excess, of the squares, and of the weights alone.
  int columns() const override { return 3 * kFigures; }

  // The low ends, before any sample, are certain.
  std::array<Interval, kFigures> estimate(const Tally& tally, double z) const;

 private:
  struct Line {
    Capacity slope = 0;
    Capacity capacity = 0;
  };
  struct Excess {
    Figures weighted;
    double weight;
  };
  class Curve;

  Capacity height(const Line& line, int size) const {
    return line.slope * loads_.sizes[size] - line.capacity;
  }
  Figures figures(const Line& line, int first, int end) const;
  Figures floor(Capacity supply) const;
  void find_floor(Control& control);
  Excess excess(RepairFlow& flow, Random& random, std::vector<int>& drawn) const;
  void tune(Control& control);
  void set_rates(const std::vector<double>& rates);
  TaskResult run_task(std::uint64_t task, Control& control) const override;

  const Problem problem_;
  const Exposure exposure_;
  const Loads loads_;
  const RepairFlow start_;
  const std::vector<Hit> hits_;
  Capacity total_base_ = 0;
  std::vector<double> hours_from_;   // by size, summed from there up
  std::vector<double> energy_from_;  // the same, times the size
  std::vector<Capacity> at_best_;    // by size, the shortfall with everything up
  std::vector<Figures> best_below_;  // its figures, summed below each size
  Capacity supply_ = 0;
  std::vector<std::uint8_t> is_supply_;  // by component; none is where their total isn't worked out
  Figures floor_mean_ = {};
  std::optional<HitDice> dice_;
  std::vector<double> weights_;  // by hit
  double first_weight_ = 1;      // with no hit, and the greatest
};

}  // namespace mfn
