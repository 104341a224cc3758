#include "bindings/bindings.hpp"
#include "sample/flow_sampling.hpp"
#include "sample/importance_sampling.hpp"

namespace mfn {

void bind_sample(py::module_& module) {
  py::class_<Interval>(module, "Interval")
      .def_readonly("value", &Interval::value)
      .def_readonly("low", &Interval::low)
      .def_readonly("high", &Interval::high);
  py::class_<FlowSampling::Level>(module, "LevelEstimate")
      .def_readonly("met", &FlowSampling::Level::met)
      .def_readonly("missed", &FlowSampling::Level::missed);

  using Samples = std::optional<std::uint64_t>;
  py::class_<Sampling, Job>(module, "Sampling").def("samples_in", &Sampling::samples_in);
  py::class_<FlowSampling, Sampling>(module, "FlowSampling")
      .def(py::init([](const Problem& problem, std::optional<Capacity> level, std::uint64_t seed,
                       Samples samples, Control& control) {
        const py::gil_scoped_release released;
        return new FlowSampling(problem, level, seed, samples, control);
      }))
      .def("estimate", &FlowSampling::estimate)
      .def("widths", &FlowSampling::widths);
  py::class_<ImportanceSampling, Sampling>(module, "ImportanceSampling")
      .def(py::init([](const Problem& problem, Capacity level, std::uint64_t seed, Samples samples,
                       Control& control) {
        const py::gil_scoped_release released;
        return new ImportanceSampling(problem, level, seed, samples, control);
      }))
      .def("missed", &ImportanceSampling::missed)
      .def("rescues", &ImportanceSampling::rescues);
}

}  // namespace mfn
