// The record of an exact sweep, for one pass backward over it.
//
// Going backward gives each state the chance that the demand is met from there on. Weighted by the
// states' own probabilities, that is the chance given each state of each component.
#pragma once

#include <vector>

#include "core/buffer.hpp"
#include "core/chances.hpp"
#include "sweep/engine.hpp"

namespace mfn {

class Tape {
 public:
  struct Step {
    int component;
    std::size_t parents;
    Buffer<double> masses;
    Buffer<Engine::Link> links;
    std::vector<std::size_t> first_child;  // by shard
  };

  explicit Tape(Control& control) : control_(control) {}

  // Before a step: notes its parents, and returns where its links go.
  Engine::Link* begin_step(const Layer& parents, int component, std::size_t radix);
  void end_step(const Layer& children);

  // The flows of the last layer's states, in order.
  void finish(std::vector<Capacity> flows) { final_flows_ = std::move(flows); }
  const std::vector<Capacity>& final_flows() const { return final_flows_; }

  const std::vector<Step>& steps() const { return steps_; }

  // From the chances given each of final_flows(), those given each state of each component.
  std::vector<std::vector<Chances>> rewind(const Problem& problem,
                                           const std::vector<Chances>& at_end);

 private:
  Control& control_;
  std::vector<Step> steps_;
  std::vector<Capacity> final_flows_;
};

}  // namespace mfn
