#include "bindings/bindings.hpp"
#include "custom/custom_rule.hpp"

namespace mfn {
namespace {

using Amounts = std::vector<std::vector<double>>;  // by component and rung, in the user's units

// Calls a Caller of mfncli/engine/rules/criterion.py, from a thread that may lack the GIL.
//
// The blueprint keeps the caller alive. The reference from here is weak, since the garbage
// collector couldn't see a cycle that ran through the kernel.
class PythonFunction final : public custom::Function {
 public:
  PythonFunction(const py::object& caller, Amounts amounts)
      : caller_(py::handle(caller)), amounts_(std::move(amounts)) {}

  ~PythonFunction() override {
    const py::gil_scoped_acquire acquired;
    caller_.release().dec_ref();
  }

  Capacity call(const custom::Rungs& rungs) override {
    const py::gil_scoped_acquire acquired;
    return caller_()(vector_of(rungs)).cast<Capacity>();
  }

  void report_fall(const custom::Point& below, const custom::Point& above) override {
    const py::gil_scoped_acquire acquired;
    caller_().attr("report_fall")(vector_of(below.rungs), below.value, vector_of(above.rungs),
                                  above.value);
  }

 private:
  py::tuple vector_of(const custom::Rungs& rungs) const {
    py::tuple vector(rungs.size());
    for (std::size_t i = 0; i < rungs.size(); ++i) vector[i] = amounts_[i][rungs[i]];
    return vector;
  }

  py::weakref caller_;
  const Amounts amounts_;
};

}  // namespace

void bind_custom(py::module_& module) {
  using custom::CustomRule;
  py::class_<CustomRule, Rule, std::shared_ptr<CustomRule>>(module, "CustomRule")
      .def(py::init([](const py::object& caller, Amounts amounts,
                       std::vector<custom::Ladder> ladders, Capacity least, Capacity most) {
        return std::make_shared<CustomRule>(
            std::make_unique<PythonFunction>(caller, std::move(amounts)), std::move(ladders), least,
            most);
      }))
      .def("make_spot_checks", &CustomRule::make_spot_checks, WithoutGil());
}

}  // namespace mfn
