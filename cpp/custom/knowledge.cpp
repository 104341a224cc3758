#include "custom/knowledge.hpp"

namespace mfn::custom {
namespace {

// Noise in the last bits can tip the rounding of equal values either way.
constexpr Capacity kNoise = 1;
constexpr int kMostCompared = 64;  // minimal vectors, for one box

// What is known outlives any one control, so it can't be booked, and keeps to a small share.
std::size_t memo_room(const Control& control) {
  return control.memory() / 8;
}
std::size_t index_room(const Control& control) {
  return std::min<std::size_t>(control.memory() / 32, 64 << 20);
}

Capacity signed_for(Side side, Capacity value) {
  return side == kLower ? value : -value;
}

}  // namespace

Knowledge::Knowledge(std::unique_ptr<Function> function, const Point& best, Capacity least)
    : function_(std::move(function)),
      tops_(best.rungs),
      points_{PointIndex(tops_), PointIndex(tops_)},
      extremes_(points_) {
  const Rungs bottoms(tops_.size());
  memo_.add(Memo::key_of(tops_), best.value, SIZE_MAX);
  if (bottoms != tops_) memo_.add(Memo::key_of(bottoms), least, SIZE_MAX);
  points_[kLower].add(bottoms, least, SIZE_MAX);
  points_[kUpper].add(bottoms, -best.value, SIZE_MAX);
}

Capacity Knowledge::value(const Rungs& rungs, const Interest& interest, const Control& control) {
  if (const auto known = memo_.find(Memo::key_of(rungs))) return interest.counted(*known);
  Bounds bounds = first_bounds();
  if (settle(extremes_, rungs, interest, bounds)) {
    for (const Side side : {kLower, kUpper}) saved_[side] += bounds[side].index == &extremes_[side];
  } else if (!settle(points_, rungs, interest, bounds)) {
    return interest.counted(call(rungs, bounds, control));
  }
  return interest.counted(bounds[kLower].value);
}

bool Knowledge::holds(Side side, const Rungs& rungs, Capacity bound, const Control& control) {
  const Interest interest =
      side == kLower ? Interest{bound - 1, bound} : Interest{bound, bound + 1};
  const auto saved = saved_;
  const Capacity found = value(rungs, interest, control);
  saved_ = saved;  // or walks would pay for themselves by shortening each other
  return found == bound;
}

void Knowledge::verify(const Rungs& rungs, const Control& control) {
  if (memo_.find(Memo::key_of(rungs))) return;
  Bounds bounds = first_bounds();
  settle(points_, rungs, {}, bounds);
  call(rungs, bounds, control);
}

void Knowledge::note_extreme(Side side, const Rungs& rungs, const Control& control) {
  if (const auto known = memo_.find(Memo::key_of(rungs)))
    extremes_[side].add(seen_from(side, rungs), signed_for(side, *known), index_room(control));
}

std::optional<Rungs> Knowledge::find_minimal(const Rungs& rungs, Capacity level,
                                             const Rungs& floors) {
  std::optional<Rungs> best;
  int fewest = 0, compared = 0;
  extremes_[kLower].search(rungs, level, [&](std::size_t point) {
    Rungs minimal = extremes_[kLower].rungs(point);
    int above = 0;
    for (std::size_t i = 0; i < floors.size(); ++i) above += minimal[i] > floors[i];
    if (!best || above < fewest) best = std::move(minimal), fewest = above;
    return fewest > 0 && ++compared < kMostCompared;
  });
  return best;
}

Rungs Knowledge::seen_from(Side side, Rungs rungs) const {
  if (side == kLower) return rungs;
  for (std::size_t i = 0; i < rungs.size(); ++i) rungs[i] = tops_[i] - rungs[i];
  return rungs;
}

Point Knowledge::point_of(Side side, const Bound& bound) const {
  return {seen_from(side, bound.index->rungs(bound.point)), signed_for(side, bound.value)};
}

Knowledge::Bounds Knowledge::first_bounds() const {
  return {Bound{points_[kLower].value(0), &points_[kLower], 0},
          Bound{points_[kUpper].value(0), &points_[kUpper], 0}};
}

// Tightens the bounds until they give the answer, or else as far as these indexes can.
bool Knowledge::settle(Indexes& indexes, const Rungs& rungs, const Interest& interest,
                       Bounds& bounds) {
  const auto is_settled = [&] {
    return interest.counted(bounds[kLower].value) == interest.counted(-bounds[kUpper].value);
  };
  for (const Side side : {kLower, kUpper}) {
    if (is_settled()) break;
    PointIndex& index = indexes[side];
    Capacity better = bounds[side].value + 1;
    index.search(seen_from(side, rungs), better, [&](std::size_t point) {
      bounds[side] = {index.value(point), &index, point};
      better = index.value(point) + 1;
      return !is_settled();
    });
  }
  return is_settled();
}

Capacity Knowledge::call(const Rungs& rungs, const Bounds& bounds, const Control& control) {
  control.check();
  ++calls_;
  const Capacity least = bounds[kLower].value, most = -bounds[kUpper].value;
  const Capacity given = function_->call(rungs);
  if (given < least - kNoise)
    function_->report_fall(point_of(kLower, bounds[kLower]), {rungs, given});
  if (given > most + kNoise)
    function_->report_fall({rungs, given}, point_of(kUpper, bounds[kUpper]));
  const Capacity value = std::clamp(given, least, most);
  memo_.add(Memo::key_of(rungs), value, memo_room(control));
  if (value > least) points_[kLower].add(rungs, value, index_room(control));
  if (value < most) points_[kUpper].add(seen_from(kUpper, rungs), -value, index_room(control));
  return value;
}

}  // namespace mfn::custom
