#include "routes/few_paths.hpp"

#include "routes/efforts.hpp"

namespace mfn {

// `worth(tally, leg)` never falls with more volume or less cost. Paths below `least` are dropped.
template <class Worth>
struct FewPaths::Aim {
  const FewPaths& of;
  Worth worth;
  Wide least;
  bool is_first;  // the first path of a pair goes by volume alone, and mustn't meet itself

  bool extend(Tally& tally, RouteMap::Step step) const {
    const Means& means = *of.means_;
    if (of.is_taken_[step.component] || (is_first && of.is_passed_[step.head])) return false;
    tally.width = std::min(tally.width, means.room[step.component]);
    if (!means.quotas.empty()) tally.quota = std::min(tally.quota, means.quotas[step.component]);
    tally.effort += (*of.efforts_)[step.component];
    return tally.width > 0;
  }

  bool rank(const Tally& tally, const Span& span, const Span& ahead, Price gain, Rank& rank) const {
    const Wide its = worth(tally, Leg{Cargo::volume(tally.width, gain), span.cost + ahead.cost});
    rank = {-its, tally.effort + kFamiliar * static_cast<double>(ahead.hops)};
    return its >= least;
  }

  bool covers(const Tally& a, const Span& a_span, const Tally& b, const Span& b_span) const {
    return a.width >= b.width && a.quota >= b.quota && (is_first || a_span.cost <= b_span.cost);
  }
};

// The cheaper leg is filled first. Parts of a grain count until the end.
Capacity FewPaths::delivery(Leg first, Leg second) const {
  if (second.cost < first.cost) std::swap(first, second);
  const Cargo& cargo = *cargo_;
  const Capacity full = cargo.delivery(first.volume);
  Wide grains = map_.terms.whole ? Wide{full} + cargo.delivery(second.volume)
                                 : cargo.delivery(first.volume + second.volume);
  if (const auto& budget = means_->budget; budget && second.cost > 0) {
    const Price saving = second.cost - first.cost;
    const Wide saved =
        Wide{saving} * full + product(saving, cargo.remainder(first.volume)) / cargo.weight();
    grains = std::min(grains, (*budget + saved) / second.cost);
    if (first.cost > 0) grains = std::min(grains, *budget / first.cost);
  }
  return std::min(cargo.allowed(grains), most_);
}

FewPaths::Choice FewPaths::choice_at(const Search::Label* label) const {
  Choice choice;
  search_.trace(label, choice.route);
  choice.leg = {Cargo::volume(label->tally.width, map_.gain(label->span)), label->span.cost};
  return choice;
}

Capacity FewPaths::find(const Cargo& cargo, const Means& means, const std::vector<double>& efforts,
                        Capacity least, Capacity most, const Control& control) {
  cargo_ = &cargo, means_ = &means, efforts_ = &efforts, control_ = &control;
  best_ = 0, least_ = least, most_ = most;
  is_taken_.assign(map_.components(), false), is_passed_.assign(map_.nodes(), false);
  chosen_.clear();
  const auto alone = [&](const Tally& tally, Leg leg) -> Wide {
    Capacity grains = std::min(cargo.delivery(leg.volume), tally.quota);
    if (means.budget && Wide{grains} * leg.cost > *means.budget)
      grains = static_cast<Capacity>(*means.budget / leg.cost);
    return std::min(cargo.allowed(grains), most);
  };
  const Aim<decltype(alone)> aim = {*this, alone, least, false};
  if (const auto* found =
          search_.find(aim, {cargo.ends.source, {}, {}}, cargo.ends.sink, control)) {
    best_ = static_cast<Capacity>(-found->rank.first), least_ = best_ + 1;
    chosen_.push_back(choice_at(found));
  }
  if (paths_ == 2 && best_ < most) find_pair();
  return best_;
}

const FewPaths::Search::Label* FewPaths::find_greatest(const Search::Label& start) {
  const auto volume = [](const Tally&, Leg leg) { return leg.volume; };
  const Aim<decltype(volume)> aim = {*this, volume, 1, true};
  return search_.find(aim, start, cargo_->ends.sink, *control_);
}

const FewPaths::Search::Label* FewPaths::find_beside(Leg first) {
  const auto together = [&](const Tally&, Leg leg) -> Wide { return delivery(first, leg); };
  const Aim<decltype(together)> aim = {*this, together, least_, false};
  return search_.find(aim, {cargo_->ends.source, {}, {}}, cargo_->ends.sink, *control_);
}

// The first path's edges must be taken.
void FewPaths::try_beside(const Choice& first) {
  const auto* found = find_beside(first.leg);
  if (!found) return;
  best_ = static_cast<Capacity>(-found->rank.first), least_ = best_ + 1;
  chosen_ = {first, choice_at(found)};
  if (chosen_[1].leg.cost < first.leg.cost) std::swap(chosen_[0], chosen_[1]);
}

void FewPaths::set_taken(const Route& route, bool is_taken) {
  for (const int component : route.components)
    is_taken_[component] = is_taken && component < map_.terms.edges;
}

void FewPaths::find_pair() {
  const Search::Label start = {cargo_->ends.source, {}, {}};
  const auto* found = find_greatest(start);
  if (!found) return;
  const Choice greatest = choice_at(found);
  const Leg best_leg = {greatest.leg.volume, map_.ahead(cargo_->ends.sink)[start.node].cost};
  lesser_volume_ = best_leg.volume;
  const auto is_settled = [&] {
    return delivery(best_leg, {lesser_volume_, best_leg.cost}) < least_;
  };
  if (is_settled()) return;
  set_taken(greatest.route, true);
  try_beside(greatest);
  set_taken(greatest.route, false);

  // Whichever edge is named, one path of a pair does without it.
  for (const int component : greatest.route.components) {
    if (is_settled()) return;
    if (component >= map_.terms.edges) continue;
    is_taken_[component] = true;
    found = find_greatest(start);
    is_taken_[component] = false;
    if (!found) return;
    lesser_volume_ = std::min(lesser_volume_, -found->rank.first);
  }
  Route route;
  grow(start, route);
}

void FewPaths::grow(const Search::Label& end, Route& route) {
  const int sink = cargo_->ends.sink;
  const auto* completion = find_greatest(end);
  if (!completion) return;
  const Leg hope = {-completion->rank.first, end.span.cost + map_.ahead(sink)[end.node].cost};
  const Leg lesser = {std::min(hope.volume, lesser_volume_),
                      map_.ahead(sink)[cargo_->ends.source].cost};
  if (delivery(hope, lesser) < least_) return;
  if (end.node == map_.exit(sink)) return try_beside({{route.components, end.span}, hope});
  if (!find_beside(hope)) return;
  is_passed_[end.node] = true;
  for (const auto [head, component] : map_.steps(end.node)) {
    const Capacity width = std::min(end.tally.width, means_->room[component]);
    if (is_passed_[head] || width == 0 || delivery(hope, lesser) < least_) continue;
    route.components.push_back(component);
    is_taken_[component] = component < map_.terms.edges;
    grow({head, end.span + map_.span(component), {width}}, route);
    is_taken_[component] = false;
    route.components.pop_back();
  }
  is_passed_[end.node] = false;
}

}  // namespace mfn
