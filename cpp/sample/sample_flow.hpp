// The maximum flow of one drawn vector. One flow serves every level.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "flow/path_search.hpp"

namespace mfn {

class SampleFlow {
 public:
  SampleFlow(const Problem& problem, const FlowGraph& graph, Control& control);

  // F for a state of each component, or `enough` if it is at least that.
  Capacity solve(const std::vector<int>& states, Capacity enough);

  // For the last vector, if its flow fell short: the components, rising, of the minimum cut nearest
  // the source, less those that lead nowhere.
  void find_cut(std::vector<int>& cut);

  // For the last vector, if its flow fell short: how much more flows, up to `wanted`, when one
  // component's capacity is greater by `wanted`. find_cut() must have come first.
  Capacity gain_from(int component, Capacity wanted);

  std::size_t solved() const { return solved_; }

 private:
  struct Wiring {
    const State* states;
    int forward;
    int backward;  // the same as `forward` where there is just one arc
  };

  const FlowGraph& graph_;
  Booking booking_;
  Pacer pacer_;
  PathSearch search_;
  std::vector<Wiring> wiring_;  // by component
  std::vector<Capacity> residual_;
  std::vector<Capacity> spare_;
  std::vector<std::uint8_t> sink_side_;
  std::vector<int> queue_;
  bool searched_ = false;  // whether the last search found the cut
  std::size_t solved_ = 0;
};

}  // namespace mfn
