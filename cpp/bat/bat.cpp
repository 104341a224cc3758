#include "bat/bat.hpp"

#include <algorithm>
#include <cmath>

#include "bat/first_connected.hpp"
#include "bat/loops.hpp"

namespace mfn {
namespace {

double total_probability(const Digit& digit, int first, int last) {
  double total = 0;
  for (int state = first; state < last; ++state) total += digit.probability(state);
  return total;
}

}  // namespace

Bat::Bat(const Problem& problem, std::optional<int> block)
    : problem_(problem.cut_off_at(problem.most_flow)), graph_(problem_) {
  const auto x_fc = first_connected_vector(problem_);
  if (!x_fc) return;
  for (int i = 0; i < problem_.size(); ++i) {
    if (problem_.states(i).size() == 1) continue;
    digits_.push_back({i, &problem_.states(i)});
    start_.push_back((*x_fc)[i]);
  }
  block_ =
      std::min({block.value_or(choose_block()), kLargestBlock, static_cast<int>(digits_.size())});
  std::fill_n(start_.begin(), block_, 0);
  task_length_ = choose_task_length();
  tasks_ = count_tasks();
}

// Larger blocks are faster for each vector, but a task must stay short: only finished tasks count
// when a run is cut off. The fewer flow values there are, the more tables merge in a fold.
int Bat::choose_block() const {
  constexpr int kMostDigits = 14;
  constexpr double kMostArcVisits = 1 << 24;
  const double most_vectors = problem_.most_flow <= 64 ? 1e10 : 1e8;
  double vectors = 1;
  int block = 0;
  for (const Digit& digit : digits_) {
    vectors *= digit.radix();
    if (block == kMostDigits || vectors > most_vectors) break;
    if (std::ldexp(graph_.arcs(), block + 1) > kMostArcVisits) break;
    ++block;
  }
  return block;
}

// Tasks take some tens of milliseconds, or less where that would leave threads idle.
int Bat::choose_task_length() const {
  constexpr double kMostArcVisits = 1 << 25;
  constexpr double kLeastArcVisits = 1 << 18;
  constexpr double kLeastTasks = 16;
  const int count = static_cast<int>(digits_.size());
  double tasks = 1;
  for (int i = block_; i < count; ++i) tasks *= digits_[i].radix();
  double arc_visits = std::ldexp(graph_.arcs(), block_);
  int length = block_;
  for (; length < count; ++length) {
    arc_visits *= digits_[length].radix();
    tasks /= digits_[length].radix();
    if (arc_visits > (tasks < kLeastTasks ? kLeastArcVisits : kMostArcVisits)) break;
  }
  return length;
}

std::uint64_t Bat::count_tasks() const {
  std::uint64_t later = 0;
  for (int i = static_cast<int>(digits_.size()) - 1; i >= task_length_; --i) {
    const int radix = digits_[i].radix();
    if (later >= kEndless / radix) return kEndless;
    later = later * radix + (radix - 1 - start_[i]);
  }
  return later + 1;
}

std::vector<int> Bat::first_vector(std::uint64_t task) const {
  std::vector<int> x = start_;
  if (task > 0) std::fill_n(x.begin(), task_length_, 0);
  for (std::size_t i = task_length_; task > 0; ++i) {
    task += x[i];
    x[i] = static_cast<int>(task % digits_[i].radix());
    task /= digits_[i].radix();
  }
  return x;
}

double Bat::seconds() const {
  double blocks = 1, vectors_in_block = 1;
  for (std::size_t i = 0; i < digits_.size(); ++i) {
    (static_cast<int>(i) < block_ ? vectors_in_block : blocks) *= digits_[i].radix();
  }
  const double fold = vectors_in_block * (problem_.most_flow <= 64 ? 0.1 : 10);
  return 1e-9 * blocks * (std::ldexp(4.0 * graph_.arcs(), block_) + fold);
}

double Bat::skipped_mass() const {
  if (tasks_ == 0) return 1;
  double before = 0;
  for (std::size_t i = 0; i < digits_.size(); ++i) {
    before =
        total_probability(digits_[i], 0, start_[i]) + digits_[i].probability(start_[i]) * before;
  }
  return before;
}

double Bat::mass_from(std::uint64_t task) const {
  if (task >= tasks_) return 0;
  const std::vector<int> x = first_vector(task);
  double from = 1;
  for (std::size_t i = 0; i < digits_.size(); ++i) {
    const Digit& digit = digits_[i];
    from = total_probability(digit, x[i] + 1, digit.radix()) + digit.probability(x[i]) * from;
  }
  return from;
}

TaskResult Bat::run_task(std::uint64_t task, Control& control) const {
  const VectorRange range = {problem_, graph_, digits_, first_vector(task), task_length_};
  TaskResult result;
  for (const auto [flow, probability] :
       block_ == 0 ? cover_by_vectors(range, control) : cover_by_blocks(range, block_, control)) {
    result.flows.push_back(flow);
    result.values.push_back(probability);
  }
  return result;
}

}  // namespace mfn
