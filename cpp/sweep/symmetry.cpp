#include "sweep/symmetry.hpp"

#include <map>
#include <utility>

namespace mfn {
namespace {

constexpr int kMostComponentsOfTwin = 64;  // a hub would be compared afresh at every step
constexpr int kItself = -1, kItsTwin = -2;

}  // namespace

Symmetries::Symmetries(const Problem& problem, const std::vector<FrontierStep>& steps)
    : problem_(problem),
      steps_(steps),
      distribution_(problem.number_distributions()),
      steps_at_(steps_by_node(problem, steps)),
      mirrored_(steps.size()) {
  // By node and distribution, how many more edges to come go to the source than to the sink.
  std::map<std::pair<int, int>, int> surplus;
  for (std::size_t i = steps.size(); problem.terminals.empty() && i-- > 0;) {
    mirrored_[i] = surplus.empty();
    const auto& [kind, tail, head, own] = problem.components[steps[i].component];
    if (kind == Kind::kArc && tail != problem.source && head != problem.sink) break;
    for (const auto& [end, node] : {std::pair(tail, head), std::pair(head, tail)}) {
      if (end != problem.source && end != problem.sink) continue;
      const std::pair key(node, distribution_[steps[i].component]);
      if ((surplus[key] += end == problem.source ? 1 : -1) == 0) surplus.erase(key);
    }
  }
}

std::vector<Symmetries::View> Symmetries::views(int node, int twin, int step) const {
  std::vector<View> found;
  for (auto later = steps_at_[node].rbegin(); *later > step; ++later) {
    const int component = steps_[*later].component;
    const auto& [kind, tail, head, own] = problem_.components[component];
    const int other = tail + head - node;
    const int direction = kind != Kind::kArc ? 0 : tail == node ? 1 : -1;
    found.emplace_back(other == node   ? kItself
                       : other == twin ? kItsTwin
                                       : other,
                       direction, distribution_[component]);
  }
  std::sort(found.begin(), found.end());
  return found;
}

std::vector<std::vector<int>> Symmetries::twins(int step) const {
  const std::vector<int> frontier = steps_[step].nodes_after();
  std::vector<int> to_come;
  for (const int node : frontier) {
    const std::vector<int>& own = steps_at_[node];
    to_come.push_back(own.end() - std::upper_bound(own.begin(), own.end(), step));
  }
  const auto are_twins = [&](int a, int b) {
    return to_come[a] == to_come[b] && to_come[a] <= kMostComponentsOfTwin &&
           views(frontier[a], frontier[b], step) == views(frontier[b], frontier[a], step);
  };
  std::vector<std::vector<int>> groups;
  for (int at = 0; at < static_cast<int>(frontier.size()); ++at) {
    const auto fits = [&](const std::vector<int>& group) { return are_twins(group[0], at); };
    const auto group = std::find_if(groups.begin(), groups.end(), fits);
    (group == groups.end() ? groups.emplace_back() : *group).push_back(at);
  }
  const auto is_alone = [](const std::vector<int>& group) { return group.size() == 1; };
  groups.erase(std::remove_if(groups.begin(), groups.end(), is_alone), groups.end());
  return groups;
}

}  // namespace mfn
