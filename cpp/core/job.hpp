// Work cut into tasks.
//
// The tasks of a job are fixed by the problem alone, and each gives a small result. Whoever adds
// the results up in order gets the same bits, whichever threads, processes or runs made them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/control.hpp"
#include "core/parallel.hpp"
#include "core/problem.hpp"

namespace mfn {

// A row of numbers for each of some flow values. The job says what the columns mean.
struct TaskResult {
  std::vector<Capacity> flows;  // rising
  std::vector<double> values;   // row by row
};

class Job {
 public:
  // A job with more tasks than this would never end, and reports this many.
  static constexpr std::uint64_t kEndless = std::uint64_t{1} << 62;

  struct Batch {
    std::vector<TaskResult> results;  // of the tasks from the first on, with no gap
    Obstacle obstacle = Obstacle::kNone;
  };

  virtual ~Job() = default;
  virtual std::uint64_t tasks() const = 0;
  virtual int columns() const = 0;

  // Runs tasks first .. first + count - 1, or as many of them as the control allows.
  Batch run(std::uint64_t first, std::size_t count, Control& control) const {
    std::vector<std::optional<TaskResult>> finished(count);
    Batch batch;
    batch.obstacle = run_until_stopped([&] {
      parallel_for(count, control.threads(), [&](std::size_t i, int) {
        control.check();
        finished[i] = run_task(first + i, control);
      });
    });
    for (auto& result : finished) {
      if (!result) break;
      batch.results.push_back(std::move(*result));
    }
    return batch;
  }

 private:
  virtual TaskResult run_task(std::uint64_t task, Control& control) const = 0;
};

}  // namespace mfn
