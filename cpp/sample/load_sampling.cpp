#include "sample/load_sampling.hpp"

#include <algorithm>
#include <numeric>

#include "exact/arithmetic.hpp"

namespace mfn {
namespace {

constexpr int kRounds = 3;
constexpr std::uint64_t kRoundWork = 6'000'000;
constexpr std::uint64_t kMostRoundSamples = 40'000;
constexpr double kEvenRate = 0.3;       // shared among all hits, so that the rarest are seen too
constexpr double kMostAddedRate = 2.0;  // so no weight is above e^2.3
constexpr double kMostConvolutionTerms = 5e7;
constexpr double kLeastEffectiveDraws = 20;

// The first of low .. end - 1 for which `holds`, which then holds for the rest; or else `end`.
template <class Test>
int first_where(int low, int end, Test&& holds) {
  while (low < end) {
    const int middle = (low + end) / 2;
    if (holds(middle)) {
      end = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

void add_to(LoadSampling::Figures& sum, const LoadSampling::Figures& term, double factor = 1) {
  for (int i = 0; i < LoadSampling::kFigures; ++i) sum[i] += factor * term[i];
}

}  // namespace

// Finds the lines of one vector's curve, as Eisner and Severance do: between two that are known,
// look where they cross. The flow only ever moves to lower loads, or is undone.
class LoadSampling::Curve {
 public:
  Curve(const LoadSampling& job, RepairFlow& flow) : job_(job), flow_(flow) {}

  // Calls piece(line, first, end) for the sizes at which there is a shortfall.
  template <class Piece>
  void trace(Piece&& piece) {
    const int last = static_cast<int>(job_.loads_.sizes.size()) - 1;
    fill(last, line_at(last), -1, {}, piece);
  }

 private:
  Line line_at(int size) const {
    const Loads& loads = job_.loads_;
    const Capacity shortfall = job_.total_base_ * loads.sizes[size] - flow_.value();
    if (shortfall == 0) return {};
    Capacity slope = 0;
    int component = job_.problem_.size() - static_cast<int>(loads.bases.size());
    for (const Capacity base : loads.bases) slope += flow_.is_cut(component++) ? 0 : base;
    return {slope, slope * loads.sizes[size] - shortfall};
  }

  Line move_to(int size) {
    const Loads& loads = job_.loads_;
    int component = job_.problem_.size() - static_cast<int>(loads.bases.size());
    for (const Capacity base : loads.bases)
      flow_.lower_capacity(component++, base * loads.sizes[size]);
    flow_.repair();
    return line_at(size);
  }

  // The sizes above `low` and up to `high`, where the flow stands. Each line is right at its end.
  template <class Piece>
  void fill(int high, Line upper, int low, Line lower, Piece& piece) {
    while (high > low) {
      const int turn = first_where(low + 1, high + 1, [&](int size) {
        return job_.height(upper, size) > job_.height(lower, size);
      });
      if (turn > high) return piece(lower, low + 1, high + 1);
      if (turn < high) {
        const RepairFlow::Mark before = flow_.mark();
        const Line middle = move_to(turn);
        if (job_.height(middle, turn) > job_.height(upper, turn)) {
          fill(turn, middle, low, lower, piece);
          flow_.undo(before);
          low = turn, lower = middle;
          continue;
        }
      }
      piece(upper, turn, high + 1);
      if ((high = turn - 1) > low) upper = move_to(high);
    }
  }

  const LoadSampling& job_;
  RepairFlow& flow_;
};

LoadSampling::LoadSampling(const Problem& problem, Loads loads, std::uint64_t seed,
                           std::optional<std::uint64_t> samples, Control& control)
    : Batches(seed, samples),
      problem_(problem),
      exposure_(problem),
      loads_(std::move(loads)),
      start_(exposure_.plain, control),
      hits_(hits_of(problem_)) {
  total_base_ = std::accumulate(loads_.bases.begin(), loads_.bases.end(), Capacity{0});
  const int sizes = static_cast<int>(loads_.sizes.size());
  hours_from_.resize(sizes + 1), energy_from_.resize(sizes + 1);
  for (int size = sizes - 1; size >= 0; --size) {
    hours_from_[size] = hours_from_[size + 1] + loads_.hours[size];
    energy_from_[size] = energy_from_[size + 1] + loads_.hours[size] * loads_.sizes[size];
  }
  find_floor(control);
  tune(control);
}

LoadSampling::Figures LoadSampling::figures(const Line& line, int first, int end) const {
  first = first_where(first, end, [&](int size) { return height(line, size) > 0; });
  const int peak = static_cast<int>(loads_.peak);
  const bool at_peak = first <= peak && peak < end;
  const double hours = hours_from_[first] - hours_from_[end];
  const double energy =
      line.slope * (energy_from_[first] - energy_from_[end]) - line.capacity * hours;
  return {1.0 * at_peak, at_peak ? static_cast<double>(height(line, peak)) : 0, hours, energy};
}

// Of the greater of the shortfall with everything up, and that which this supply leaves.
LoadSampling::Figures LoadSampling::floor(Capacity supply) const {
  const Line lack = {total_base_, supply};
  const int end = static_cast<int>(at_best_.size());
  if (height(lack, end - 1) <= at_best_.back()) return best_below_.back();
  const int turn =
      first_where(0, end, [&](int size) { return height(lack, size) > at_best_[size]; });
  Figures sum = best_below_[turn];
  add_to(sum, figures(lack, turn, end));
  return sum;
}

void LoadSampling::find_floor(Control& control) {
  at_best_.resize(loads_.sizes.size());
  RepairFlow flow = start_;
  Curve(*this, flow).trace([&](const Line& line, int first, int end) {
    for (int size = first; size < end; ++size)
      at_best_[size] = std::max<Capacity>(height(line, size), 0);
  });
  best_below_ = {{}};
  for (int size = 0; size < static_cast<int>(at_best_.size()); ++size) {
    best_below_.push_back(best_below_.back());
    const double peak = size == static_cast<int>(loads_.peak), amount = at_best_[size];
    if (amount > 0)
      add_to(best_below_.back(),
             {peak, peak * amount, loads_.hours[size], loads_.hours[size] * amount});
  }

  const Capacity top = total_base_ * loads_.sizes.back();
  Distribution total = {{0, 1}};
  double terms = 0;
  is_supply_.resize(problem_.size());
  const Obstacle obstacle = run_until_stopped([&] {
    for (int i = 0; i < problem_.size(); ++i) {
      const Component& part = problem_.components[i];
      is_supply_[i] = part.tail == problem_.source ||
                      (part.kind == Kind::kLink && part.head == problem_.source);
      is_supply_[i] &= !exposure_.is_lost[i];
      if (!is_supply_[i]) continue;
      if ((terms += 1.0 * total.size() * problem_.states(i).size()) > kMostConvolutionTerms)
        throw Stopped(Obstacle::kLevels);
      total = sum(total, problem_.states(i), top, control);
      supply_ += problem_.states(i).back().capacity;
    }
  });
  control.check();
  if (obstacle != Obstacle::kNone)
    is_supply_.assign(problem_.size(), 0), total = {{supply_ = top, 1}};
  for (const auto [supply, chance] : total) add_to(floor_mean_, floor(supply), chance);
}

// One sample's figures above their floor.
LoadSampling::Excess LoadSampling::excess(RepairFlow& flow, Random& random,
                                          std::vector<int>& drawn) const {
  const RepairFlow::Mark whole = flow.mark();
  Capacity supply = supply_;
  double weight = first_weight_;
  drawn.clear();
  for (int count = dice_->count(random); count > 0; --count) {
    const Hit& hit = hits_[drawn.emplace_back(dice_->pick(random))];
    weight *= weights_[drawn.back()];
    const Capacity before = flow.capacity(hit.component);
    flow.lower(hit.component, hit.state + exposure_.shift[hit.component]);
    if (is_supply_[hit.component]) supply -= before - flow.capacity(hit.component);
  }
  // The floor's mean knows only of the supplies' own failures, so risks come after those.
  for (const int index : drawn) {
    for (const int target : exposure_.targets[hits_[index].component]) flow.lower(target, 0);
  }
  flow.repair();
  Figures found = {};
  // With no shortfall at the highest load there is none at any.
  if (flow.value() < start_.value() || at_best_.back() > 0) {
    Curve(*this, flow).trace([&](const Line& line, int first, int end) {
      add_to(found, figures(line, first, end));
    });
    const Figures least = floor(supply);
    for (int i = 0; i < kFigures; ++i)
      found[i] = found[i] > least[i] * (1 + 1e-9) ? weight * (found[i] - least[i]) : 0;
  }
  flow.undo(whole);
  return {found, weight};
}

// No rate is below the true one, so the sample with no hit has the greatest weight.
void LoadSampling::set_rates(const std::vector<double>& wanted) {
  double added = 0;
  for (std::size_t i = 0; i < hits_.size(); ++i) added += std::max(wanted[i] - hits_[i].rate, 0.0);
  const double share = std::min(kMostAddedRate / added, 1.0);
  std::vector<Hit> tilted = hits_;
  weights_.clear();
  added = 0;
  for (std::size_t i = 0; i < hits_.size(); ++i) {
    const double rate = hits_[i].rate;
    const double more =
        std::max(share * std::max(wanted[i] - rate, 0.0), kEvenRate / hits_.size() - rate);
    tilted[i].rate += more, added += more;
    weights_.push_back(rate / tilted[i].rate);
  }
  first_weight_ = 1 / chance_of_none(added);
  dice_.emplace(tilted, 0);
}

// The cross-entropy method: each hit's rate becomes its mean count in the samples that count.
void LoadSampling::tune(Control& control) {
  RepairFlow flow = start_;
  Random random(seed_, kPilotStream);
  std::vector<double> rates(hits_.size());
  std::vector<int> drawn;
  for (int round = 0; round < kRounds; ++round) {
    set_rates(rates);
    std::vector<Figures> by_hit(hits_.size());
    Figures total = {};
    const std::uint64_t before = flow.work();
    std::uint64_t count = 0;
    for (; count < kMostRoundSamples && flow.work() < before + kRoundWork; ++count) {
      if (count % 16 == 0) control.check();
      const Figures found = excess(flow, random, drawn).weighted;
      add_to(total, found);
      for (const int hit : drawn) add_to(by_hit[hit], found);
    }
    size_tasks(flow.work() - before, count);
    const double seen =
        std::count_if(total.begin(), total.end(), [](double sum) { return sum > 0; });
    for (std::size_t i = 0; i < hits_.size() && seen > 0; ++i) {
      double mean = 0;
      for (int k = 0; k < kFigures; ++k) mean += total[k] > 0 ? by_hit[i][k] / total[k] / seen : 0;
      rates[i] = round == 0 ? mean : (rates[i] + 2 * mean) / 3;
    }
  }
  set_rates(rates);
}

TaskResult LoadSampling::run_task(std::uint64_t task, Control& control) const {
  const Booking booking(control, start_.bytes());
  RepairFlow flow = start_;
  Random random(seed_, task);
  std::vector<int> drawn;
  TaskResult result = {{0}, std::vector<double>(columns())};
  for (std::uint64_t left = samples_of(task); left > 0; --left) {
    const auto [found, weight] = excess(flow, random, drawn);
    for (int i = 0; i < kFigures; ++i) {
      if (found[i] == 0) continue;
      result.values[i] += found[i];
      result.values[kFigures + i] += found[i] * found[i];
      result.values[2 * kFigures + i] += weight;
    }
  }
  return result;
}

std::array<Interval, LoadSampling::kFigures> LoadSampling::estimate(const Tally& tally,
                                                                    double z) const {
  const Figures most = figures({total_base_, 0}, 0, static_cast<int>(loads_.sizes.size()));
  const double samples = samples_in(tally.done);
  std::array<Interval, kFigures> found;
  for (int i = 0; i < kFigures; ++i) {
    const double total = tally.done ? tally.sums[i].value() : 0,
                 squares = tally.done ? tally.sums[kFigures + i].value() : 0;
    Interval more = {0, 0, most[i]};
    if (squares > 0 && total / squares * total >= kLeastEffectiveDraws) {
      // The rates favour the commonest causes, so a rarer one may be unseen, and weigh the most.
      const double usual_excess = total / tally.sums[2 * kFigures + i].value();
      more = weighted_interval(total, squares, samples, first_weight_ * usual_excess, z);
    } else if (tally.done) {
      // Too few to judge their own variance by: count in units of the most that one could be.
      const double unit = first_weight_ * most[i];
      more = {total / samples, 0,
              unit > 0 ? unit * binomial_interval(total / unit, samples, z).high : 0};
    }
    const auto held = [&](double part) { return std::min(floor_mean_[i] + part, most[i]); };
    found[i] = {held(more.value), held(more.low), held(more.high)};
  }
  return found;
}

}  // namespace mfn
