#include "routes/lessons.hpp"

#include <algorithm>

namespace mfn {
namespace {

// To look through so many takes a small part of the time of one call to the solver.
constexpr std::size_t kMostOfAKind = 2048;
constexpr std::uint64_t kWorkPerLesson = 8;

template <class Lesson>
void add(std::list<Lesson>& lessons, Lesson lesson) {
  lessons.push_front(std::move(lesson));
  if (lessons.size() > kMostOfAKind) lessons.pop_back();
}

// Moves the first that applies to the front.
template <class Lesson, class Applies>
bool bring_forward(std::list<Lesson>& lessons, std::uint64_t& work, Applies applies) {
  for (auto lesson = lessons.begin(); lesson != lessons.end(); ++lesson) {
    work += kWorkPerLesson;
    if (!applies(*lesson)) continue;
    lessons.splice(lessons.begin(), lessons, lesson);
    return true;
  }
  return false;
}

}  // namespace

void Lessons::learn(const std::vector<Capacity>& capacities, Capacity level,
                    const Verdict& verdict) {
  const std::lock_guard lock(mutex_);
  const int size = static_cast<int>(capacities.size());
  if (verdict.bound) {
    add(bounds_, *verdict.bound);
  } else if (verdict.most < level) {
    Miss miss = {verdict.most, {}};
    for (int i = 0; i < size; ++i) {
      if (capacities[i] < (*top_)[i]) miss.capacities.emplace_back(i, capacities[i]);
    }
    add(misses_, std::move(miss));
  } else {
    Fit fit = {level, {}, verdict.notes};
    for (int i = 0; i < size; ++i) {
      if (verdict.loads[i] > 0) fit.loads.emplace_back(i, verdict.loads[i]);
    }
    add(fits_, std::move(fit));
  }
}

Capacity Lessons::refute(const std::vector<Capacity>& capacities, Capacity level,
                         std::uint64_t& work) {
  const std::lock_guard lock(mutex_);
  Capacity most = level;
  const auto is_too_dear = [&](const Bound& bound) {
    most = affordable(cargoes_, bound.fares, bound.funds(capacities), level);
    return most < level;
  };
  if (bring_forward(bounds_, work, is_too_dear)) return most;
  const auto is_no_lower = [&](const Miss& miss) {
    return miss.most < level &&
           std::all_of(
               miss.capacities.begin(), miss.capacities.end(),
               [&](const auto& its) { return capacities[its.first] <= its.second; });
  };
  return bring_forward(misses_, work, is_no_lower) ? misses_.front().most : level;
}

bool Lessons::recall(const std::vector<Capacity>& capacities, Capacity level, Routing& routing,
                     std::uint64_t& work) {
  const std::lock_guard lock(mutex_);
  const auto serves = [&](const Fit& fit) {
    return fit.level >= level &&
           std::all_of(fit.loads.begin(), fit.loads.end(),
                       [&](const auto& its) { return capacities[its.first] >= its.second; });
  };
  if (!bring_forward(fits_, work, serves)) return false;
  routing.loads.assign(capacities.size(), 0);
  for (const auto& [component, load] : fits_.front().loads) routing.loads[component] = load;
  routing.notes = fits_.front().notes;
  return true;
}

}  // namespace mfn
