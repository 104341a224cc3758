// Only the files of this folder know Python. mfncli/engine/_core.pyi lists what they expose.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace mfn {

namespace py = pybind11;

// For calls that may take long, so that Python can watch the clock and the keyboard.
using WithoutGil = py::call_guard<py::gil_scoped_release>;

// The same for a constructor, which needs the GIL back before Python sees the object.
template <class Class, class... Arguments>
auto made_without_gil() {
  return py::init([](Arguments... arguments) {
    const py::gil_scoped_release released;
    return new Class(arguments...);
  });
}

}  // namespace mfn
