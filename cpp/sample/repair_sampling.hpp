// Estimates R and Q for a network whose components are nearly always up.
//
// The draws with no hit and with one are settled exactly, so every sample has several. A sample
// repairs the flow around them, and is then undone. Where a surrogate follows F closely, its exact
// distribution is the estimate, and the samples only count how often it is wrong at each level.
//
// A row of the result is a bin of flows, under the least flow in it.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/tally.hpp"
#include "flow/criterion.hpp"
#include "sample/batches.hpp"
#include "sample/intervals.hpp"
#include "sample/surrogate.hpp"

namespace mfn {

class RepairSampling : public Batches {
 public:
  // `levels` rise, from 1 to d_max; with none, all levels are wanted.
  RepairSampling(const Problem& problem, const std::vector<Capacity>& levels, std::uint64_t seed,
                 std::optional<std::uint64_t> samples, Control& control);

  int columns() const override { return kColumns; }

  // `levels` rise. One inside a bin gets an interval that holds for all of that bin.
  std::vector<LevelEstimate> estimate(const Tally& tally, const std::vector<Capacity>& levels,
                                      double z) const;

  // The widest interval, and the widest beside its Q. Cheap enough to ask after every task.
  std::pair<double, double> widths(const Tally& tally, double z) const;

  // The levels worth listing.
  std::vector<Capacity> flows(const Tally& tally) const;

 private:
  // Summed over the bins below a level, they count the samples in which F is below it; in which
  // only F is; and in which only the surrogate is.
  enum Column { kBelow, kOnlyFlow, kOnlySurrogate, kColumns };
  using Counts = std::array<double, kColumns>;

  // Probabilities below each bin's least flow, and from there up.
  struct Tails {
    std::vector<double> below;
    std::vector<double> from;
  };

  struct Draw {
    Capacity flow;
    Capacity surrogate;
  };

  std::optional<std::vector<Capacity>> single_losses(Control& control) const;
  void choose_surrogate(std::optional<std::vector<Capacity>> singles, std::vector<Capacity>& flows,
                        Control& control);
  void choose_bins(const std::vector<Capacity>& levels, std::vector<Capacity> flows,
                   const Distribution& expected);
  Tails tails_of(const Distribution& states) const;
  std::size_t bin_of(Capacity flow) const;
  Draw draw(Criterion& flow, const Surrogate* surrogate, Random& random) const;
  TaskResult run_task(std::uint64_t task, Control& control) const override;
  std::vector<Counts> counts_below(const Tally& tally) const;
  LevelEstimate estimate_at(std::size_t bin, const Counts& counts, double samples, double z) const;

  const Problem problem_;
  const std::unique_ptr<const Criterion> start_;
  const std::vector<Hit> hits_;
  std::optional<HitDice> dice_;
  std::optional<Surrogate> surrogate_;
  std::vector<Capacity> bins_;    // the least flow of each
  std::vector<Capacity> listed_;  // where bins are wider than one flow
  Distribution settled_;
  Tails settled_tails_;
  Tails surrogate_tails_;  // of the draws that aren't settled
};

}  // namespace mfn
