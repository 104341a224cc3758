// Run-time choice of vector instructions, so that one build runs on any CPU of its architecture.
#pragma once

#include <cstdint>

#include "core/problem.hpp"

#ifdef __x86_64__
#define MFN_X86_DISPATCH 1
#endif

namespace mfn {

// Whether the CPU has AVX2 and the environment variable MFNCLI_SIMD is not "baseline".
bool use_avx2();

#ifdef MFN_X86_DISPATCH
template <class Body>
__attribute__((target("avx2"), flatten)) void run_with_avx2(Body& body) {
  body();
}
#endif

// Runs `body`, and all that it calls inline, compiled for the CPU's vector instructions.
// Unlike target_clones this needs no ifunc support, and exceptions pass through it.
template <class Body>
void vectorised(Body&& body) {
#ifdef MFN_X86_DISPATCH
  if (use_avx2()) return run_with_avx2(body);
#endif
  body();
}

// Calls visit(Cell{}) with the narrowest unsigned type that holds the sum of two values up to
// `top`.
template <class Visit>
auto with_cell_type(Capacity top, Visit&& visit) {
  if (top <= INT8_MAX) return visit(std::uint8_t{});
  if (top <= INT16_MAX) return visit(std::uint16_t{});
  if (top <= INT32_MAX) return visit(std::uint32_t{});
  return visit(std::uint64_t{});
}

// `word` is not 0.
inline int lowest_bit(std::uint64_t word) {
  return __builtin_ctzll(word);
}

inline void prefetch(const void* address) {
  __builtin_prefetch(address);
}

}  // namespace mfn
