#include "sweep/distance_tables.hpp"

namespace mfn {

DistanceTables::DistanceTables(const Problem& dual, const std::vector<FrontierStep>& steps,
                               Control& control)
    : dual_(dual),
      steps_(steps),
      least_(steps.size() + 1),
      most_(steps.size() + 1),
      booking_(control) {
  std::size_t lengths = 0;
  for (const FrontierStep& step : steps) {
    lengths += (kFirstFace + step.nodes.size()) * (kFirstFace + step.nodes.size());
  }
  booking_.raise_to(2 * lengths * sizeof(Capacity));
  least_.back() = most_.back() = {kFirstFace, {0, dual.most_flow, dual.most_flow, 0}};
  Pacer pacer(control);
  for (std::size_t i = steps.size(); i-- > 0;) {
    const Distribution& states = dual.states(steps[i].component);
    least_[i] = step_back(least_[i + 1], steps[i], states.front().capacity);
    most_[i] = step_back(most_[i + 1], steps[i], states.back().capacity);
    pacer.spend(16 * most_[i].lengths.size());
  }
}

std::vector<int> DistanceTables::staying(const FrontierStep& step) {
  std::vector<int> places = {kSource, kSink};
  for (int at = 0; at < static_cast<int>(step.nodes.size()); ++at) {
    if (!step.leaves(at)) places.push_back(place_of(at));
  }
  return places;
}

DistanceTables::Future DistanceTables::step_back(const Future& after, const FrontierStep& step,
                                                 Capacity length) const {
  const int places = kFirstFace + static_cast<int>(step.nodes.size());
  Future future = {places, std::vector<Capacity>(places * places, dual_.most_flow)};
  for (int place = 0; place < places; ++place) future.lengths[place * (places + 1)] = 0;
  const std::vector<int> kept = staying(step);
  for (std::size_t from = 0; from < kept.size(); ++from) {
    for (std::size_t to = 0; to < kept.size(); ++to)
      future.lengths[kept[from] * places + kept[to]] = after.between(from, to);
  }
  const int tail = place_of(step.tail), head = place_of(step.head);
  for (const auto& [first, last] : {std::pair(tail, head), std::pair(head, tail)}) {
    for (int from = 0; from < places; ++from) {
      const Capacity so_far = future.between(from, first) + length;
      for (int to = 0; to < places; ++to) {
        Capacity& known = future.lengths[from * places + to];
        known = std::min(known, so_far + future.between(last, to));
      }
    }
  }
  return future;
}

}  // namespace mfn
