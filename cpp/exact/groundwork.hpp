// What one sweep of a problem leaves for the next: its reduction, and the orders of its cores.
#pragma once

#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "order/order.hpp"
#include "reduce/plan.hpp"

namespace mfn {

// Serves one problem at one level. Work that was stopped isn't kept.
class Groundwork {
 public:
  const Plan& plan(const Problem& problem, Capacity top, Control& control);

  // The order of the core that stands for this term of the plan.
  const Order& order(int term, const Problem& core, Control& control);

  // How many reductions and order searches were made.
  int searches() const { return searches_; }

 private:
  // Where a core's parts are known only by bounds, it differs from one sweep to the next.
  using Shape = std::vector<Capacity>;

  std::unique_ptr<const Plan> plan_;
  Capacity top_ = 0;
  std::map<std::pair<int, Shape>, Order> orders_;
  int searches_ = 0;
};

}  // namespace mfn
