// All that the calls of a function have shown, and the one place that calls it.
//
// F at a vector is at least that of any point under it, and at most that of any point over it. The
// function is called only where those bounds leave the question open, and its value must then lie
// between them. So the points never contradict each other, and an answer doesn't depend on what
// was asked before.
//
// The upper bounds are the lower bounds of the mirror image, with every ladder upside down and F
// negated, so one code serves both sides. Not safe for threads.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>

#include "core/control.hpp"
#include "custom/memo.hpp"
#include "custom/point_index.hpp"

namespace mfn::custom {

enum Side { kLower, kUpper };

// How much of F is wanted: only between two values, and perhaps only as a problem counts it.
struct Interest {
  Capacity least = 0;
  Capacity most = kUnlimited;
  const Problem* problem = nullptr;

  Capacity counted(Capacity value) const {
    return std::clamp(problem ? problem->counted(value) : value, least, most);
  }
};

class Knowledge {
 public:
  // It begins with the best vector, and F at the worst.
  Knowledge(std::unique_ptr<Function> function, const Point& best, Capacity least);

  // These three check the control before a call, and may throw Stopped.
  Capacity value(const Rungs& rungs, const Interest& interest, const Control& control);
  // Whether F is at least the bound, on the lower side, or else at most that.
  bool holds(Side side, const Rungs& rungs, Capacity bound, const Control& control);
  // Calls even where the bounds agree, to see whether the function does too.
  void verify(const Rungs& rungs, const Control& control);

  // A minimal vector of some level, on the lower side, or else a maximal one. These settle the most
  // questions, and are searched first.
  void note_extreme(Side side, const Rungs& rungs, const Control& control);
  // Of the minimal vectors under `rungs` that reach the level, one that is above few of `floors`.
  std::optional<Rungs> find_minimal(const Rungs& rungs, Capacity level, const Rungs& floors);

  const Rungs& tops() const { return tops_; }
  std::uint64_t calls() const { return calls_; }
  // The questions to value() that extremes have settled.
  std::uint64_t saved(Side side) const { return saved_[side]; }

 private:
  // As its side sees it. There is always a point to give it: at first the worst, or the best.
  struct Bound {
    Capacity value;
    const PointIndex* index;
    std::size_t point;
  };
  using Bounds = std::array<Bound, 2>;
  using Indexes = std::array<PointIndex, 2>;

  Rungs seen_from(Side side, Rungs rungs) const;
  Point point_of(Side side, const Bound& bound) const;
  Bounds first_bounds() const;
  bool settle(Indexes& indexes, const Rungs& rungs, const Interest& interest, Bounds& bounds);
  Capacity call(const Rungs& rungs, const Bounds& bounds, const Control& control);

  const std::unique_ptr<Function> function_;
  const Rungs tops_;
  Memo memo_;
  Indexes points_;  // by side: those that told more than the earlier ones did
  Indexes extremes_;
  std::uint64_t calls_ = 0;
  std::array<std::uint64_t, 2> saved_ = {};
};

}  // namespace mfn::custom
