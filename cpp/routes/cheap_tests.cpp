#include "routes/cheap_tests.hpp"

namespace mfn {
namespace {

// Retries may take a part of what they might spare: a linear program, or else an integer one.
constexpr int kRetries = 48, kRetriesToComplete = 500;
constexpr std::uint64_t kRetryWorkPerComponent = 1000;

}  // namespace

CheapTests::CheapTests(const RouteMap& map, const std::vector<Cargo>& cargoes,
                       std::shared_ptr<Lessons> lessons)
    : map_(map),
      cargoes_(cargoes),
      lessons_(std::move(lessons)),
      greedy_(map, cargoes),
      cuts_(map, cargoes),
      alone_(map, map.terms.paths) {}

std::optional<Capacity> CheapTests::settle(Capacity level, Capacity least, Routing& routing) {
  bool is_met = greedy_.mend(*capacities_, level, routing, *control_);
  const std::uint64_t enough = greedy_.work() + kRetryWorkPerComponent * capacities_->size();
  for (int retries = 0; !is_met; ++retries) {
    Capacity bound = retries == 0 ? bound_at_once(level, least) : level;
    // A recalled routing may have more loads than a mended one, so that gets a second chance.
    if (retries == 1 && lessons_->recall(*capacities_, level, routing, work_)) return level;
    // A cut takes longer than a retry, and is less likely each time.
    if (bound == level && (retries & (retries - 1)) == 0) bound = bound_by_blockers(level);
    if (bound < level) return bound;
    if (retries == kRetries || (retries > 0 && greedy_.work() > enough)) return {};
    is_met = greedy_.retry();
  }
  greedy_.write(routing);
  return level;
}

std::optional<Verdict> CheapTests::complete(Capacity level, std::vector<Capacity> notes) {
  Routing routing = {level, {}, std::move(notes), {}};
  bool is_met = greedy_.mend(*capacities_, level, routing, *control_);
  for (int retries = 0; !is_met; ++retries) {
    if (retries == kRetriesToComplete) return {};
    is_met = greedy_.retry();
  }
  greedy_.write(routing);
  return Verdict{level, std::move(routing.loads), std::move(routing.notes), {}};
}

Capacity CheapTests::bound_at_once(Capacity level, Capacity least) {
  Capacity bound = lessons_->refute(*capacities_, level, work_);
  if (bound == level && map_.terms.paths) bound = bound_each_alone(level, least);
  if (bound == level && map_.terms.budget) bound = cuts_.by_budget(*capacities_, level, *control_);
  return bound;
}

// Prices know nothing of how few the paths must be.
Capacity CheapTests::bound_each_alone(Capacity level, Capacity least) {
  means_.reset(map_.terms, *capacities_);
  efforts_.assign(capacities_->size(), 1);
  // Otherwise a commodity's share of a level has a part of a grain, which a search rounds away.
  const bool is_in_grains = map_.terms.whole || cargoes_.size() == 1;
  for (const Cargo& cargo : cargoes_) {
    const Capacity fewest = std::max<Capacity>(cargo.need(least) - 1, 1);
    const Capacity grains =
        alone_.find(cargo, means_, efforts_, fewest, cargo.need(level), *control_);
    const Wide bound = cargo.level_of(std::max(grains, fewest - 1) + !is_in_grains);
    if (bound < level) return static_cast<Capacity>(bound);
  }
  return level;
}

Capacity CheapTests::bound_by_blockers(Capacity level) {
  const std::vector<int>& cut = greedy_.find_blockers();
  const Capacity bound = cuts_.by_cut(cut, *capacities_, level, *control_);
  if (bound < level || !map_.terms.whole || map_.terms.deadline) return bound;
  const auto is_lighter = [](const Cargo& a, const Cargo& b) { return a.weight() < b.weight(); };
  const Cargo& heaviest = *std::max_element(cargoes_.begin(), cargoes_.end(), is_lighter);
  return cuts_.by_slots(cut, heaviest, *capacities_, level, *control_);
}

}  // namespace mfn
