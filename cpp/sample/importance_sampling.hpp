// Estimates what each component matters to one level, from failures that may be very rare.
//
// A row is a state s of a component. It counts the failures that the component ends by rising to s,
// and to no lower state. Divided by the probability of the states below s, that is the step from
// Q given the state before s to Q given s. One more row counts all failures.
#pragma once

#include "sample/sampling.hpp"

namespace mfn {

class ImportanceSampling : public Sampling {
 public:
  ImportanceSampling(const Problem& problem, Capacity level, std::uint64_t seed,
                     std::optional<std::uint64_t> samples, Control& control);

  Interval missed(const Tally& tally, double z) const;
  std::vector<Steps> steps(const Tally& tally, double z) const;  // by component

  // Whether failures are rare, so that it has weighted draws to tell of them.
  bool is_weighted() const { return rare_.threshold() == problem_.most_flow; }

 private:
  static constexpr Capacity kAllFailures = 0;

  void observe(RareEvents::Drawer& drawer, Capacity flow, const Row& event,
               Rows& rows) const override;
  Interval probability_of(const Tally& tally, Capacity row, double z) const;

  std::vector<Capacity> first_row_;  // by component
};

}  // namespace mfn
