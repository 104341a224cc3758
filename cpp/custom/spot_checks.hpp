// The vectors at which a function is called whatever could be inferred. Inference takes it on trust
// that F never falls, and would never see that `x[0] % 2` does.
#pragma once

#include <utility>

#include "custom/function.hpp"

namespace mfn::custom {

// First a few on one chain from the best vector to the worst. Then the best with one component
// lowered: each by one step, each by two, and so on, up to a few hundred.
class SpotChecks {
 public:
  explicit SpotChecks(Rungs tops);

  std::size_t size() const { return depths_.size() + singles_.size(); }
  Rungs operator[](std::size_t check) const;

 private:
  Rungs down_the_chain(long depth) const;

  const Rungs tops_;
  std::vector<long> depths_;
  std::vector<std::pair<int, int>> singles_;  // a component and its rung
};

}  // namespace mfn::custom
