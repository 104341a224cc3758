// The d-MPs and d-MCs: the minimal vectors with F >= d, and the maximal ones with F <= d.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/control.hpp"
#include "core/problem.hpp"

namespace mfn {

// Finds each vector once. After throwing Stopped it can't go on.
class VectorSearch {
 public:
  virtual ~VectorSearch() = default;

  // Moves to the next vector, if there is one.
  virtual bool next(Pacer& pacer) = 0;

  // The state of each component in that vector.
  virtual const std::vector<int>& states() = 0;
};

std::unique_ptr<VectorSearch> search_minimal_paths(const Problem& problem, Capacity level);
std::unique_ptr<VectorSearch> search_maximal_cuts(const Problem& problem, Capacity level);

// Whether each component's capacities, up to `top`, are 0, 1, 2, ... with no gap, or are just one.
bool has_unit_steps(const Problem& problem, Capacity top);

}  // namespace mfn
