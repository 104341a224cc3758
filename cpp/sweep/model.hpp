// What a sweep's states mean. The engine owns hashing, memory and threads; a model gives the start
// state, the transitions, and what a state says about F.
#pragma once

#include <memory>
#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"
#include "sweep/frontier.hpp"
#include "sweep/records.hpp"

namespace mfn {

struct FlowRange {
  Capacity least;
  Capacity most;
};

// Layer i holds the states after i steps. Layer 0 has one state, whose key is all zeros.
class Model {
 public:
  virtual ~Model() = default;

  const std::vector<FrontierStep>& steps() const { return steps_; }
  virtual int key_words(int layer) const = 0;

  // Rough nanoseconds to take one state of this layer through its step.
  virtual double cost_per_state(int layer) const = 0;

  // Comes before expand() on this layer, which has so many states.
  virtual void prepare(int layer, std::size_t states) = 0;

  // Writes the children of some records, and returns how many there are. Component states that are
  // next to each other and give the same child make one child, under the last one's number.
  // `first` is the number of the first parent.
  virtual std::size_t expand(const Word* parents, std::size_t count, std::size_t first,
                             ChildFormat format, Word* children, int thread) = 0;

  // The least and the most that F can turn out to be from each record. They meet in the last layer.
  virtual void bound(int layer, const Word* records, std::size_t count, FlowRange* ranges,
                     int thread) = 0;

 protected:
  explicit Model(std::vector<FrontierStep> steps) : steps_(std::move(steps)) {}

 private:
  const std::vector<FrontierStep> steps_;
};

// What a state is. Each form has a model below.
enum class Form { kCuts, kDistances, kPartitions, kPrices };
Form best_form(const Problem& problem);

struct Purpose {
  bool top_only = false;      // any F below the top may come out as 0
  bool by_component = false;  // each component's effect is wanted, so none stands for another
};

// Capacities are at most problem.most_flow, the top, and F is cut off there.
std::unique_ptr<Model> make_model(const Problem& problem, Form form,
                                  const std::vector<int>& edge_order, Purpose purpose,
                                  Control& control);

// A core's risks are its last components, on its last nodes. All that they hit has a state of 0.
Problem without_risks(Problem core);
std::unique_ptr<Model> make_risk_model(const Problem& problem, Form form,
                                       const std::vector<int>& edge_order, bool top_only,
                                       Control& control);

// Tables of cheapest cuts, for any problem without risks.
std::unique_ptr<Model> make_cut_model(const Problem& problem, const std::vector<int>& edge_order,
                                      Purpose purpose, Control& control);

// Tables of shortest paths, for the dual of a planar problem.
std::unique_ptr<Model> make_distance_model(Problem dual, const std::vector<int>& edge_order,
                                           bool top_only, Control& control);

// The ranks of crossings, for a core with a pricing. F is the top or 0.
std::unique_ptr<Model> make_priced_model(const Problem& problem, const std::vector<int>& edge_order,
                                         Control& control);

// Partitions of the frontier, for a problem that asks only whether its terminals are connected.
std::unique_ptr<Model> make_partition_model(const Problem& problem,
                                            const std::vector<int>& edge_order, Control& control);

}  // namespace mfn
