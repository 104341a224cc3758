#include "sweep/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sweep/pass.hpp"

namespace mfn {
namespace {

constexpr double kFirstLeastMass = 1e-5;
constexpr double kUsualPower = 0.5;  // states grow as this power of 1 over the least mass
constexpr double kMostGrowth = 12;   // from one pass to the next
constexpr double kLeastGrowth = 1.5;
// Growth slows as passes deepen, so the last one aims at this power of what would just fit. Where
// that is too much it is held back.
constexpr double kOverreach = 1.4;
constexpr double kGainOfLastPass = 3;  // over what would just be enough

double total(const std::vector<double>& terms) {
  return std::accumulate(terms.begin(), terms.end(), 0.0);
}

// The most that the bounds differ at any level.
double width(const Enclosure& flow) {
  double widest = 0, gap = 0;
  auto high = flow.upper().begin();
  for (const auto [capacity, probability] : flow.low) {
    for (; high != flow.upper().end() && high->capacity <= capacity; ++high)
      gap -= high->probability;
    widest = std::max(widest, gap += probability);
  }
  return widest;
}

// The profile of a pass that takes `growth` times as long, if each layer goes on growing as it did.
Profile extrapolated(const Profile& last, const Profile& now, double growth) {
  Profile next = now;
  double least = 0, most = 3;
  for (int halvings = 0; halvings < 8; ++halvings) {
    const double power = (least + most) / 2;
    for (std::size_t i = 0; i < now.states.size(); ++i) {
      const double factor = std::pow(std::max(now.states[i] / last.states[i], 1.0), power);
      next.states[i] = factor * now.states[i], next.seconds[i] = factor * now.seconds[i];
    }
    (total(next.seconds) < growth * total(now.seconds) ? least : most) = power;
  }
  return next;
}

// A dropped state costs its probability wherever it is dropped, so the best pass has one threshold
// for all layers. Passes go ever deeper, and each tells the next what it can afford.
Enclosure deepen(Enclosure best, const Problem& problem, Model& model, double seconds,
                 double enough, Control& control) {
  const double deadline = control.elapsed() + seconds;
  double least_mass = kFirstLeastMass, last_mass = 1, power = kUsualPower;
  Profile last, guide;
  while (width(best) > enough && !control.should_stop() && control.elapsed() < deadline) {
    GuidedPace pace(guide, least_mass, deadline - control.elapsed(), control);
    Enclosure found = make_pass(problem, model, pace, control, nullptr);
    const Profile& now = pace.profile();
    const bool can_go_on =
        found.obstacle == Obstacle::kNone && now.states.size() == model.steps().size();
    if (found.exact()) return found;
    const double gap = width(found);
    if (gap < width(best)) best = std::move(found);
    const double fitting = (deadline - control.elapsed()) / total(now.seconds);
    if (!can_go_on || fitting < kLeastGrowth || least_mass == 0) break;

    if (last_mass < 1) {
      const double seen =
          std::log(total(now.states) / total(last.states)) / std::log(last_mass / least_mass);
      power = std::clamp(seen, std::max(power / 1.5, 0.03), 0.95);
    }
    const bool is_last = fitting < 2.5 * kMostGrowth && !last.states.empty();
    const double growth = is_last ? std::pow(fitting, kOverreach)
                                  : std::clamp(fitting / kMostGrowth, 2.0, kMostGrowth);
    if (!last.states.empty()) {
      // The gap follows the number of states times the least mass.
      const double to_be_enough = std::pow(enough / gap / kGainOfLastPass, 1 / (1 - power));
      last_mass = least_mass;
      least_mass *= std::max(std::pow(growth, -1 / power), std::min(to_be_enough, 0.1));
    }
    guide = is_last ? extrapolated(last, now, fitting) : now;
    last = now;
  }
  return best;
}

}  // namespace

Enclosure sweep(const Problem& problem, const Order& order, bool top_only, SweepBudget budget,
                Control& control, Tape* tape) {
  if (tape) budget.bounding_share = 0;
  const auto model =
      make_model(problem, order.form, order.edges, {top_only, tape != nullptr}, control);
  FirstPace pace(*model, problem, order, budget, control);
  Enclosure first = make_pass(problem, *model, pace, control, tape);
  if (first.exact() || !pace.held_back() || budget.bounding_share == 0) return first;
  return deepen(std::move(first), problem, *model, pace.seconds_for_bounds(), budget.enough,
                control);
}

}  // namespace mfn
