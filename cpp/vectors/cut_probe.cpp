#include "vectors/cut_probe.hpp"

namespace mfn {

CutProbe::CutProbe(const Problem& problem) : CutProbe(problem, FlowGraph(problem)) {}

CutProbe::CutProbe(const Problem& problem, const FlowGraph& graph)
    : net_(graph.nodes()),
      source_(graph.source()),
      sink_(graph.sink()),
      arcs_(problem.size(), {-1, -1}) {
  const std::vector<int> from_source = graph.distances_from_source();
  const std::vector<int> to_sink = graph.distances_to_sink();
  for (int i = 0; i < problem.size(); ++i) {
    const Component& component = problem.components[i];
    if (component.kind != Kind::kNode && component.tail == component.head) continue;
    for (const int arc : graph.driven(i)) {
      const int tail = graph.tail(arc), head = graph.head(arc);
      if (head == source_ || tail == sink_) continue;
      if (from_source[tail] == graph.nodes() || to_sink[head] == graph.nodes()) continue;
      arcs_[i][arcs_[i][0] >= 0] = net_.add_arc(tail, head);
    }
    if (arcs_[i][0] >= 0 && problem.states(i).size() > 1) random_components_.push_back(i);
  }
  const auto distance = [&](int i) {
    return from_source[net_.tail(arcs_[i][0])] + from_source[net_.head(arcs_[i][0])];
  };
  std::stable_sort(random_components_.begin(), random_components_.end(),
                   [&](int a, int b) { return distance(a) < distance(b); });
}

Capacity CutProbe::least_cut(const std::vector<Capacity>& capacities,
                             const std::vector<int>& forced, Capacity enough) {
  if (first_tie_ < 0) {
    first_tie_ = static_cast<int>(net_.room.size());
    for (int node = 0; node < net_.nodes(); ++node)
      net_.add_arc(source_, node), net_.add_arc(node, sink_);
  }
  std::fill(net_.room.begin(), net_.room.end(), 0);
  for (std::size_t i = 0; i < arcs_.size(); ++i) {
    for (const int arc : arcs_[i]) {
      if (arc >= 0) net_.room[arc] = capacities[i];
    }
  }
  for (const int arc : forced) {
    net_.room[first_tie_ + 4 * net_.tail(arc)] = net_.room[first_tie_ + 4 * net_.head(arc) + 2] =
        enough;
  }
  return net_.push(source_, sink_, enough);
}

}  // namespace mfn
