#include "order/size_model.hpp"

#include <algorithm>

#include "core/portable_math.hpp"
#include "order/beam.hpp"
#include "sweep/model.hpp"

namespace mfn {
namespace {

constexpr int kOne = 1024;  // in fixed point
constexpr int kLargestLogged = 160;

}  // namespace

SizeModel::SizeModel(const Problem& problem, Form form)
    : problem_(problem),
      form_(form),
      degree_(problem.nodes),
      weight_(problem.nodes, kOne),
      risks_on_(problem.size()),
      log_of_(kLargestLogged + 1),
      done_(problem.nodes) {
  for (int n = 1; n <= kLargestLogged; ++n)
    log_of_[n] = static_cast<int>(kOne * portable_log2(n) + 0.5);
  double states = 0;
  for (int i = 0; i < problem.size(); ++i) {
    const Component& component = problem.components[i];
    if (component.kind == Kind::kNode) {
      weight_[component.tail] = log_of_[3];
      continue;
    }
    ++edges_, ++degree_[component.tail], ++degree_[component.head];
    states += problem.states(i).size();
  }
  for (const std::vector<int>& edges : edges_by_risk(problem)) {
    for (const int edge : edges) risks_on_[edge].push_back(reach_.size());
    reach_.push_back(edges.size());
  }
  hits_done_.resize(reach_.size());
  weight_[problem.source] = weight_[problem.sink] = 0;
  radix_ = std::max(states / edges_, 2.0);
  log_radix_ = portable_log2(radix_);
}

// `direction` is 1 to take the edge, and -1 to take it back.
void SizeModel::take(int edge, int direction) {
  taken_ += direction;
  for (const int risk : risks_on_[edge]) {
    int& done = hits_done_[risk];
    open_risks_ -= done > 0 && done < reach_[risk];
    done += direction;
    open_risks_ += done > 0 && done < reach_[risk];
  }
  for (const int node : {problem_.components[edge].tail, problem_.components[edge].head}) {
    if (weight_[node] == 0) {
      terminal_edges_ += direction;
      continue;
    }
    const auto count = [&](int sign) {
      const int fewer = std::min({done_[node], degree_[node] - done_[node], kLargestLogged});
      if (fewer == 0) return;
      width_ += sign;
      log_cells_ += sign * weight_[node];
      log_degrees_ += sign * log_of_[fewer];
    };
    count(-1);
    done_[node] += direction;
    count(1);
  }
}

double SizeModel::size() const {
  return size_without_risks() + open_risks_;
}

// A least-squares fit to the layers of grids, complete graphs and random regular graphs, in units
// of one edge's states. It is typically out by one such unit, which is why trial sweeps follow.
double SizeModel::size_without_risks() const {
  // Partitions soon fill their frontier, so little but its width counts.
  if (form_ == Form::kPartitions)
    return std::clamp<double>(1.6 * width_ + 0.1 * log_degrees_ / kOne - 2, 0, taken_);
  // Only the edges near the frontier count, however long the network is.
  const auto log_of = [&](int edges, int near) {
    return log_of_[std::min({edges, near, kLargestLogged})] / double{kOne};
  };
  const double per_node = 0.313 * log_of(taken_, 3 * width_ + 2) - 0.84;
  const double units = (per_node * log_cells_ + 0.372 * log_degrees_) / kOne +
                       1.644 * log_of(edges_ - taken_, 2 * width_ + 2) +
                       0.45 * std::min(terminal_edges_, 10) - 1.38;
  return log_radix_ * std::clamp<double>(units, 0, taken_);
}

double SizeModel::step_cost(double size, double log_cells) const {
  const double cells = form_ == Form::kCuts        ? portable_exp2(log_cells)
                       : form_ == Form::kDistances ? (log_cells + 2) * (log_cells + 1)
                                                   : 0;
  return 2000 + 100 * cells + portable_exp2(size) * radix_ * (25 + cells / 8);
}

Order SizeModel::assess(std::vector<int> edges) {
  Order order;
  order.form = form_;
  for (const int edge : edges) {
    take(edge, 1);
    order.sizes.push_back(size());
    order.width = std::max(order.width, width_);
    order.nanoseconds += step_cost(size(), log_cells_ / double{kOne});
    order.least_nanoseconds += step_cost(std::min(size(), 8.0), log_cells_ / double{kOne});
  }
  for (const int edge : edges) take(edge, -1);
  order.edges = std::move(edges);
  return order;
}

double SizeModel::cost_of_run(const int* first, const int* last) {
  double cost = 0;
  for (const int* edge = first; edge != last; ++edge) {
    take(*edge, 1);
    cost += step_cost(size(), log_cells_ / double{kOne});
  }
  while (last != first) take(*--last, -1);
  return cost;
}

Stretch propose_move(int at, int reach, int edges, Random& random) {
  const int run = 1 + random.below(2) * random.below(4);
  const int last = std::min(at + run + 1 + random.below(reach), edges);
  const int middle = random.below(2) ? at + run : last - run;
  return {at, std::clamp(middle, at, last), last};
}

// Passes along the order again and again, with the counts kept at the position reached, so a move
// costs only its own stretch.
void SizeModel::anneal(std::vector<int>& edges, double effort, Random& random, Control& control) {
  constexpr double kEffortPerPlace = 200;
  constexpr double kFirstTemperature = 0.3;
  const int reach = std::min(2 * assess(edges).width + 2, 24);
  const int passes = static_cast<int>(effort / (kEffortPerPlace * (reach / 2 + 2) * edges_));
  int* const order = edges.data();
  Pacer pacer(control);
  for (int pass = 0; pass < passes; ++pass) {
    const double temperature = kFirstTemperature * std::max(0.0, 1 - 1.25 * (pass + 1) / passes);
    for (int at = 0; at < edges_; take(order[at++], 1)) {
      const auto [first, middle, last] = propose_move(at, reach, edges_, random);
      const double before = cost_of_run(order + first, order + last - 1);
      std::rotate(order + first, order + middle, order + last);
      const double after = cost_of_run(order + first, order + last - 1);
      if (after > before * (1 + temperature * random.uniform())) {
        std::rotate(order + first, order + last - (middle - first), order + last);
      }
      pacer.spend(kEffortPerPlace * (last - first));
    }
    for (const int edge : edges) take(edge, -1);
  }
}

}  // namespace mfn
