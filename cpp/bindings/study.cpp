#include "study/study.hpp"

#include <map>

#include "bindings/bindings.hpp"

namespace mfn {
namespace {

// Scenarios that keep their arrays alive. Each is in row order, with a row for each scenario.
struct HeldScenarios : study::Scenarios {
  using Arrays = std::map<int, std::pair<py::buffer, py::buffer>>;

  HeldScenarios(const Problem& problem, std::size_t scenarios, const Arrays& by_distribution) {
    count = scenarios;
    tables.resize(problem.distributions.size());
    for (const auto& [distribution, arrays] : by_distribution) {
      const auto* states = hold<std::int32_t>(arrays.first);
      const auto* chances = hold<double>(arrays.second);
      tables.at(distribution) = {views.back().size / count, states, chances};
    }
  }

  template <class T>
  const T* hold(const py::buffer& array) {
    const py::buffer_info& view = views.emplace_back(array.request());
    if (view.ndim != 1 || view.itemsize != sizeof(T) || view.strides[0] != sizeof(T))
      throw py::type_error("a flat array is needed");
    return static_cast<const T*>(view.ptr);
  }

  HeldScenarios(const HeldScenarios&) = delete;

  std::vector<py::buffer_info> views;
};

}  // namespace

void bind_study(py::module_& module) {
  py::class_<study::Solution>(module, "StudySolution", py::buffer_protocol())
      .def_buffer([](study::Solution& found) {
        return py::buffer_info(static_cast<const double*>(found.masses.data()),
                               static_cast<py::ssize_t>(found.masses.size()));
      })
      .def_readonly("recorded", &study::Solution::recorded)
      .def_readonly("obstacle", &study::Solution::obstacle)
      .def_readonly("flows", &study::Solution::flows)
      .def_readonly("done", &study::Solution::done);
  py::class_<HeldScenarios>(module, "Scenarios")
      .def(py::init(
          [](const Problem& problem, std::size_t count, const HeldScenarios::Arrays& arrays) {
            return std::make_unique<HeldScenarios>(problem, count, arrays);
          }))
      .def(
          "problem_of",
          [](const HeldScenarios& self, const Problem& problem, std::size_t scenario,
             const Control& control) {
            return study::problem_of(problem, self, scenario, control);
          },
          WithoutGil())
      .def(
          "flow_ranges",
          [](const HeldScenarios& self, const Problem& problem, Control& control) {
            return study::flow_ranges(problem, self, control);
          },
          WithoutGil())
      .def(
          "solve",
          [](const HeldScenarios& self, const Problem& problem, const std::vector<Capacity>& levels,
             double seconds, Groundwork& groundwork, Control& control) {
            return study::solve(problem, self, levels, seconds, groundwork, control);
          },
          WithoutGil());
}

}  // namespace mfn
