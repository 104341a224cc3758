#include "bat/bat.hpp"
#include "bat/first_connected.hpp"
#include "bindings/bindings.hpp"

namespace mfn {

void bind_bat(py::module_& module) {
  module.attr("LARGEST_BLOCK") = Bat::kLargestBlock;
  module.def("first_connected_vector", &first_connected_vector, WithoutGil());
  py::class_<Bat, Job>(module, "Bat")
      .def(py::init<const Problem&, std::optional<int>>())
      .def("seconds", &Bat::seconds)
      .def("skipped_mass", &Bat::skipped_mass)
      .def("mass_from", &Bat::mass_from);
}

}  // namespace mfn
