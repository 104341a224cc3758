// A residual network whose arcs the searches add, bound and push through as they please.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/problem.hpp"

namespace mfn {

class Residual {
 public:
  explicit Residual(int nodes) : arcs_from_(nodes), via_(nodes), stamp_(nodes), queue_(nodes) {}

  // Returns an even number. The arc after it is its reverse.
  int add_arc(int tail, int head) {
    const int arc = static_cast<int>(head_.size());
    head_.insert(head_.end(), {head, tail});
    room.resize(arc + 2);
    arcs_from_[tail].push_back({arc, head});
    arcs_from_[head].push_back({arc + 1, tail});
    return arc;
  }

  int nodes() const { return static_cast<int>(via_.size()); }
  int head(int arc) const { return head_[arc]; }
  int tail(int arc) const { return head_[arc ^ 1]; }

  // Pushes up to `wanted` between two nodes along shortest paths, and returns how much went.
  Capacity push(int from, int to, Capacity wanted) {
    Capacity pushed = 0;
    while (pushed < wanted && reaches(from, to, [this](int arc) { return room[arc] > 0; })) {
      Capacity amount = wanted - pushed;
      for (int node = to; node != from; node = tail(via_[node]))
        amount = std::min(amount, room[via_[node]]);
      for (int node = to; node != from; node = tail(via_[node]))
        room[via_[node]] -= amount, room[via_[node] ^ 1] += amount;
      pushed += amount;
    }
    return pushed;
  }

  // Whether there is a path over arcs that `passable` allows. With `to` as -1, marks all it
  // reaches.
  template <class Passable>
  bool reaches(int from, int to, Passable&& passable) {
    const std::uint64_t search = stamp_[from] = ++searches_;
    queue_[0] = from;
    for (int done = 0, queued = 1; done < queued && from != to; ++done) {
      for (const auto& [arc, node] : arcs_from_[queue_[done]]) {
        if (stamp_[node] == search || !passable(arc)) continue;
        via_[node] = arc;
        if (node == to) return true;
        stamp_[node] = search;
        queue_[queued++] = node;
      }
    }
    return from == to;
  }
  bool marked(int node) const { return stamp_[node] == searches_; }

  std::vector<Capacity> room;  // by arc

 private:
  std::vector<int> head_;
  std::vector<std::vector<std::pair<int, int>>> arcs_from_;
  std::vector<int> via_;
  std::vector<std::uint64_t> stamp_;
  std::vector<int> queue_;
  std::uint64_t searches_ = 0;
};

}  // namespace mfn
