#include "bindings/solver.hpp"

#include <tuple>

namespace mfn {
namespace {

// An object that the kernel may copy and drop without the GIL.
using SharedObject = std::shared_ptr<py::object>;

SharedObject share_object(py::object object) {
  return SharedObject(new py::object(std::move(object)), [](py::object* held) {
    const py::gil_scoped_acquire gil;
    delete held;
  });
}

class PythonSolver final : public Solver {
 public:
  explicit PythonSolver(SharedObject make) : make_(std::move(make)) {}

  Verdict decide(const Query& query) override {
    const py::gil_scoped_acquire gil;
    if (!solver_) {
      // Python may let another thread in meanwhile.
      SharedObject made = share_object((*make_)());
      if (!solver_) solver_ = std::move(made);
    }
    const py::object answer = (*solver_)(py::cast(&query, py::return_value_policy::reference));
    if (py::isinstance<Obstacle>(answer)) throw Stopped(answer.cast<Obstacle>());
    return answer.cast<Verdict>();
  }

 private:
  const SharedObject make_;
  SharedObject solver_;
};

auto arc_ends(const Query& query) {
  std::vector<std::pair<int, int>> ends;
  for (const auto [source, sink] : query.ends) ends.emplace_back(source, query.map.exit(sink));
  return ends;
}

auto steps_of_map(const Query& query) {
  std::vector<std::vector<std::pair<int, int>>> steps(query.map.nodes());
  for (int node = 0; node < query.map.nodes(); ++node) {
    for (const auto [head, component] : query.map.steps(node))
      steps[node].emplace_back(head, component);
  }
  return steps;
}

auto spans_ahead(const Query& query, int commodity) {
  std::vector<std::tuple<Price, Price, Price>> spans;
  for (const Span& span : query.map.ahead(query.ends[commodity].sink))
    spans.emplace_back(span.length, span.lead_time, span.hops);
  return spans;
}

// Each commodity's cheapest, where a grain pays less on it than the fare.
auto cheaper_paths(const Query& query, const std::vector<double>& on_load,
                   const std::vector<double>& on_grains, double on_cost,
                   const std::vector<double>& fares) {
  std::vector<std::pair<int, std::vector<int>>> paths;
  Route route;
  for (std::size_t k = 0; k < fares.size(); ++k) {
    const auto weight = static_cast<double>(query.map.terms.commodities[k].weight);
    const Tolls tolls = {on_load, weight, on_cost, &on_grains};
    if (fares[k] > 0 && query.cheapest.find(query.ends[k], tolls, route, query.control) < fares[k])
      paths.emplace_back(static_cast<int>(k), route.components);
  }
  return paths;
}

Bound make_bound(std::vector<std::pair<int, Wide>> prices, Wide fixed_funds,
                 const std::vector<std::pair<int, Wide>>& fares) {
  Bound bound = {std::move(prices), fixed_funds, {}};
  for (const auto& [commodity, price] : fares) bound.fares.push_back({commodity, price});
  return bound;
}

Verdict make_miss(Capacity most, std::optional<Bound> bound) {
  return {most, {}, {}, std::move(bound)};
}

using TripFields = std::vector<std::tuple<int, Capacity, std::vector<int>>>;

std::vector<Capacity> notes_of(const TripFields& trips) {
  std::vector<Capacity> notes;
  for (const auto& [commodity, grains, components] : trips)
    note_trip({commodity, grains, components}, notes);
  return notes;
}

Verdict make_hit(Capacity level, std::vector<Capacity> loads, const TripFields& trips) {
  return {level, std::move(loads), notes_of(trips), {}};
}

std::optional<Verdict> complete_trips(const Query& query, const TripFields& trips) {
  return query.complete(notes_of(trips));
}

}  // namespace

MakeSolver solvers_from(py::object make_solver) {
  return [make = share_object(std::move(make_solver))] {
    return std::make_shared<PythonSolver>(make);
  };
}

void bind_solver(py::module_& module) {
  module.attr("ALL_FARES") = kAllFares;
  module.attr("HUGE") = kHuge;
  py::class_<Query>(module, "Query")
      .def_property_readonly("capacities", [](const Query& query) { return query.capacities; })
      .def_readonly("level", &Query::level)
      .def_readonly("least", &Query::least)
      .def("arc_ends", &arc_ends)
      .def("steps", &steps_of_map)
      .def("ahead", &spans_ahead)
      .def("cheaper_paths", &cheaper_paths)
      .def("complete", &complete_trips, WithoutGil())
      .def("check", [](const Query& query) { query.control.check(); })
      .def("should_stop", [](const Query& query) { return query.control.should_stop(); })
      .def("seconds_left", [](const Query& query) { return query.control.seconds_left(); });
  py::class_<Bound>(module, "Bound").def(py::init(&make_bound));
  py::class_<Verdict>(module, "Verdict").def(py::init(&make_miss)).def(py::init(&make_hit));
}

}  // namespace mfn
