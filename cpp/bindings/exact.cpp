#include "exact/exact.hpp"

#include "bindings/bindings.hpp"
#include "boxes/flow_boxes.hpp"

namespace mfn {
namespace {

std::pair<std::vector<Capacity>, std::vector<double>> columns(const Distribution& states) {
  std::pair<std::vector<Capacity>, std::vector<double>> lists;
  for (const auto [flow, probability] : states) {
    lists.first.push_back(flow);
    lists.second.push_back(probability);
  }
  return lists;
}

}  // namespace

void bind_exact(py::module_& module) {
  py::class_<Enclosure>(module, "Enclosure")
      .def_property_readonly("exact", &Enclosure::exact)
      .def_property_readonly("low", [](const Enclosure& value) { return columns(value.low); })
      .def_property_readonly("high", [](const Enclosure& value) { return columns(value.upper()); })
      .def_readonly("obstacle", &Enclosure::obstacle);
  // It only saves time, so another process gets an empty one.
  py::class_<Groundwork>(module, "Groundwork")
      .def(py::init<>())
      .def_property_readonly("searches", &Groundwork::searches)
      .def("__reduce__",
           [](const py::object& self) { return py::make_tuple(py::type::of(self), py::tuple()); });
  module.def(
      "solve_by_sweep",
      [](const Problem& problem, Capacity top, bool top_only, double exact_seconds,
         double bounding_share, double enough, Groundwork& groundwork, Control& control) {
        return solve_by_sweep(problem, top, top_only, {exact_seconds, bounding_share, enough},
                              groundwork, control);
      },
      WithoutGil());

  py::class_<BoxPlan>(module, "BoxPlan")
      .def(py::init<double, bool, bool, std::uint64_t>(), py::arg("least_mass"),
           py::arg("in_parallel"), py::arg("by_component") = false, py::arg("most_boxes") = 0);
  py::class_<BoxSearch>(module, "BoxSearch")
      .def_readonly("flow", &BoxSearch::flow)
      .def_readonly("boxes", &BoxSearch::boxes)
      .def_readonly("open", &BoxSearch::open)
      .def_readonly("given", &BoxSearch::given)
      .def_readonly("finished", &BoxSearch::finished);
  py::class_<FlowBoxes>(module, "FlowBoxes")
      .def(made_without_gil<FlowBoxes, const Problem&, std::vector<Capacity>, Control&>())
      .def("search", &FlowBoxes::search, WithoutGil());

  py::class_<Chances>(module, "Chances")
      .def_readonly("met", &Chances::met)
      .def_readonly("missed", &Chances::missed);
  py::class_<Conditionals>(module, "Conditionals")
      .def_readonly("exact", &Conditionals::exact)
      .def_readonly("obstacle", &Conditionals::obstacle)
      .def_readonly("overall", &Conditionals::overall)
      .def_readonly("given", &Conditionals::given);
  module.def("find_conditionals", &find_conditionals, WithoutGil());

  module.attr("WIDEST_FRONTIER") = kWidestFrontier;
  py::class_<Survey>(module, "Survey")
      .def_readonly("cores", &Survey::cores)
      .def_readonly("nodes", &Survey::nodes)
      .def_readonly("edges", &Survey::edges)
      .def_readonly("width", &Survey::width)
      .def_readonly("seconds", &Survey::seconds);
  module.def("survey", &survey, WithoutGil());
}

}  // namespace mfn
