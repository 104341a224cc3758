#include "routes/program_judge.hpp"

#include <utility>

#include "routes/cheap_tests.hpp"

namespace mfn {
namespace {

// In whole units a miss may rule out just one unit. After so many, the range is halved instead.
constexpr int kStepsDown = 4;
constexpr int kProbes = 8;
constexpr std::uint64_t kWorkPerVerdict = 1'000'000;

class ProgramJudge final : public Judge {
 public:
  ProgramJudge(const Problem& problem, std::shared_ptr<const RouteMap> map,
               const std::vector<Cargo>& cargoes, std::shared_ptr<Solver> solver,
               std::shared_ptr<Lessons> lessons)
      : problem_(problem),
        map_(std::move(map)),
        cargoes_(cargoes),
        solver_(std::move(solver)),
        lessons_(std::move(lessons)),
        tests_(*map_, cargoes, lessons_),
        cheapest_(*map_) {
    for (const Cargo& cargo : cargoes) {
      ends_.push_back(cargo.ends);
      has_paths_ &= map_->best_gain(cargo.ends) > 0;
    }
  }

  std::unique_ptr<Judge> copy() const override { return std::make_unique<ProgramJudge>(*this); }
  std::uint64_t work() const override { return work_ + tests_.work(); }

  void revise(const std::vector<Capacity>& capacities, Routing& routing,
              const Control& control) override {
    const Terms& terms = map_->terms;
    tests_.turn_to(capacities, control);
    met_ = problem_.least_flow;
    most_ = has_paths_ ? problem_.counted(std::min(routing.value, terms.ceiling)) : met_;
    bool may_probe = terms.paths > 0;
    for (bare_misses_ = 0; met_ < most_;) {
      const Capacity level = terms.whole && bare_misses_ >= kStepsDown ? halfway_to(most_) : most_;
      if (settle_cheaply(level, routing)) continue;
      if (std::exchange(may_probe, false)) probe_below(level, routing);
      if (met_ < level && level <= most_) solve(capacities, level, routing, control);
    }
    routing.value = met_;
  }

 private:
  Capacity least_open() const { return problem_.level_above(met_); }
  Capacity halfway_to(Capacity level) const {
    return problem_.counted(least_open() + (level - least_open()) / 2);
  }

  // Levels that ask the same of every commodity are met or missed together.
  void narrow(Capacity level, Capacity found) {
    if (found == level) {
      Wide last_alike = most_;
      for (const Cargo& cargo : cargoes_) last_alike = std::min(last_alike, cargo.reach(level));
      met_ = problem_.counted(static_cast<Capacity>(last_alike));
    } else if (const Capacity whole = map_->terms.whole) {
      Wide last_easier = 0;
      for (const Cargo& cargo : cargoes_)
        last_easier = std::max(last_easier, cargo.level_of(cargo.need(level) - whole));
      most_ = problem_.counted(static_cast<Capacity>(std::min<Wide>(found, last_easier)));
    } else {
      most_ = problem_.counted(found);
    }
  }

  bool settle_cheaply(Capacity level, Routing& routing) {
    const std::optional<Capacity> found = tests_.settle(level, least_open(), routing);
    if (found) narrow(level, *found);
    return found.has_value();
  }

  // The higher a level that is known to be met, the fewer paths the solver has to list.
  void probe_below(Capacity level, Routing& routing) {
    for (int probes = 0; probes < kProbes && met_ < level && least_open() < level; ++probes) {
      const Capacity lower = halfway_to(level);
      if (!settle_cheaply(lower, routing) || most_ < lower) level = std::min(lower, most_);
    }
  }

  void solve(const std::vector<Capacity>& capacities, Capacity level, Routing& routing,
             const Control& control) {
    control.check();
    work_ += kWorkPerVerdict;
    const auto complete = [&](std::vector<Capacity> notes) {
      return tests_.complete(level, std::move(notes));
    };
    const Verdict verdict = solver_->decide(
        {*map_, ends_, capacities, level, least_open(), cheapest_, complete, control});
    lessons_->learn(capacities, level, verdict);
    Capacity found = verdict.most;
    if (const auto& bound = verdict.bound) {
      found = affordable(cargoes_, bound->fares, bound->funds(capacities), found);
    } else if (found < level) {
      ++bare_misses_;
    } else {
      routing.loads = verdict.loads, routing.notes = verdict.notes;
    }
    narrow(level, found);
  }

  const Problem& problem_;
  const std::shared_ptr<const RouteMap> map_;
  const std::vector<Cargo> cargoes_;
  std::vector<Ends> ends_;
  bool has_paths_ = true;  // for all commodities, capacities aside
  const std::shared_ptr<Solver> solver_;
  const std::shared_ptr<Lessons> lessons_;
  CheapTests tests_;
  CheapestPath cheapest_;  // for the solver

  Capacity met_ = 0, most_ = 0;  // the value lies from one to the other
  int bare_misses_ = 0;          // that no prices explain
  std::uint64_t work_ = 0;
};

}  // namespace

std::vector<std::unique_ptr<Judge>> make_program_judges(const Problem& problem, const Terms& terms,
                                                        const std::vector<Ends>& ends,
                                                        const std::shared_ptr<Solver>& solver,
                                                        const Control& control) {
  const auto map = std::make_shared<const RouteMap>(problem, terms, control);
  const auto top = std::make_shared<const std::vector<Capacity>>(problem.most_capacities());
  std::vector<Cargo> cargoes = cargoes_of(terms);
  std::vector<std::unique_ptr<Judge>> judges;
  for (const Ends pair : ends) {
    cargoes[0].ends = pair;
    judges.push_back(std::make_unique<ProgramJudge>(problem, map, cargoes, solver,
                                                    std::make_shared<Lessons>(cargoes, top)));
  }
  return judges;
}

}  // namespace mfn
