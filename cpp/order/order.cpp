#include "order/order.hpp"

#include <algorithm>
#include <limits>

#include "core/portable_math.hpp"
#include "order/beam.hpp"
#include "order/priced_order.hpp"
#include "order/size_model.hpp"
#include "order/trial.hpp"
#include "planar/dual.hpp"

namespace mfn {
namespace {

constexpr double kShareOfRun = 0.04;  // for each of the searches
constexpr double kHopeless = 1e15;    // no order will make this exact
constexpr double kLeastEffort = 6e5;
// With two states an edge, a trial would cost as much as the sweep itself.
constexpr double kLeastLogRadixForTrials = 1.2;
constexpr int kBroadestBeam = 4096;
constexpr std::size_t kMostCandidates = 16;

bool cheaper(const Order& a, const Order& b) {
  return a.nanoseconds < b.nanoseconds;
}

// A hub leaves many faces open for its one node on the frontier. Cut tables are then the fewer.
bool has_too_many_faces(const Problem& problem, const Order& order) {
  constexpr double kMostExtraFaces = 0.8;  // on average, where the layers are large
  constexpr int kWidestForCuts = 14;
  if (order.width > kWidestForCuts) return false;
  const auto by_nodes =
      trace_frontier(without_risks(problem), order.edges, NodeTurn::kAfterItsEdges);
  const auto by_faces =
      trace_frontier(*find_dual(without_risks(problem)), order.edges, NodeTurn::kAfterItsEdges);
  double excess = 0;
  for (std::size_t i = 0; i < by_nodes.size(); ++i) {
    const int extra = by_faces[i].width_after() - by_nodes[i].width_after();
    excess += portable_exp2(order.sizes[i]) * (extra - kMostExtraFaces);
  }
  return excess > 0;
}

class OrderSearch {
 public:
  OrderSearch(const Problem& problem, Form form, double most_effort, Control& control)
      : problem_(problem), most_effort_(most_effort), control_(control), model_(problem, form) {}

  Order run() {
    search_routes();
    if (candidates_.empty()) return {};
    anneal_candidates();
    if (candidates_[0].form == Form::kDistances && has_too_many_faces(problem_, candidates_[0]))
      return OrderSearch(problem_, Form::kCuts, most_effort_, control_).run();
    return model_.log_radix() > kLeastLogRadixForTrials ? best_by_trial() : candidates_[0];
  }

 private:
  double allowance(const Order& best) const {
    if (best.nanoseconds > kHopeless) return most_effort_ / 12;
    // A small dense core is where the guess falls shortest, and where a good order gains most.
    const double floor =
        model_.log_radix() > kLeastLogRadixForTrials && best.width >= 4 ? kLeastEffort : 0;
    return std::min(std::max(kShareOfRun * best.nanoseconds, floor), most_effort_ / 3);
  }

  void consider(std::vector<int> edges) {
    const auto same = [&](const Order& order) { return order.edges == edges; };
    if (edges.empty() || std::any_of(candidates_.begin(), candidates_.end(), same)) return;
    Order order = model_.assess(std::move(edges));
    const auto place = std::upper_bound(candidates_.begin(), candidates_.end(), order, cheaper);
    candidates_.insert(place, std::move(order));
    if (candidates_.size() > kMostCandidates) candidates_.pop_back();
  }

  void search_routes() {
    const BeamSearch beam(problem_);
    double effort = 0;
    for (int seed = 0, breadth = 1;
         breadth <= std::min(kBroadestBeam, problem_.nodes * problem_.nodes / 4 + 2);
         breadth *= 1 + ++seed % 2) {
      effort += breadth * beam.effort();
      if (seed > 1 && (candidates_.empty() || effort > allowance(candidates_[0]))) return;
      std::vector<int> edges = beam.run(breadth, seed, control_);
      consider({edges.rbegin(), edges.rend()});
      consider(std::move(edges));
    }
  }

  // Annealing forgets where it started, so the results differ, and the trials have a choice.
  void anneal_candidates() {
    constexpr double kEffortPerEdge = 4e4;  // enough for a fair result
    const double effort = allowance(candidates_[0]);
    const double wanted = kEffortPerEdge * problem_.size();
    const auto runs =
        static_cast<std::size_t>(std::clamp<double>(effort / wanted, 1, kMostCandidates));
    const std::vector<Order> starts = candidates_;
    for (std::size_t i = 0; i < runs; ++i) {
      std::vector<int> edges = starts[i % starts.size()].edges;
      model_.anneal(edges, std::min(effort / runs, 8 * wanted), random_, control_);
      consider(std::move(edges));
    }
  }

  Order best_by_trial() {
    Trials trials(problem_, model_, control_);
    const double unbeaten = std::numeric_limits<double>::infinity();
    std::optional<Order> best =
        trials.assess(candidates_[0].edges, unbeaten, allowance(candidates_[0]));
    if (!best) return candidates_[0];
    const auto has_effort_left = [&] { return trials.effort() < 2 * allowance(*best); };
    const auto try_order = [&](const std::vector<int>& edges) {
      auto order = trials.assess(edges, best->nanoseconds, 2 * allowance(*best));
      if (order) best = std::move(order);
    };
    for (std::size_t i = 1; i < candidates_.size() && has_effort_left(); ++i)
      try_order(candidates_[i].edges);

    const int count = static_cast<int>(best->edges.size());
    const int reach = 2 * best->width;
    for (int tries = 0; tries < 40 * count && has_effort_left(); ++tries) {
      // Moves near the largest layers have the most to gain.
      int peak = random_.below(count);
      for (int i = 0; i < 3; ++i) {
        const int other = random_.below(count);
        if (best->sizes[other] > best->sizes[peak]) peak = other;
      }
      const Stretch move =
          propose_move(std::max(0, peak - random_.below(reach)), reach, count, random_);
      std::vector<int> edges = best->edges;
      std::rotate(edges.begin() + move.first, edges.begin() + move.middle,
                  edges.begin() + move.last);
      try_order(edges);
    }
    return *best;
  }

  const Problem& problem_;
  const double most_effort_;
  Control& control_;
  SizeModel model_;
  Random random_{0};
  std::vector<Order> candidates_;  // the cheapest first
};

}  // namespace

Order find_order(const Problem& problem, Form form, double most_effort, Control& control) {
  if (form == Form::kPrices) return find_priced_order(problem, most_effort, control);
  return OrderSearch(problem, form, most_effort, control).run();
}

}  // namespace mfn
