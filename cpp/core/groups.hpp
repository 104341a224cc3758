// Disjoint sets of nodes.
#pragma once

#include <numeric>
#include <vector>

namespace mfn {

class Groups {
 public:
  explicit Groups(int nodes) : leader_(nodes) { std::iota(leader_.begin(), leader_.end(), 0); }

  int leader(int node) {
    while (leader_[node] != node) node = leader_[node] = leader_[leader_[node]];
    return node;
  }

  // Puts the group of `node` under the leader of `other`. Returns whether they were apart.
  bool join(int node, int other) {
    node = leader(node), other = leader(other);
    leader_[node] = other;
    return node != other;
  }

 private:
  std::vector<int> leader_;
};

}  // namespace mfn
