#include <algorithm>

#include "bindings/bindings.hpp"
#include "core/parallel.hpp"
#include "vectors/indirect.hpp"
#include "vectors/search.hpp"

namespace mfn {
namespace {

std::unique_ptr<VectorSearch> start_search(const Problem& problem, Capacity level, bool paths) {
  return paths ? search_minimal_paths(problem, level) : search_maximal_cuts(problem, level);
}

// Up to `most` more vectors, or fewer if they come slowly. None means that there are no more.
std::vector<std::vector<int>> take(VectorSearch& search, std::size_t most, Control& control) {
  constexpr double kMostSeconds = 0.1;
  control.check();
  const double deadline = control.elapsed() + kMostSeconds;
  std::vector<std::vector<int>> vectors;
  Pacer pacer(control);
  while (vectors.size() < most && (vectors.empty() || control.elapsed() < deadline) &&
         search.next(pacer)) {
    vectors.push_back(search.states());
  }
  return vectors;
}

// The counts, and what stopped them short if anything did.
std::pair<std::vector<std::uint64_t>, std::optional<Obstacle>> count(
    const Problem& problem, const std::vector<Capacity>& levels, bool paths, std::uint64_t most,
    Control& control) {
  std::vector<std::uint64_t> counts(levels.size());
  std::vector<std::optional<Obstacle>> stops(levels.size());
  parallel_for(levels.size(), control.threads(), [&](std::size_t i, int) {
    std::uint64_t found = 0;
    bool finished = false;
    const Obstacle obstacle = run_until_stopped([&] {
      control.check();
      const auto search = start_search(problem, levels[i], paths);
      Pacer pacer(control);
      while (found < most && search->next(pacer)) ++found;
      finished = true;
    });
    counts[i] = found;
    if (!finished) stops[i] = obstacle;
  });
  const auto stop =
      std::find_if(stops.begin(), stops.end(), [](auto each) { return each.has_value(); });
  return {counts, stop == stops.end() ? std::nullopt : *stop};
}

}  // namespace

void bind_vectors(py::module_& module) {
  py::class_<VectorSearch>(module, "VectorSearch")
      .def(py::init(&start_search))
      .def("take", &take, WithoutGil());
  module.def("count_vectors", &count, WithoutGil());
  module.def("has_unit_steps", &has_unit_steps);
  module.def("solve_by_paths", &solve_by_paths, WithoutGil());
}

}  // namespace mfn
