#include "bindings/bindings.hpp"
#include "sample/critical_sampling.hpp"
#include "sample/flow_sampling.hpp"
#include "sample/importance_sampling.hpp"
#include "sample/load_sampling.hpp"
#include "sample/repair_sampling.hpp"

namespace mfn {
namespace {

// Every sampling job is made of a problem, what is asked of it, a seed and a count.
template <class Class, class Asked>
auto bind_job(py::module_& module, const char* name) {
  return py::class_<Class, Batches>(module, name)
      .def(made_without_gil<Class, const Problem&, Asked, std::uint64_t,
                            std::optional<std::uint64_t>, Control&>());
}

}  // namespace

void bind_sample(py::module_& module) {
  py::class_<Interval>(module, "Interval")
      .def_readonly("value", &Interval::value)
      .def_readonly("low", &Interval::low)
      .def_readonly("high", &Interval::high);
  py::class_<Steps>(module, "Steps")
      .def_readonly("total", &Steps::total)
      .def_readonly("each", &Steps::each);
  using LoadFields =
      std::tuple<std::vector<Capacity>, std::vector<Capacity>, std::vector<double>, std::size_t>;
  py::class_<Loads>(module, "Loads").def(py::init([](const LoadFields& fields) {
    const auto& [bases, sizes, hours, peak] = fields;
    return Loads{bases, sizes, hours, peak};
  }));
  py::implicitly_convertible<py::tuple, Loads>();

  // As rows of six numbers, since there may be many thousands.
  const auto rows = [](const auto& job, const Tally& tally, const std::vector<Capacity>& levels,
                       double z) {
    std::vector<std::array<double, 6>> all;
    for (const auto& [met, missed] : job.estimate(tally, levels, z))
      all.push_back({met.value, met.low, met.high, missed.value, missed.low, missed.high});
    return all;
  };
  using Levels = const std::vector<Capacity>&;

  py::class_<Batches, Job>(module, "Sampling").def("samples_in", &Batches::samples_in);
  bind_job<FlowSampling, std::optional<Capacity>>(module, "FlowSampling")
      .def("estimate", [rows](const FlowSampling& job, const Tally& tally, Levels levels,
                              double z) { return rows(job, tally, levels, z); })
      .def("widths", &FlowSampling::widths)
      .def("flows", [](const FlowSampling&, const Tally& tally) { return tally.flows; });
  bind_job<RepairSampling, Levels>(module, "RepairSampling")
      .def("estimate", [rows](const RepairSampling& job, const Tally& tally, Levels levels,
                              double z) { return rows(job, tally, levels, z); })
      .def("widths", &RepairSampling::widths)
      .def("flows", &RepairSampling::flows);
  bind_job<ImportanceSampling, Capacity>(module, "ImportanceSampling")
      .def_property_readonly("is_weighted", &ImportanceSampling::is_weighted)
      .def("missed", &ImportanceSampling::missed)
      .def("steps", &ImportanceSampling::steps);
  bind_job<CriticalSampling, Capacity>(module, "CriticalSampling")
      .def("missed", &CriticalSampling::missed)
      .def("steps", &CriticalSampling::steps);
  bind_job<LoadSampling, const Loads&>(module, "LoadSampling")
      .def("estimate", &LoadSampling::estimate);
}

}  // namespace mfn
