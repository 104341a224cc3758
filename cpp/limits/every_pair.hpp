// F for terminals under limits: the least over all their pairs, each with the limits to itself.
#pragma once

#include <algorithm>

#include "limits/judge.hpp"
#include "limits/terms.hpp"

namespace mfn {

// Each pair once, or both ways if direction matters.
inline std::vector<Ends> pairs_of_terminals(const Problem& problem) {
  const bool is_directed =
      std::any_of(problem.components.begin(), problem.components.end(),
                  [](const Component& part) { return part.kind == Kind::kArc; });
  std::vector<Ends> pairs;
  for (const int source : problem.terminals) {
    for (const int sink : problem.terminals) {
      if (source < sink || (is_directed && source > sink)) pairs.push_back({source, sink});
    }
  }
  return pairs;
}

class EveryPair final : public Judge {
 public:
  EveryPair(const Problem& problem, std::vector<std::unique_ptr<Judge>> judges)
      : problem_(problem), judges_(std::move(judges)) {}

  std::unique_ptr<Judge> copy() const override {
    std::vector<std::unique_ptr<Judge>> copies;
    for (const auto& judge : judges_) copies.push_back(judge->copy());
    return std::make_unique<EveryPair>(problem_, std::move(copies));
  }

  void revise(const std::vector<Capacity>& capacities, Routing& routing,
              const Control& control) override {
    routing.parts.resize(judges_.size());
    routing.loads.assign(capacities.size(), 0);
    for (std::size_t pair = 0; pair < judges_.size(); ++pair) {
      Routing& part = routing.parts[pair];
      if (part.loads.empty()) part.value = routing.value;
      if (part.loads.empty() || !std::equal(part.loads.begin(), part.loads.end(),
                                            capacities.begin(), std::less_equal<>()))
        judges_[pair]->revise(capacities, part, control);
      routing.value = std::min(routing.value, part.value);
      if (routing.value == problem_.least_flow) return;
      for (std::size_t i = 0; i < capacities.size(); ++i)
        routing.loads[i] = std::max(routing.loads[i], part.loads[i]);
      work_ += capacities.size();
    }
  }

  std::uint64_t work() const override {
    std::uint64_t total = work_;
    for (const auto& judge : judges_) total += judge->work();
    return total;
  }

 private:
  const Problem& problem_;
  std::vector<std::unique_ptr<Judge>> judges_;
  std::uint64_t work_ = 0;
};

}  // namespace mfn
