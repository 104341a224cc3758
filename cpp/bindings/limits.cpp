#include "limits/limits.hpp"

#include "bindings/bindings.hpp"
#include "bindings/solver.hpp"

namespace mfn {
namespace {

// From the fields of a Terms in mfncli/engine/rules/terms.py.
Terms terms_of(const py::object& given) {
  const auto read = [&](const char* name, auto& field) {
    field = given.attr(name).cast<std::decay_t<decltype(field)>>();
  };
  Terms terms;
  read("costs", terms.costs), read("lead_times", terms.lead_times), read("lengths", terms.lengths);
  read("edges", terms.edges), read("budget", terms.budget), read("deadline", terms.deadline);
  read("max_length", terms.max_length), read("max_hops", terms.max_hops);
  read("paths", terms.paths), read("tick", terms.tick), read("whole", terms.whole);
  read("per", terms.per), read("quotas", terms.quotas), read("ceiling", terms.ceiling);
  std::vector<std::tuple<int, int, Capacity, Wide>> commodities;
  read("commodities", commodities);
  for (const auto& [source, sink, share, weight] : commodities)
    terms.commodities.push_back({{source, sink}, share, weight});
  return terms;
}

}  // namespace

void bind_limits(py::module_& module) {
  bind_solver(module);
  py::class_<Limits, Rule, std::shared_ptr<Limits>>(module, "Limits")
      .def(py::init([](const py::object& terms, py::object make_solver) {
        return std::make_shared<Limits>(terms_of(terms), solvers_from(std::move(make_solver)));
      }));
}

}  // namespace mfn
