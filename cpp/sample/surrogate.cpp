#include "sample/surrogate.hpp"

namespace mfn {
namespace {

constexpr double kMostTerms = 1.5e8;
constexpr Capacity kMostValues = 1 << 18;

// The chances of the total loss so far, in units, with the last standing for all from there up.
class Losses {
 public:
  explicit Losses(std::size_t last) : last_(last) {}

  void add(std::size_t loss, double chance) {
    loss = std::min(loss, last_);
    if (chances_.size() <= loss) chances_.resize(loss + 1);
    chances_[loss] += chance;
  }

  void add(const Losses& other, std::size_t shift, double factor) {
    if (other.chances_.empty()) return;
    add(shift + other.chances_.size() - 1, 0);
    const std::size_t inside = std::min(other.chances_.size(), last_ - std::min(shift, last_));
    const double* const from = other.chances_.data();
    double* const to = chances_.data() + std::min(shift, last_);
    for (std::size_t i = 0; i < inside; ++i) to[i] += factor * from[i];
    double beyond = 0;
    for (std::size_t i = inside; i < other.chances_.size(); ++i) beyond += from[i];
    chances_.back() += factor * beyond;
  }

  // Arithmetic on numbers that have all but underflowed is a hundred times as slow.
  void flush() {
    for (double& chance : chances_) chance = chance < 1e-200 ? 0 : chance;
  }
  void clear() { chances_.clear(); }
  const std::vector<double>& chances() const { return chances_; }

 private:
  std::size_t last_;
  std::vector<double> chances_;
};

std::size_t end_of(const std::vector<Hit>& hits, std::size_t first) {
  std::size_t end = first;
  while (end < hits.size() && hits[end].component == hits[first].component) ++end;
  return end;
}

}  // namespace

Surrogate::Surrogate(const Problem& problem, const std::vector<Hit>& hits, Capacity start,
                     std::vector<Capacity> losses)
    : start_(start),
      least_(problem.least_flow),
      most_(problem.most_flow),
      losses_(std::move(losses)) {
  const Capacity range = std::max<Capacity>(start_ - least_, 0);
  for (Capacity& loss : losses_) loss = std::min(loss, range);
  for (std::size_t first = 0; first < hits.size(); first = end_of(hits, first)) {
    if (losses_[first] > 0) order_.push_back(first);
  }
  std::stable_sort(order_.begin(), order_.end(),
                   [&](std::size_t a, std::size_t b) { return losses_[a] < losses_[b]; });
  double terms = 0;
  Capacity reach = 0;
  for (const std::size_t first : order_) {
    reach = std::min(reach + losses_[first], range);
    terms += 3.0 * (end_of(hits, first) - first + 1) * reach;
  }
  unit_ = std::max(reach / kMostValues, static_cast<Capacity>(terms / kMostTerms)) + 1;
  for (Capacity& loss : losses_)
    loss = loss ? std::max<Capacity>((loss + unit_ / 2) / unit_, 1) * unit_ : 0;
}

// The draws with no hit, with one and with several are kept apart, so that nothing is subtracted.
Distribution Surrogate::distribution(const std::vector<Hit>& hits, int fewest,
                                     Control& control) const {
  const auto last =
      static_cast<std::size_t>((std::max<Capacity>(start_ - least_, 0) + unit_ - 1) / unit_);
  double harmless = 0;
  for (std::size_t first = 0; first < hits.size(); first = end_of(hits, first)) {
    for (std::size_t i = first;
         losses_[first] == 0 && i < hits.size() && hits[i].component == hits[first].component; ++i)
      harmless += hits[i].rate;
  }
  double none = chance_of_none(harmless);
  Losses one(last), several(last), next_one(last), next_several(last);
  one.add(0, none * harmless);
  several.add(0, chance_of_several(harmless));
  for (const std::size_t first : order_) {
    control.check();
    const std::size_t end = end_of(hits, first);
    std::vector<double> above(end - first + 1);
    for (std::size_t i = end; i-- > first;) above[i - first] = above[i - first + 1] + hits[i].rate;
    const double spared = chance_of_none(above[0]);
    next_one.add(one, 0, spared);
    next_several.add(several, 0, spared);
    several.add(one, 0, 1);  // another hit makes several of either
    double below = 0;
    for (std::size_t i = first; i < end; below += hits[i++].rate) {
      const double rate = hits[i].rate, reached = chance_of_none(below);
      const std::size_t loss = losses_[i] / unit_;
      const double twice = chance_of_several(rate) +
                           rate * chance_of_none(rate) * chance_of_some(above[i - first + 1]);
      next_one.add(loss, none * spared * rate);
      next_several.add(loss, none * reached * twice);
      next_several.add(several, loss, reached * chance_of_some(rate));
    }
    none *= spared;
    std::swap(one, next_one), std::swap(several, next_several);
    next_one.clear(), next_several.clear();
    one.flush(), several.flush();
  }
  if (fewest == 0) several.add(one, 0, 1), several.add(0, none);

  Distribution states;
  for (std::size_t loss = several.chances().size(); loss-- > 0;) {
    const double chance = several.chances()[loss];
    const Capacity flow = value(static_cast<Capacity>(loss) * unit_);
    if (chance == 0) continue;
    if (states.empty() || states.back().capacity != flow) states.push_back({flow, 0});
    states.back().probability += chance;
  }
  return states;
}

std::pair<Capacity, std::vector<Capacity>> supply_losses(const Problem& problem,
                                                         const std::vector<Hit>& hits) {
  const auto is_supply = [&](int i) {
    const Component& part = problem.components[i];
    return part.tail != part.head && (part.tail == problem.source ||
                                      (part.kind == Kind::kLink && part.head == problem.source));
  };
  Capacity total = 0;
  for (int i = 0; i < problem.size(); ++i)
    total += is_supply(i) ? problem.states(i).back().capacity : 0;
  std::vector<Capacity> losses;
  for (const Hit& hit : hits) {
    const Distribution& states = problem.states(hit.component);
    losses.push_back(is_supply(hit.component) ? states.back().capacity - states[hit.state].capacity
                                              : 0);
  }
  return {total, losses};
}

}  // namespace mfn
