// The kernel's one use of OpenMP.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace mfn {

#ifdef _OPENMP
inline constexpr bool kHasOpenMP = true;
#else
inline constexpr bool kHasOpenMP = false;
#endif

// What gathering a team has cost of late, in nanoseconds. It is next to nothing on an idle machine,
// and a time slice of the scheduler on a busy one.
inline std::atomic<double> team_delay{0};

// For a job of so many nanoseconds, which is one of many.
inline int threads_worth(double work, int threads) {
  constexpr double kWorkPerDelay = 8, kMemory = 0.995;
  if (work >= kWorkPerDelay * team_delay) return threads;
  team_delay = kMemory * team_delay;
  return 1;
}

// Calls body(item, thread) for each item below `items`, handing them out in rising order.
// An exception that left an OpenMP region would abort the process, so the first one is kept, ends
// the handing out, and is thrown again outside.
template <class Body>
void parallel_for(std::size_t items, int threads, Body&& body) {
#ifdef _OPENMP
  const int team = static_cast<int>(std::min<std::size_t>(threads, items));
  if (team > 1) {
    std::atomic<std::size_t> next{0};
    std::atomic<bool> failed{false};
    std::exception_ptr failure;
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = Clock::now();
    std::atomic<Clock::time_point> all_done{start};
#pragma omp parallel num_threads(team)
    try {
      for (std::size_t item; !failed && (item = next++) < items; all_done = Clock::now())
        body(item, omp_get_thread_num());
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
    const std::chrono::duration<double, std::nano> delay = Clock::now() - all_done.load();
    if (!failure) team_delay = 0.8 * team_delay + 0.2 * delay.count();
    if (failure) std::rethrow_exception(failure);
    return;
  }
#endif
  static_cast<void>(threads);
  for (std::size_t item = 0; item < items; ++item) body(item, 0);
}

}  // namespace mfn
