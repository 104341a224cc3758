#include "study/study.hpp"

#include <algorithm>

#include "study/record.hpp"
#include "study/replay.hpp"

namespace mfn::study {

Solution solve(const Problem& problem, const Scenarios& scenarios,
               const std::vector<Capacity>& levels, double seconds, Groundwork& groundwork,
               Control& control) {
  Solution found;
  found.done.resize(scenarios.count);
  found.obstacle = run_until_stopped([&] {
    Control recording(control, seconds);
    const Capacity top = levels.empty() ? problem.most_flow : levels.back();
    const Record record = make_record(problem, top, levels.size() == 1, groundwork, recording);
    found.recorded = true;

    Answers answers;
    for (Capacity flow : record.operations.back().result.flows) {
      const auto above = std::upper_bound(levels.begin(), levels.end(), flow);
      if (!levels.empty()) flow = above == levels.begin() ? problem.least_flow : above[-1];
      if (found.flows.empty() || found.flows.back() < flow) found.flows.push_back(flow);
      answers.columns.push_back(static_cast<std::uint32_t>(found.flows.size() - 1));
    }
    answers.width = found.flows.size();
    const Booking booking(control, scenarios.count * answers.width * sizeof(double));
    found.masses.resize(scenarios.count * answers.width);
    answers.masses = found.masses.data();
    answers.done = found.done.data();
    replay(record, problem, scenarios, answers, control);
  });
  return found;
}

}  // namespace mfn::study
