#include <tuple>

#include "bindings/bindings.hpp"
#include "core/cpu.hpp"
#include "core/job.hpp"
#include "core/rule.hpp"
#include "core/tally.hpp"
#include "flow/max_flow.hpp"

namespace mfn {
namespace {

using ComponentFields = std::tuple<int, int, int, int>;
using DistributionFields = std::vector<std::pair<Capacity, double>>;

Problem make_problem(int nodes, int source, int sink,
                     const std::vector<ComponentFields>& components,
                     const std::vector<DistributionFields>& distributions,
                     std::vector<int> terminals,
                     const std::vector<std::pair<int, std::vector<int>>>& risks,
                     std::shared_ptr<Rule> rule,
                     std::optional<std::pair<Capacity, Capacity>> flow_range, double seconds) {
  const py::gil_scoped_release released;
  Problem problem;
  problem.nodes = nodes;
  problem.source = source;
  problem.sink = sink;
  problem.terminals = std::move(terminals);
  problem.rule = std::move(rule);
  for (const auto& [component, hits] : risks) problem.risks.push_back({component, hits});
  for (const auto& [kind, tail, head, distribution] : components) {
    problem.components.push_back({static_cast<Kind>(kind), tail, head, distribution});
  }
  for (const DistributionFields& states : distributions) {
    Distribution& distribution = problem.distributions.emplace_back();
    for (const auto& [capacity, probability] : states)
      distribution.push_back({capacity, probability});
  }
  if (flow_range) {
    std::tie(problem.least_flow, problem.most_flow) = *flow_range;
  } else {
    problem.find_flow_range(Control(1, seconds, SIZE_MAX));
  }
  return problem;
}

void bind_problem(py::module_& module) {
  module.attr("UNLIMITED") = kUnlimited;
  module.attr("LINK") = static_cast<int>(Kind::kLink);
  module.attr("ARC") = static_cast<int>(Kind::kArc);
  module.attr("NODE") = static_cast<int>(Kind::kNode);
  py::class_<Rule, std::shared_ptr<Rule>>(module, "Rule");
  py::class_<Problem>(module, "Problem")
      .def(py::init(&make_problem))
      .def("can_sweep",
           [](const Problem& problem, Capacity level) {
             return !problem.rule || problem.rule->pricing(problem, level);
           })
      .def_readonly("least_flow", &Problem::least_flow)
      .def_readonly("most_flow", &Problem::most_flow);

  py::class_<FlowSolution>(module, "FlowSolution")
      .def_readonly("value", &FlowSolution::value)
      .def_readonly("flows", &FlowSolution::flows)
      .def_readonly("cut", &FlowSolution::cut)
      .def_readonly("source", &FlowSolution::source)
      .def_readonly("sink", &FlowSolution::sink);
  module.def("solve_flow", &solve_flow, WithoutGil());
}

void bind_runs(py::module_& module) {
  py::class_<Control>(module, "Control")
      .def(py::init<int, double, std::size_t>())
      .def(py::init<Control&, double>(), py::keep_alive<1, 2>())
      .def("backdate", &Control::backdate)
      .def("cancel", &Control::cancel)
      .def("cancelled", &Control::cancelled)
      .def("end_part", &Control::end_part)
      .def("should_stop", &Control::should_stop)
      .def("elapsed", &Control::elapsed)
      .def("seconds_left", &Control::seconds_left)
      .def_property("progress", &Control::progress, &Control::report_progress);

  py::enum_<Obstacle>(module, "Obstacle")
      .value("NONE", Obstacle::kNone)
      .value("MEMORY", Obstacle::kMemory)
      .value("LEVELS", Obstacle::kLevels)
      .value("WIDTH", Obstacle::kWidth);

  // Python sees an exception whose one argument is the obstacle.
  static const py::handle stopped_type = py::exception<Stopped>(module, "Stopped").release();
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const Stopped& stopped) {
      PyErr_SetObject(stopped_type.ptr(), py::cast(stopped.obstacle).ptr());
    }
  });

  module.attr("MOST_LEVELS") = kMostLevels;
  module.attr("ENDLESS") = Job::kEndless;
  py::class_<Job>(module, "Job")
      .def_property_readonly("tasks", &Job::tasks)
      .def_property_readonly("columns", &Job::columns)
      .def("run", &Job::run, WithoutGil());

  py::class_<TaskResult>(module, "TaskResult")
      .def(py::pickle(
          [](const TaskResult& result) { return std::pair(result.flows, result.values); },
          [](std::pair<std::vector<Capacity>, std::vector<double>> state) {
            return TaskResult{std::move(state.first), std::move(state.second)};
          }));
  py::class_<Job::Batch>(module, "Batch")
      .def_readonly("results", &Job::Batch::results)
      .def_readonly("obstacle", &Job::Batch::obstacle);
  py::class_<Tally>(module, "Tally")
      .def(py::init(&Tally::restored))
      .def("snapshot",
           [](const Tally& tally) { return std::tuple(tally.done, tally.flows, tally.parts()); })
      .def_readonly("done", &Tally::done)
      .def_readonly("flows", &Tally::flows)
      .def("__len__", [](const Tally& tally) { return tally.flows.size(); })
      .def("add", &Tally::add)
      .def("column", &Tally::column);
}

}  // namespace

void bind_core(py::module_& module) {
  module.attr("HAS_OPENMP") = kHasOpenMP;
  module.def("use_avx2", &use_avx2);
  bind_problem(module);
  bind_runs(module);
}

}  // namespace mfn
