// Fixed hash functions: results must not depend on a standard library's choice.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace mfn {

// A bijection in which every bit of the input moves every bit of the output.
inline std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

inline std::uint64_t hash_step(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 32;
}

inline std::uint64_t hash_bytes(const void* data, std::size_t size) {
  const auto* bytes = static_cast<const unsigned char*>(data);
  const auto word_at = [bytes](std::size_t offset) {
    std::uint64_t word;
    std::memcpy(&word, bytes + offset, sizeof word);
    return word;
  };
  std::uint64_t hash = 0;
  std::size_t done = 0;
  if (size >= 32) {
    std::uint64_t lanes[4] = {};  // independent chains hide the multiplier's latency
    for (; done + 32 <= size; done += 32) {
      for (int i = 0; i < 4; ++i) lanes[i] = hash_step(lanes[i], word_at(done + 8 * i));
    }
    for (const std::uint64_t lane : lanes) hash = hash_step(hash, lane);
  }
  for (; done + 8 <= size; done += 8) hash = hash_step(hash, word_at(done));
  std::uint64_t rest = 0;
  for (; done < size; ++done) rest = rest << 8 | bytes[done];
  return hash_step(hash, rest);
}

}  // namespace mfn
