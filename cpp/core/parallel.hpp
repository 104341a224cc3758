// The kernel's one use of OpenMP.
#pragma once

#include <algorithm>
#include <atomic>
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
#pragma omp parallel num_threads(team)
    try {
      for (std::size_t item; !failed && (item = next++) < items;) body(item, omp_get_thread_num());
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
    if (failure) std::rethrow_exception(failure);
    return;
  }
#endif
  static_cast<void>(threads);
  for (std::size_t item = 0; item < items; ++item) body(item, 0);
}

}  // namespace mfn
