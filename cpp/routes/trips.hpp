// A routing's paths, as they are kept in its notes.
#pragma once

#include <vector>

#include "core/problem.hpp"

namespace mfn {

// So many grains of a commodity, on one path.
struct Trip {
  int commodity;
  Capacity grains;
  std::vector<int> components;
};

inline void note_trip(const Trip& trip, std::vector<Capacity>& notes) {
  notes.insert(notes.end(),
               {trip.commodity, trip.grains, static_cast<Capacity>(trip.components.size())});
  notes.insert(notes.end(), trip.components.begin(), trip.components.end());
}

// Reads the trip that starts at `at`, and gives the start of the next.
inline std::size_t read_trip(const std::vector<Capacity>& notes, std::size_t at, Trip& trip) {
  trip.commodity = static_cast<int>(notes[at]), trip.grains = notes[at + 1];
  const Capacity* first = notes.data() + at + 3;
  trip.components.assign(first, first + notes[at + 2]);
  return at + 3 + trip.components.size();
}

}  // namespace mfn
