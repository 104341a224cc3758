// A job of samples, cut into tasks of a size that a pilot run has set.
#pragma once

#include <algorithm>
#include <optional>

#include "core/job.hpp"

namespace mfn {

class Batches : public Job {
 public:
  Batches(const Batches&) = delete;
  Batches& operator=(const Batches&) = delete;

  std::uint64_t tasks() const override {
    return samples_ ? (*samples_ + samples_per_task_ - 1) / samples_per_task_ : kEndless;
  }

  std::uint64_t samples_in(std::uint64_t tasks) const {
    return samples_ ? std::min(tasks * samples_per_task_, *samples_) : tasks * samples_per_task_;
  }

 protected:
  static constexpr std::uint64_t kPilotStream = ~std::uint64_t{0};

  // With no `samples`, the job is endless.
  Batches(std::uint64_t seed, std::optional<std::uint64_t> samples)
      : seed_(seed), samples_(samples) {}

  std::uint64_t samples_of(std::uint64_t task) const {
    return samples_in(task + 1) - samples_in(task);
  }

  // `work` is what Criterion::work() counted for so many samples.
  void size_tasks(std::uint64_t work, std::uint64_t samples) {
    constexpr double kWorkPerTask = 2e6, kWorkPerDraw = 10;
    samples_per_task_ =
        1 + static_cast<std::uint64_t>(kWorkPerTask / (kWorkPerDraw + 1.0 * work / samples));
  }

  const std::uint64_t seed_;
  std::uint64_t samples_per_task_ = 1;

 private:
  const std::optional<std::uint64_t> samples_;
};

}  // namespace mfn
