#include "custom/walk.hpp"

#include <cstdlib>

namespace mfn::custom {
namespace {

// Takes the trial's place if the bound holds there.
bool advance(const Walk& walk, Rungs& rungs, Rungs trial) {
  if (!walk.knowledge.holds(walk.side, trial, walk.bound, walk.control)) return false;
  rungs = std::move(trial);
  return true;
}

// For a component that can't reach `too_far`. Most can't move at all, so one step is tried first.
void move_partway(const Walk& walk, Rungs& rungs, int component, int too_far) {
  int next = rungs[component] + (walk.side == kLower ? -1 : 1);
  while (std::abs(too_far - rungs[component]) > 1) {
    Rungs trial = rungs;
    trial[component] = next;
    if (!advance(walk, rungs, std::move(trial))) too_far = next;
    next = (rungs[component] + too_far) / 2;
  }
}

}  // namespace

// Components move in groups, as large as the runs of those that went all the way have been so far.
// A group that fails is halved down to its first component that can't.
void Walk::move(Rungs& rungs, const Rungs& goal) const {
  std::vector<int> movers;
  for (const int component : order) {
    if (rungs[component] != goal[component]) movers.push_back(component);
  }
  std::size_t done = 0, stuck = 0;
  const auto move_up_to = [&](std::size_t end) {
    Rungs trial = rungs;
    for (std::size_t i = done; i < end; ++i) trial[movers[i]] = goal[movers[i]];
    if (advance(*this, rungs, std::move(trial))) done = end;
    return done == end;
  };
  while (done < movers.size()) {
    const std::size_t run = std::max<std::size_t>((done - stuck) / (stuck + 1), 1);
    std::size_t too_many = std::min(done + run, movers.size());
    if (move_up_to(too_many)) continue;
    while (too_many - done > 1) {
      if (const std::size_t half = (done + too_many) / 2; !move_up_to(half)) too_many = half;
    }
    move_partway(*this, rungs, movers[done], goal[movers[done]]);
    ++done, ++stuck;
  }
}

void Walk::finish(Rungs& rungs) const {
  move(rungs, side == kLower ? Rungs(rungs.size()) : knowledge.tops());
  knowledge.note_extreme(side, rungs, control);
}

}  // namespace mfn::custom
