// Only the files of this folder know Python. mfncli/engine/_core.pyi lists what they expose.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "core/problem.hpp"

namespace pybind11::detail {

// A Wide is a Python int, passed as its two halves.
template <>
struct type_caster<mfn::Wide> {
  PYBIND11_TYPE_CASTER(mfn::Wide, const_name("int"));

  bool load(handle given, bool) {
    if (!PyLong_Check(given.ptr())) return false;
    const auto high = (given >> int_(64)).cast<std::int64_t>();
    value = high * (mfn::Wide{1} << 64) + PyLong_AsUnsignedLongLongMask(given.ptr());
    return true;
  }

  static handle cast(mfn::Wide wide, return_value_policy, handle) {
    const int_ high(static_cast<std::int64_t>(wide >> 64)), low(static_cast<std::uint64_t>(wide));
    return ((high << int_(64)) + low).release();
  }
};

}  // namespace pybind11::detail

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
