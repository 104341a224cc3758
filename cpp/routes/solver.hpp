// Decides exactly what the cheap tests leave open, as a linear or integer program.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "routes/bound.hpp"
#include "routes/cheapest_path.hpp"
#include "routes/trips.hpp"

namespace mfn {

struct Verdict {
  Capacity most;  // the level, if it is met; or else a lower one that F doesn't pass
  // If it is met. The trips in the notes may be rounded down, but the loads are enough.
  std::vector<Capacity> loads;
  std::vector<Capacity> notes;
  std::optional<Bound> bound;  // if prices show that it is missed
};

// Is the level met?
struct Query {
  const RouteMap& map;
  const std::vector<Ends>& ends;  // by commodity
  const std::vector<Capacity>& capacities;
  Capacity level;
  Capacity least;  // how far F falls short of this doesn't matter
  CheapestPath& cheapest;
  // Tries to make a routing for the level out of the trips in some notes.
  std::function<std::optional<Verdict>(std::vector<Capacity>)> complete;
  const Control& control;
};

// Many threads may call one at once.
class Solver {
 public:
  virtual ~Solver() = default;
  // May throw Stopped, or an error that is meant for the user.
  virtual Verdict decide(const Query& query) = 0;
};

// Each solver starts cold, so that one search doesn't change the course of another.
using MakeSolver = std::function<std::shared_ptr<Solver>()>;

}  // namespace mfn
