// A beam search over the order of the nodes, to keep the frontier narrow.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn {

// For each risk, the edges that it hits and those at the nodes that it hits.
std::vector<std::vector<int>> edges_by_risk(const Problem& problem);

class BeamSearch {
 public:
  explicit BeamSearch(const Problem& problem);

  // Rough nanoseconds for each unit of breadth.
  double effort() const;

  // An order of the edges, or none if every one tried gets wider than kWidestFrontier.
  // `seed` picks the nodes to start from and breaks ties.
  std::vector<int> run(int breadth, int seed, Control& control) const;

 private:
  struct Partial;
  struct Move;

  void tie_by_risks();
  std::vector<int> starts(int breadth, int seed) const;
  int farthest_from(int node) const;
  void list_moves(const Partial& partial, int index, std::vector<Move>& moves,
                  std::vector<Move>& by_node) const;
  void apply(const Move& move, const Partial& from, Partial& to) const;
  std::vector<int> edges_for(const std::vector<int>& nodes) const;

  const Problem& problem_;
  std::vector<std::vector<int>> neighbours_;  // terminals aside, each once
  std::vector<int> inner_nodes_;
  std::vector<double> weight_;  // by node, log2 of its labels
};

}  // namespace mfn
