#include "sample/sample_flow.hpp"

namespace mfn {

SampleFlow::SampleFlow(const Problem& problem, const FlowGraph& graph, Control& control)
    : graph_(graph),
      booking_(control, PathSearch::bytes(graph) + 32 * std::size_t(graph.arcs())),
      pacer_(control),
      search_(graph),
      residual_(graph.arcs()),
      sink_side_(graph.nodes()),
      queue_(graph.nodes()) {
  for (int i = 0; i < problem.size(); ++i) {
    wiring_.push_back(
        {problem.states(i).data(), *graph.driven(i).begin(), graph.driven(i).end()[-1]});
  }
}

Capacity SampleFlow::solve(const std::vector<int>& states, Capacity enough) {
  ++solved_;
  pacer_.spend(16 * residual_.size());
  Capacity* const residual = residual_.data();
  for (std::size_t i = 0; i < wiring_.size(); ++i) {
    const auto [its_states, forward, backward] = wiring_[i];
    residual[forward ^ 1] = residual[backward ^ 1] = 0;
    residual[forward] = residual[backward] = its_states[states[i]].capacity;
  }
  // The sink's own edges are often the cut, and a search would cross the whole network to see it.
  Capacity intake = 0;
  for (const auto [arc, node] : graph_.steps(graph_.sink()))
    intake = std::min(intake + residual[arc ^ 1], enough);
  const Capacity flow = search_.augment(residual, intake);
  searched_ = flow < intake;
  return flow;
}

void SampleFlow::find_cut(std::vector<int>& cut) {
  if (!searched_) search_.augment(residual_.data(), 1);
  const std::vector<std::uint8_t>& source_side = search_.source_side();
  std::fill(sink_side_.begin(), sink_side_.end(), 0);
  sink_side_[graph_.sink()] = 1;
  queue_[0] = graph_.sink();
  cut.clear();
  for (int done = 0, queued = 1; done < queued; ++done) {
    for (const auto [arc, node] : graph_.steps(queue_[done])) {
      const int component = graph_.driver(arc ^ 1);
      if (component < 0 || sink_side_[node]) continue;
      if (source_side[node]) {
        cut.push_back(component);
      } else {
        sink_side_[node] = 1;
        queue_[queued++] = node;
      }
    }
  }
  std::sort(cut.begin(), cut.end());
  cut.erase(std::unique(cut.begin(), cut.end()), cut.end());
}

Capacity SampleFlow::gain_from(int component, Capacity wanted) {
  pacer_.spend(4 * residual_.size());
  spare_ = residual_;
  for (const int arc : graph_.driven(component)) spare_[arc] += wanted;
  return search_.augment(spare_.data(), wanted);
}

}  // namespace mfn
