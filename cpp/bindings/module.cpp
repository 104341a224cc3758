#include "bindings/bindings.hpp"

namespace mfn {
void bind_core(py::module_& module);
void bind_bat(py::module_& module);
void bind_custom(py::module_& module);
void bind_exact(py::module_& module);
void bind_limits(py::module_& module);
void bind_pairs(py::module_& module);
void bind_sample(py::module_& module);
void bind_study(py::module_& module);
void bind_vectors(py::module_& module);
}  // namespace mfn

PYBIND11_MODULE(_core, module) {
  mfn::bind_core(module);
  mfn::bind_bat(module);
  mfn::bind_custom(module);
  mfn::bind_exact(module);
  mfn::bind_limits(module);
  mfn::bind_pairs(module);
  mfn::bind_sample(module);
  mfn::bind_study(module);
  mfn::bind_vectors(module);
}
