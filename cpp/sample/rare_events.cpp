#include "sample/rare_events.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace mfn {
namespace {

constexpr double kRareShare = 0.04;   // flows in this lowest share of the distribution are rare
constexpr double kRungRatio = 0.72;   // from one tilt to the next
constexpr double kCommonShare = 0.2;  // the ladder ends where even the least flow is this common
constexpr double kWeakShare = 0.1;    // of a level's failures, that make a component a weak spot
constexpr int kMostRungs = 24;
constexpr double kPilotArcVisits = 2e6;  // for each rung

}  // namespace

RareEvents::RareEvents(const Problem& problem, const FlowGraph& graph, std::uint64_t seed,
                       Control& control)
    : problem_(problem), true_dice_(problem, 1) {
  Random random(seed, ~std::uint64_t{0});
  Drawer drawer(problem, graph, control);
  const int samples = static_cast<int>(std::clamp(kPilotArcVisits / graph.arcs(), 8.0, 1000.0));
  std::vector<Capacity> flows;
  for (int i = 0; i < samples; ++i) {
    true_dice_.roll(random, drawer.states);
    flows.push_back(drawer.flow.solve(drawer.states, problem.most_flow));
  }
  std::sort(flows.begin(), flows.end());
  threshold_ = flows[static_cast<int>(kRareShare * samples)];
  // A network so large that the pilot is this short has time for too few draws to learn from.
  if (samples < 1 / kRareShare) threshold_ = problem.least_flow;
  if (threshold_ == problem.least_flow) return;

  const int depth = build_ladder(drawer, random, samples, control);
  survey_weights(drawer, random, samples * static_cast<int>(rungs_.size()));

  const std::size_t solved = drawer.flow.solved();
  for (int i = 0; i < samples; ++i) draw(drawer, random);
  constexpr double kWorkPerFlow = 1.5;  // against a plain sample, for finding the cut too
  const double work_per_draw = kWorkPerFlow * (drawer.flow.solved() - solved) / samples;
  // The rarer the least flow, the greater the share of the work; and nearly all of it where plain
  // samples serve no level.
  const double share = threshold_ == problem.most_flow ? 8 : std::min(depth * depth / 10.0, 6.0);
  draws_per_sample_ = share / work_per_draw;
}

// Returns how many tilts it tried.
int RareEvents::build_ladder(Drawer& drawer, Random& random, int samples, Control& control) {
  Booking booking(control);
  std::size_t bytes_per_rung = 8 * problem_.size();
  for (const Distribution& states : problem_.distributions)
    bytes_per_rung += 16 * (states.size() + 4);
  double tilt = 1;
  for (int step = 1; step <= kMostRungs; ++step) {
    booking.raise_to(2 * (rungs_.size() + 1) * bytes_per_rung);
    Dice dice(problem_, tilt *= kRungRatio);
    int rare = 0, least = 0;
    for (int i = 0; i < samples; ++i) {
      dice.roll(random, drawer.states);
      const Capacity flow = drawer.flow.solve(drawer.states, threshold_);
      rare += flow < threshold_, least += flow == problem_.least_flow;
    }
    if (rare >= kCommonShare * samples || step == kMostRungs) rungs_.push_back(std::move(dice));
    if (least >= kCommonShare * samples) return step;
  }
  return kMostRungs;
}

void RareEvents::survey_weights(Drawer& drawer, Random& random, int draws) {
  std::map<Capacity, double> weights;
  std::map<std::pair<Capacity, int>, double> by_component;
  for (int i = 0; i < draws; ++i) {
    const Draw found = find_cut(drawer, random);
    if (found.weight == 0 || !keeps_cut(drawer, true_dice_, found.flow, random)) continue;
    weights[found.flow] += found.weight;
    for (const int component : drawer.cut) by_component[{found.flow, component}] += found.weight;
  }
  double at_most = 0;
  for (auto& [flow, weight] : weights) {
    weight = at_most += weight;
    pilot_.push_back({flow, at_most / draws});
  }

  // As many rungs again go to the components of the cuts that matter, with the rest left true.
  std::set<int> weak;
  for (const auto& [key, weight] : by_component) {
    if (weight >= kWeakShare * weights[key.first]) weak.insert(key.second);
  }
  if (weak.empty()) return;
  Dice focused = true_dice_;
  for (const int component : weak) focused.flatten(component);
  rungs_.resize(2 * rungs_.size(), focused);
}

// A weight that is small beside the probability that it adds to.
double RareEvents::small_weight(Capacity flow) const {
  const auto above =
      std::upper_bound(pilot_.begin(), pilot_.end(), flow,
                       [](Capacity value, const State& state) { return value < state.capacity; });
  return above == pilot_.begin() ? 0 : 4 * above[-1].probability;
}

// Gives the weight p(x) / q(x).
RareEvents::Draw RareEvents::find_cut(Drawer& drawer, Random& random) const {
  rungs_[random.below(static_cast<int>(rungs_.size()))].roll(random, drawer.states);
  const Capacity flow = drawer.flow.solve(drawer.states, threshold_);
  if (flow == threshold_) return {};
  drawer.flow.find_cut(drawer.cut);
  drawer.odds.clear();
  double total = 0;
  for (const Dice& rung : rungs_) {
    double ratio = 1;
    for (const int i : drawer.cut) {
      ratio *=
          rung.probability(i, drawer.states[i]) / problem_.states(i)[drawer.states[i]].probability;
    }
    drawer.odds.push_back(total += ratio);
  }
  const double weight = rungs_.size() / total;
  return {flow, weight < 1e300 ? weight : 0};
}

// Draws the components outside the cut again, into drawer.trial.
bool RareEvents::keeps_cut(Drawer& drawer, const Dice& dice, Capacity flow, Random& random) const {
  dice.roll(random, drawer.trial);
  for (const int i : drawer.cut) drawer.trial[i] = drawer.states[i];
  if (drawer.flow.solve(drawer.trial, flow + 1) != flow) return false;
  drawer.flow.find_cut(drawer.trial_cut);
  return drawer.trial_cut == drawer.cut;
}

RareEvents::Draw RareEvents::draw(Drawer& drawer, Random& random) const {
  auto [flow, weight] = find_cut(drawer, random);
  if (weight == 0) return {};
  // Russian roulette: large cuts would need many trials and add next to nothing.
  if (const double floor = small_weight(flow); weight < floor) {
    if (random.uniform() * floor >= weight) return {};
    weight = floor;
  }
  if (!keeps_cut(drawer, true_dice_, flow, random)) return {};
  drawer.states.swap(drawer.trial);
  for (double trials = 1;; ++trials) {
    const double pick = random.uniform() * drawer.odds.back();
    const auto rung =
        std::upper_bound(drawer.odds.begin(), drawer.odds.end() - 1, pick) - drawer.odds.begin();
    if (keeps_cut(drawer, rungs_[rung], flow, random)) return {flow, weight * trials};
  }
}

}  // namespace mfn
