// Solvers that are written in Python: mfncli/engine/rules/programs.
#pragma once

#include "bindings/bindings.hpp"
#include "routes/solver.hpp"

namespace mfn {

// The function is called only once a solver has its first query.
MakeSolver solvers_from(py::object make_solver);

void bind_solver(py::module_& module);

}  // namespace mfn
