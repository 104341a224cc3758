// The baseline for BAT: one thread, every vector, and a maximum flow from scratch for each.
//
// Reads "nodes edges", then each undirected edge as "u v", on nodes 1..n with n < 64. Every edge
// takes the capacities 0..4 with probability 0.2. Prints Pr(F = d) for d = 0, 1, ...
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <iostream>
#include <utility>
#include <vector>

namespace {

constexpr int kLargestCapacity = 4;

int sink;
int residual[64][64];
std::uint64_t open_to[64];  // a bit for each neighbour with residual capacity
std::uint64_t unseen;

void set_residual(int from, int to, int capacity) {
  residual[from][to] = capacity;
  open_to[from] = (open_to[from] & ~(std::uint64_t{1} << to)) | std::uint64_t{capacity > 0} << to;
}

int augment(int node, int most) {
  if (node == sink) return most;
  unseen &= ~(std::uint64_t{1} << node);
  while (const std::uint64_t choices = open_to[node] & unseen) {
    const int next = 63 - __builtin_clzll(choices);
    if (const int pushed = augment(next, std::min(most, residual[node][next]))) {
      set_residual(node, next, residual[node][next] - pushed);
      set_residual(next, node, residual[next][node] + pushed);
      return pushed;
    }
  }
  return 0;
}

}  // namespace

int main() {
  std::size_t count = 0;
  std::cin >> sink >> count;
  std::vector<std::pair<int, int>> edges(count);
  for (auto& [u, v] : edges) std::cin >> u >> v;

  std::vector<std::uint64_t> vectors_with_flow(kLargestCapacity * count + 1);
  std::vector<int> x(count);
  for (std::size_t digit = 0; digit < count;) {
    for (std::size_t i = 0; i < count; ++i) {
      set_residual(edges[i].first, edges[i].second, x[i]);
      set_residual(edges[i].second, edges[i].first, x[i]);
    }
    int flow = 0;
    for (int pushed = 1; pushed > 0; flow += pushed) {
      unseen = ~std::uint64_t{0};
      pushed = augment(1, 2 * kLargestCapacity);
    }
    ++vectors_with_flow[flow];
    for (digit = 0; digit < count && x[digit]++ == kLargestCapacity; ++digit) x[digit] = 0;
  }
  for (const std::uint64_t vectors : vectors_with_flow) {
    std::printf("%.17g\n", vectors / std::pow(kLargestCapacity + 1, count));
  }
}
