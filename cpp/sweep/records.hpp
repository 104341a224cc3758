// How the states of a sweep lie in memory. A record is a key of some words, then its probability.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "core/hash.hpp"

namespace mfn {

using Word = std::uint64_t;

inline double as_mass(Word word) {
  double mass;
  std::memcpy(&mass, &word, sizeof mass);
  return mass;
}

inline Word as_word(double mass) {
  Word word;
  std::memcpy(&word, &mass, sizeof word);
  return word;
}

// Calls visit(words), with a compile-time constant for the short keys that most sweeps have.
template <class Visit>
void with_key_length(int words, Visit&& visit) {
  switch (words) {
    case 1:
      return visit(std::integral_constant<int, 1>());
    case 2:
      return visit(std::integral_constant<int, 2>());
    case 4:
      return visit(std::integral_constant<int, 4>());
    default:
      return visit(words);
  }
}

template <class Length>
Word hash_key(const Word* key, Length words) {
  if (words > 8) return hash_bytes(key, words * sizeof(Word));
  Word hash = 0;
  for (int i = 0; i < words; ++i) hash = hash_step(hash, key[i]);
  return hash * 0xbf58476d1ce4e5b9;
}

// What one chunk of parents gives. A child is a record, then its hash, then, if links are kept,
// the number of the transition that made it: parent * states + state.
struct ChildFormat {
  int words;
  bool linked;

  int stride() const { return words + 2 + linked; }
};

}  // namespace mfn
