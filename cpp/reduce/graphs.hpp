// Plain graph work for the reductions.
#pragma once

#include <cstdint>
#include <vector>

#include "reduce/plan.hpp"

namespace mfn {

// For each node, the parts that are edges at it.
class Incidence {
 public:
  struct End {
    int part;
    int other;  // the node at the far end
  };

  explicit Incidence(const Graph& graph);
  const End* begin(int node) const { return ends_.data() + first_[node]; }
  const End* end(int node) const { return ends_.data() + first_[node + 1]; }
  int degree(int node) const { return first_[node + 1] - first_[node]; }

 private:
  std::vector<int> first_;
  std::vector<End> ends_;
};

// The given parts as a network of their own, with the source as node 0 and the sink as node 1.
// `numbers` is scratch: a -1 for each node of `graph`, which it is left as. Any `terminals` must be
// on the parts.
Graph subgraph(const Graph& graph, const std::vector<int>& parts, int source, int sink,
               std::vector<int>& numbers, const std::vector<int>& terminals = {});

// The nodes that flow can reach from the source or, `backward`, that can pass it on to the sink.
// Routes end at the other terminal.
std::vector<bool> reachable(const Graph& graph, const Incidence& incidence, bool backward);

// A depth-first search that ignores direction, with Hopcroft and Tarjan's low points.
// The subtree of v hangs on parent[v] alone if low[v] >= rank[parent[v]].
struct SearchTree {
  // Leaves out the node `without`. The terminals count as joined where `closed` is set.
  void grow(const Graph& graph, const Incidence& incidence, int root, int without, bool closed);
  bool hangs(int node) const { return low[node] >= rank[parent[node]]; }

  std::vector<int> nodes;   // as visited, so that a subtree is a run of them
  std::vector<int> rank;    // by node, its place in `nodes`, or -1
  std::vector<int> parent;  // by node
  std::vector<int> low;     // by node, the least rank that its subtree has an edge to
  std::vector<int> size;    // by node, of its subtree
  std::vector<const Incidence::End*> next_end;
};

// The same network, numbered by its structure and not by the order of its file.
// `marks` has a number for each part that tells unlike parts apart.
void renumber(Graph& graph, const std::vector<std::uint64_t>& marks);

}  // namespace mfn
