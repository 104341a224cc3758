// The limits of one run, shared by its threads and by the caller who may stop it.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>
#include <new>

namespace mfn {

// What kept work from finishing, other than the clock or the caller.
enum class Obstacle { kNone, kMemory, kLevels, kWidth };

// Unwinds work that can't be finished. Methods catch it and return what they have.
struct Stopped : std::exception {
  explicit Stopped(Obstacle cause = Obstacle::kNone) : obstacle(cause) {}
  Obstacle obstacle;
};

struct OutOfMemory : Stopped {
  OutOfMemory() : Stopped(Obstacle::kMemory) {}
};

// Runs `work` until it ends or has to stop.
template <class Work>
Obstacle run_until_stopped(Work&& work) {
  try {
    work();
  } catch (const Stopped& stopped) {
    return stopped.obstacle;
  } catch (const std::bad_alloc&) {
    return Obstacle::kMemory;
  }
  return Obstacle::kNone;
}

class Control {
 public:
  // `seconds` may be infinite.
  Control(int threads, double seconds, std::size_t memory)
      : threads_(threads), seconds_(seconds), memory_(memory) {}

  // A part of a run, which ends sooner. It shares the memory, and is cancelled with the whole.
  Control(Control& whole, double seconds)
      : threads_(whole.threads_),
        seconds_(std::min(seconds, whole.seconds_left())),
        memory_(whole.memory_),
        whole_(whole.whole_) {}

  int threads() const { return threads_; }
  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  double seconds_left() const { return seconds_ - elapsed(); }

  // Counts time that went by before it was made. Only for a run that has not begun.
  void backdate(double seconds) {
    start_ -= std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
  }

  // Safe to call from any thread.
  void cancel() { whole_->cancelled_ = true; }
  bool cancelled() const { return whole_->cancelled_; }
  void end_part() { ended_ = true; }
  bool should_stop() const { return cancelled() || ended_ || seconds_left() <= 0; }
  void check() const {
    if (should_stop()) throw Stopped();
  }

  double progress() const { return whole_->progress_; }
  void report_progress(double fraction) { whole_->progress_ = fraction; }

  // Large allocations are booked here first, so that the process is never killed for memory.
  void reserve(std::size_t bytes) {
    if (whole_->used_.fetch_add(bytes) + bytes > memory_) {
      release(bytes);
      throw OutOfMemory();
    }
  }
  void release(std::size_t bytes) { whole_->used_ -= bytes; }
  std::size_t memory() const { return memory_; }

 private:
  using Clock = std::chrono::steady_clock;

  const int threads_;
  const double seconds_;
  const std::size_t memory_;
  Control* const whole_ = this;
  Clock::time_point start_ = Clock::now();
  std::atomic<bool> cancelled_{false};
  std::atomic<bool> ended_{false};
  std::atomic<double> progress_{0};
  std::atomic<std::size_t> used_{0};
};

// Memory booked with a Control for as long as this object lives.
class Booking {
 public:
  explicit Booking(Control& control, std::size_t bytes = 0) : control_(control) { raise_to(bytes); }
  Booking(const Booking&) = delete;
  Booking& operator=(const Booking&) = delete;
  ~Booking() { control_.release(bytes_); }

  std::size_t bytes() const { return bytes_; }
  void raise_to(std::size_t bytes) {
    if (bytes <= bytes_) return;
    control_.reserve(bytes - bytes_);
    bytes_ = bytes;
  }

 private:
  Control& control_;
  std::size_t bytes_ = 0;
};

// Checks a Control from an inner loop, reading the clock only now and then.
class Pacer {
 public:
  explicit Pacer(const Control& control) : control_(control) {}

  // `work` is in rough nanoseconds.
  void spend(std::size_t work) {
    spent_ += work;
    if (spent_ < kWorkPerCheck) return;
    spent_ = 0;
    control_.check();
  }

 private:
  static constexpr std::size_t kWorkPerCheck = 1 << 20;
  const Control& control_;
  std::size_t spent_ = 0;
};

}  // namespace mfn
