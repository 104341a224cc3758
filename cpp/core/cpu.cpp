#include "core/cpu.hpp"

#include <cstdlib>
#include <string_view>

namespace mfn {

bool use_avx2() {
#ifdef MFN_X86_DISPATCH
  static const bool use = [] {
    const char* choice = std::getenv("MFNCLI_SIMD");
    return __builtin_cpu_supports("avx2") && !(choice && std::string_view(choice) == "baseline");
  }();
  return use;
#else
  return false;
#endif
}

}  // namespace mfn
