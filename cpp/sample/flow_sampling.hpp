// Estimates R and Q at every level. A row is a flow value.
#pragma once

#include "sample/sampling.hpp"

namespace mfn {

class FlowSampling : public Sampling {
 public:
  // With a `level` from 1 to d_max, only that level is estimated.
  FlowSampling(const Problem& problem, std::optional<Capacity> level, std::uint64_t seed,
               std::optional<std::uint64_t> samples, Control& control);

  using Level = LevelEstimate;

  // `levels` rise.
  std::vector<Level> estimate(const Tally& tally, const std::vector<Capacity>& levels,
                              double z) const;

  // The widest interval, and the widest beside its Q. Cheap enough to ask after every task.
  std::pair<double, double> widths(const Tally& tally, double z) const;

 private:
  void observe(RareEvents::Drawer& drawer, Capacity flow, const Row& event,
               Rows& rows) const override;

  const bool one_level_;
};

}  // namespace mfn
