// Yeh's all-levels BAT: every vector from X_FC on, in order, cut into tasks.
//
// The digits fall into three groups. The fastest form a block (block_loop.cpp), the next are
// counted through inside one task (counter.hpp has the paper's steps), and each value of the
// slowest is a task. A task's result has one column: the probability of each flow.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bat/counter.hpp"
#include "core/job.hpp"

namespace mfn {

class Bat : public Job {
 public:
  static constexpr int kLargestBlock = 20;

  // `block` is the number of digits in a block: 0 for none, or nothing to have it chosen.
  Bat(const Problem& problem, std::optional<int> block);
  Bat(const Bat&) = delete;
  Bat& operator=(const Bat&) = delete;

  std::uint64_t tasks() const override { return tasks_; }
  int columns() const override { return 1; }

  // A rough upper limit on the time of the whole job on one thread. May be infinite.
  double seconds() const;

  // The probability of the vectors before the first task. None of them carries flow.
  double skipped_mass() const;

  // The probability of the vectors of this task and all later ones.
  double mass_from(std::uint64_t task) const;

 private:
  TaskResult run_task(std::uint64_t task, Control& control) const override;

  int choose_block() const;
  int choose_task_length() const;
  std::uint64_t count_tasks() const;
  std::vector<int> first_vector(std::uint64_t task) const;

  const Problem problem_;
  const FlowGraph graph_;
  std::vector<Digit> digits_;
  int block_ = 0;
  int task_length_ = 0;     // the digits that vary within a task, the block's among them
  std::vector<int> start_;  // the first vector of the block that holds X_FC
  std::uint64_t tasks_ = 0;
};

}  // namespace mfn
