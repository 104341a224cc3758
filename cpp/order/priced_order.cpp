#include "order/priced_order.hpp"

#include <algorithm>

#include "core/portable_math.hpp"
#include "order/beam.hpp"
#include "priced/crossings.hpp"

namespace mfn {
namespace {

constexpr int kSeeds = 8;
constexpr double kShareOfRun = 0.3;  // of a guess that is mostly too low
constexpr double kLeastStates = 256;

// log2 of a layer's states: a least-squares fit to priced grids, often out by a factor of ten.
double guessed_size(const CrossingLayer& layer, int steps_done, int width) {
  double bits = 1;
  for (const Rank top : layer.top_ranks) bits += portable_log2(top + 1);
  const double crossings = std::max<std::size_t>(layer.top_ranks.size(), 1);
  const double fit = 2.9 * portable_log2(bits) - 1.55 * portable_log2(crossings) +
                     2.2 * portable_log2(std::min(steps_done, 5 * width + 2)) - 5.3;
  return std::clamp(fit, 0.0, bits);
}

Order assess(const Problem& plain, std::vector<int> edges, Effort& effort, Control& control) {
  const std::vector<FrontierStep> steps = trace_frontier(plain, edges, NodeTurn::kAfterItsEdges);
  const std::vector<CrossingLayer> layers = find_crossings(plain, steps, effort, control);
  Order order = {Form::kPrices, std::move(edges), {}};
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const int width = steps[i].width_after();
    const double size = guessed_size(layers[i + 1], i + 1, width);
    const double each = layers[i].moves.size() * (20 + layers[i + 1].top_ranks.size() / 4.0);
    if (plain.components[steps[i].component].kind != Kind::kNode) order.sizes.push_back(size);
    order.width = std::max(order.width, width);
    order.nanoseconds += each * portable_exp2(size);
    order.least_nanoseconds += each * std::min(portable_exp2(size), kLeastStates);
  }
  return order;
}

// The most risks that are open at once, each of which may double a layer.
int most_open_risks(const std::vector<std::vector<int>>& by_risk, const std::vector<int>& edges,
                    int components) {
  std::vector<int> places(components), changes(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) places[edges[i]] = static_cast<int>(i);
  for (const std::vector<int>& hit : by_risk) {
    const auto [first, last] = std::minmax_element(
        hit.begin(), hit.end(), [&](int a, int b) { return places[a] < places[b]; });
    ++changes[places[*first]], --changes[places[*last]];
  }
  int open = 0, most = 0;
  for (const int change : changes) most = std::max(most, open += change);
  return most;
}

}  // namespace

Order find_priced_order(const Problem& problem, double most_effort, Control& control) {
  const Problem plain = without_risks(problem);
  const std::vector<std::vector<int>> by_risk = edges_by_risk(problem);
  const BeamSearch beam(problem);
  Order best;
  double spent = 0;
  for (int seed = 0; seed < kSeeds; ++seed) {
    const int breadth = 1 << std::min(seed + 2, 5);
    std::vector<int> edges = beam.run(breadth, seed, control);
    if (edges.empty()) break;
    spent += breadth * beam.effort();
    const double by_risks = portable_exp2(most_open_risks(by_risk, edges, problem.size()));
    for (int direction = 0; direction < 2; ++direction) {
      Effort effort = {best.edges.empty() ? most_effort : std::min(best.nanoseconds, most_effort)};
      run_until_stopped([&] {
        Order order = assess(plain, edges, effort, control);
        order.nanoseconds = by_risks * order.nanoseconds + effort.spent;
        order.least_nanoseconds += effort.spent;
        if (best.edges.empty() || order.nanoseconds < best.nanoseconds) best = std::move(order);
      });
      control.check();
      spent += effort.spent;
      std::reverse(edges.begin(), edges.end());
    }
    if (spent > most_effort || (!best.edges.empty() && spent > kShareOfRun * best.nanoseconds))
      break;
  }
  return best;
}

}  // namespace mfn
