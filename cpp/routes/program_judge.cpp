#include "routes/program_judge.hpp"

#include "routes/cuts.hpp"
#include "routes/greedy.hpp"
#include "routes/lessons.hpp"

namespace mfn {
namespace {

constexpr int kRetries = 6;
// In whole units a miss may rule out just one unit. After so many, the range is halved instead.
constexpr int kStepsDown = 4;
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
        greedy_(*map_, cargoes),
        cuts_(*map_, cargoes),
        alone_(*map_, map_->terms.paths),
        cheapest_(*map_) {
    for (const Cargo& cargo : cargoes) ends_.push_back(cargo.ends);
  }

  std::unique_ptr<Judge> copy() const override { return std::make_unique<ProgramJudge>(*this); }
  std::uint64_t work() const override {
    return work_ + greedy_.work() + cuts_.work() + alone_.work();
  }

  void revise(const std::vector<Capacity>& capacities, Routing& routing,
              const Control& control) override {
    capacities_ = &capacities, control_ = &control;
    Capacity met = problem_.least_flow;
    Capacity most = problem_.counted(std::min(routing.value, map_->terms.ceiling));
    for (bare_misses_ = 0; met < most;) {
      least_ = problem_.level_above(met);
      const bool halves = map_->terms.whole && bare_misses_ >= kStepsDown;
      const Capacity level = halves ? problem_.counted(least_ + (most - least_) / 2) : most;
      const Capacity found = decide(level, routing);
      if (found < level) {
        most = problem_.counted(std::min(found, last_with_less_need(level)));
      } else {
        met = problem_.counted(last_with_same_need(level, most));
      }
    }
    routing.value = met;
  }

 private:
  // Levels that ask the same of every commodity are met or missed together.
  Capacity last_with_same_need(Capacity level, Wide most) const {
    for (const Cargo& cargo : cargoes_) most = std::min(most, cargo.reach(level));
    return static_cast<Capacity>(most);
  }
  Capacity last_with_less_need(Capacity level) const {
    if (!map_->terms.whole) return level - 1;
    Wide last = 0;
    for (const Cargo& cargo : cargoes_)
      last = std::max(last, cargo.level_of(cargo.need(level) - map_->terms.whole));
    return static_cast<Capacity>(std::min<Wide>(last, level - 1));
  }

  // The level, with its loads and notes in the routing; or a lower one that F doesn't pass.
  Capacity decide(Capacity level, Routing& routing) {
    const std::vector<Capacity>& capacities = *capacities_;
    if (greedy_.mend(capacities, level, routing, *control_)) return greedy_.write(routing), level;
    Capacity most = lessons_->refute(capacities, level, work_);
    if (most == level && map_->terms.paths) most = bound_each_alone(level);
    if (most == level && map_->terms.budget) most = cuts_.by_budget(capacities, level, *control_);
    for (int retries = 0; most == level && retries < kRetries; ++retries) {
      most = cuts_.by_cut(greedy_.find_blockers(), capacities, level, *control_);
      if (most == level && greedy_.retry()) return greedy_.write(routing), level;
    }
    if (most < level) return most;
    return lessons_->recall(capacities, level, routing, work_) ? level : solve(level, routing);
  }

  // Prices know nothing of how few the paths must be.
  Capacity bound_each_alone(Capacity level) {
    means_.reset(map_->terms, *capacities_);
    efforts_.assign(capacities_->size(), 1);
    for (const Cargo& cargo : cargoes_) {
      const Capacity need = cargo.need(level);
      // A part of a grain may be all that is missing.
      const Capacity least = std::max<Capacity>(cargo.need(least_) - 1, 1);
      const Capacity grains = alone_.find(cargo, means_, efforts_, least, need, *control_);
      const bool is_exact = map_->terms.whole || cargoes_.size() == 1;
      const Wide most = cargo.level_of(std::max(grains, least - 1) + !is_exact);
      if (most < level) return static_cast<Capacity>(most);
    }
    return level;
  }

  Capacity solve(Capacity level, Routing& routing) {
    control_->check();
    work_ += kWorkPerVerdict;
    const Verdict verdict =
        solver_->decide({*map_, ends_, *capacities_, level, least_, cheapest_, *control_});
    lessons_->learn(*capacities_, level, verdict);
    if (const auto& bound = verdict.bound)
      return affordable(cargoes_, bound->fares, bound->funds(*capacities_), verdict.most);
    if (verdict.most < level) return ++bare_misses_, verdict.most;
    routing.loads = verdict.loads, routing.notes = verdict.notes;
    return level;
  }

  const Problem& problem_;
  const std::shared_ptr<const RouteMap> map_;
  const std::vector<Cargo> cargoes_;
  std::vector<Ends> ends_;
  const std::shared_ptr<Solver> solver_;
  const std::shared_ptr<Lessons> lessons_;
  Greedy greedy_;
  Cuts cuts_;
  FewPaths alone_;
  CheapestPath cheapest_;  // for the solver

  const std::vector<Capacity>* capacities_ = nullptr;
  const Control* control_ = nullptr;
  Capacity least_ = 0;  // of the levels that are still open
  int bare_misses_ = 0;
  Means means_;
  std::vector<double> efforts_;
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
