// Monte Carlo, cut into tasks.
//
// Each task has a random stream of its own, some plain samples, and in proportion to them some
// draws of rare events. What a sample adds to the result is up to the subclass.
#pragma once

#include <array>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/tally.hpp"
#include "sample/batches.hpp"
#include "sample/intervals.hpp"
#include "sample/rare_events.hpp"

namespace mfn {

class Sampling : public Batches {
 public:
  int columns() const override { return kColumns; }

 protected:
  // A row of the result counts its events: those of plain samples, and those of rare draws with
  // their weights.
  enum Column { kPlain, kRare, kWeights, kSquares, kColumns };
  using Row = std::array<double, kColumns>;
  using Rows = std::unordered_map<Capacity, Row>;

  // With no `samples`, the job is endless.
  Sampling(Problem problem, std::uint64_t seed, std::optional<std::uint64_t> samples,
           Control& control);

  // Adds `event` to the rows that drawer.states, whose flow is `flow`, belongs to.
  virtual void observe(RareEvents::Drawer& drawer, Capacity flow, const Row& event,
                       Rows& rows) const = 0;
  static void add(const Row& event, Row& row);
  static Row row_of(const Tally& tally, std::size_t index);

  // The probability of the events in a row. `rare` says that all their flows are below the
  // threshold.
  Interval probability(const Row& row, bool rare, std::uint64_t tasks, double z) const;

  const Problem problem_;
  const FlowGraph graph_;
  const RareEvents rare_;

 private:
  TaskResult run_task(std::uint64_t task, Control& control) const override;
  std::uint64_t draws_with(std::uint64_t samples) const;
};

}  // namespace mfn
