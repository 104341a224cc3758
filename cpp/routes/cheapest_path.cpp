#include "routes/cheapest_path.hpp"

namespace mfn {

struct CheapestPath::Aim {
  const Tolls& tolls;
  bool is_timed;

  bool extend(Paid& paid, RouteMap::Step step) const {
    const int component = step.component;
    if (tolls.room && (*tolls.room)[component] < tolls.least_room) return false;
    if (tolls.on_load[component] == kBarred) return false;
    // Where every gain is 1 a single sum will do, and fewer labels are kept.
    (is_timed ? paid.on_load : paid.on_grains) += tolls.scale * tolls.on_load[component];
    if (tolls.on_grains) paid.on_grains += (*tolls.on_grains)[component];
    return true;
  }

  double on_grains(const Paid& paid, const Span& span) const {
    return paid.on_grains + tolls.on_cost * static_cast<double>(span.cost);
  }

  bool rank(const Paid& paid, const Span& span, const Span& ahead, Price gain, Rank& rank) const {
    const Span least = span + ahead;
    const double guess = tolls.on_hops_ahead * static_cast<double>(ahead.hops);
    rank = {paid.on_load / static_cast<double>(gain) + on_grains(paid, least) + guess, least.hops};
    return true;
  }

  bool covers(const Paid& a, const Span& a_span, const Paid& b, const Span& b_span) const {
    return a.on_load <= b.on_load && on_grains(a, a_span) <= on_grains(b, b_span);
  }
};

double CheapestPath::find(Ends ends, const Tolls& tolls, Route& route, const Control& control) {
  const Aim aim = {tolls, map_.terms.deadline.has_value()};
  const auto* found = search_.find(aim, {ends.source, {}, {}}, ends.sink, control);
  if (!found) return kBarred;
  search_.trace(found, route);
  return found->rank.first;
}

}  // namespace mfn
