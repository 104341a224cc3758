// Estimates what each component matters to one level, however seldom it fails.
//
// Each sample asks of every component that could matter which is its least state that meets the
// level, with the others as they were drawn. The chance that this is s is the step from R given the
// state before s to R given s, and the steps add up to Birnbaum's importance. The draw with no hit
// is settled exactly.
//
// A row is a state of a component, by the index of the hit below it, plus 1. Row 0 counts failures.
#pragma once

#include "core/tally.hpp"
#include "flow/criterion.hpp"
#include "sample/batches.hpp"
#include "sample/hits.hpp"
#include "sample/intervals.hpp"

namespace mfn {

class CriticalSampling : public Batches {
 public:
  CriticalSampling(const Problem& problem, Capacity level, std::uint64_t seed,
                   std::optional<std::uint64_t> samples, Control& control);

  int columns() const override { return 1; }

  Interval missed(const Tally& tally, double z) const;
  std::vector<Steps> steps(const Tally& tally, double z) const;  // by component

 private:
  TaskResult run_task(std::uint64_t task, Control& control) const override;
  void draw(std::vector<Hit>& drawn, Random& random) const;
  void observe(Criterion& flow, const std::vector<Hit>& drawn, std::vector<Capacity>& rows,
               Control& control) const;
  Capacity search_need(Criterion& flow, int component, int missing) const;
  void note(int component, Capacity needed, std::vector<Capacity>& rows) const;

  const Problem problem_;
  const std::unique_ptr<const Criterion> start_;
  const std::vector<Hit> hits_;
  const HitDice dice_;
  std::vector<Capacity> first_row_;  // by component
  std::vector<Capacity> settled_;    // the rows of the draw with no hit
};

}  // namespace mfn
