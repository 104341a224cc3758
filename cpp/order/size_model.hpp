// A formula for the size of a layer, and annealing of an order under it.
#pragma once

#include <vector>

#include "core/random.hpp"
#include "order/order.hpp"

namespace mfn {

class SizeModel {
 public:
  SizeModel(const Problem& problem, Form form);

  // log2 of the number of states of a typical edge.
  double log_radix() const { return log_radix_; }

  // The order with its sizes, width and time filled in.
  Order assess(std::vector<int> edges);

  // Rough nanoseconds to take a layer of 2^size states, and tables of 2^log_cells, one step on.
  double step_cost(double size, double log_cells) const;

  // Tries moves of a few edges each, for about `effort` nanoseconds.
  void anneal(std::vector<int>& edges, double effort, Random& random, Control& control);

 private:
  void take(int edge, int direction);
  double size() const;
  double size_without_risks() const;
  double cost_of_run(const int* first, const int* last);

  const Problem& problem_;
  const Form form_;
  double log_radix_ = 0;
  double radix_ = 0;
  std::vector<int> degree_;
  std::vector<int> weight_;                 // by node; 0 for a terminal
  std::vector<std::vector<int>> risks_on_;  // by edge, those that hit it or its ends
  std::vector<int> reach_;                  // by risk, how many such edges it has
  std::vector<int> log_of_;                 // log2 of small numbers

  // What is known of the edges taken so far. Sums are in fixed point, so taking back is exact.
  std::vector<int> done_;       // by node
  std::vector<int> hits_done_;  // by risk
  int open_risks_ = 0;
  int edges_ = 0;
  int taken_ = 0;
  int terminal_edges_ = 0;
  int width_ = 0;
  int log_cells_ = 0;
  int log_degrees_ = 0;
};

// Moves a short run of edges by up to `reach` places, from near position `at`, and returns the
// stretch of the order that changed.
struct Stretch {
  int first;
  int middle;  // rotating the stretch about this position makes the move
  int last;
};
Stretch propose_move(int at, int reach, int edges, Random& random);

}  // namespace mfn
