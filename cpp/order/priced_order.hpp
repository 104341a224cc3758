// The order for a core with a pricing.
//
// Prices make one narrow order better than another, and than its own reverse. So each that the beam
// search offers is judged by its crossings, which cost little beside the sweep.
#pragma once

#include "order/order.hpp"

namespace mfn {

// As find_order. There is none if every one tried has too many crossings.
Order find_priced_order(const Problem& problem, double most_effort, Control& control);

}  // namespace mfn
