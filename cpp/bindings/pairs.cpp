#include "pairs/pairs.hpp"

#include "bindings/bindings.hpp"

namespace mfn {

void bind_pairs(py::module_& module) {
  py::class_<pairs::Table>(module, "PairTable", py::buffer_protocol())
      .def_buffer([](pairs::Table& table) {
        const py::ssize_t numbers = table.rows.size() * sizeof(pairs::Row) / sizeof(double);
        return py::buffer_info(reinterpret_cast<const double*>(table.rows.data()), numbers);
      })
      .def_readonly("estimated", &pairs::Table::estimated)
      .def_readonly("bounded", &pairs::Table::bounded)
      .def_readonly("samples", &pairs::Table::samples)
      .def_readonly("obstacle", &pairs::Table::obstacle);
  module.def(
      "solve_pairs",
      [](const Problem& problem, int own_components, std::vector<int> terminals, bool both_ways,
         Capacity level, std::uint64_t seed, std::uint32_t most_samples, double z,
         Control& control) {
        // The rest of the components only tie in the problem's own source and sink.
        Problem network;
        network.nodes = problem.nodes;
        network.distributions = problem.distributions;
        network.components.assign(problem.components.begin(),
                                  problem.components.begin() + own_components);
        return pairs::solve_pairs(
            network, {std::move(terminals), both_ways, level, seed, most_samples, z}, control);
      },
      WithoutGil());
}

}  // namespace mfn
