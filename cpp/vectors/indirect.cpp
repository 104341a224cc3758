#include "vectors/indirect.hpp"

#include "core/parallel.hpp"
#include "core/sums.hpp"
#include "flow/max_flow.hpp"
#include "vectors/cut_probe.hpp"
#include "vectors/disjoint_products.hpp"
#include "vectors/search.hpp"

namespace mfn {
namespace {

constexpr std::size_t kMostComponents = 2000;  // the union recurses once for each

struct Level {
  Capacity flow;  // the least value of F that meets the level
  Chances chances;
};

Level solve_level(const Problem& problem, const std::vector<int>& components, Capacity level,
                  bool find_flow, Control& control) {
  const FlowGraph graph(problem);
  MaxFlow max_flow(graph);
  std::vector<Capacity> capacities(problem.size());
  Capacity flow = find_flow ? problem.most_flow : level;
  std::vector<int> vectors;
  Booking booking(control);
  Pacer pacer(control);
  for (const auto search = search_minimal_paths(problem, level); search->next(pacer);) {
    const std::vector<int>& states = search->states();
    booking.raise_to(4 * sizeof(int) * (vectors.size() + components.size()));
    for (const int i : components) vectors.push_back(states[i]);
    if (flow == level) continue;
    for (int i = 0; i < problem.size(); ++i) capacities[i] = problem.states(i)[states[i]].capacity;
    flow = std::min(flow, max_flow.solve(capacities));
  }
  return {flow, union_probability(problem, components, vectors, control)};
}

}  // namespace

Enclosure solve_by_paths(const Problem& problem, std::optional<Capacity> level, Control& control) {
  const Capacity top = level.value_or(problem.most_flow);
  std::vector<Level> levels = {{problem.least_flow, {1, 0}}};
  std::vector<std::optional<Level>> batch;
  const auto keep_batch = [&] {
    for (std::size_t i = 0; i < batch.size() && batch[i]; ++i) levels.push_back(*batch[i]);
    batch.clear();
  };
  const Obstacle obstacle = run_until_stopped([&] {
    const std::vector<int> components = CutProbe(problem).random_components();
    if (components.size() > kMostComponents) throw Stopped(Obstacle::kWidth);
    // With unit steps every level occurs. Otherwise each level's d-MPs show which comes next.
    const bool all_occur = !level && has_unit_steps(problem, top);
    for (; levels.back().flow < top; keep_batch()) {
      if (levels.size() > kMostLevels) throw Stopped(Obstacle::kLevels);
      const Capacity first = level.value_or(levels.back().flow + 1);
      batch.resize(all_occur ? top - first + 1 : 1);
      parallel_for(batch.size(), control.threads(), [&](std::size_t i, int) {
        batch[i] = solve_level(problem, components, first + i, !level && !all_occur, control);
      });
    }
  });
  keep_batch();

  Enclosure result;
  for (std::size_t i = 0; i + 1 < levels.size(); ++i) {
    const Chances own = levels[i].chances, next = levels[i + 1].chances;
    const double mass = next.missed < own.met ? next.missed - own.missed : own.met - next.met;
    result.low.push_back({levels[i].flow, std::max(mass, 0.0)});
  }
  result.low.push_back({levels.back().flow, levels.back().chances.met});
  if (levels.back().flow < top) {
    result.high = result.low;
    result.high.back().capacity = top;
    result.obstacle = obstacle;
  }
  return result;
}

}  // namespace mfn
