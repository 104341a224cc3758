// F under a budget or a deadline alone, from the cheapest flow.
//
// Let C(v) be the least price of a flow of v. A budget B allows the greatest v with C(v) <= B.
// By Ford and Fulkerson's repeated flows, a deadline T delivers the greatest T v - C(v), with lead
// times for prices.
//
// A routing keeps a flow that is the cheapest of its size, and the potentials that prove it. What
// no longer fits an arc is sent round it by the cheapest way, or else taken back. Then the flow
// grows or shrinks along cheapest paths, until it just meets the greatest level that it can. So the
// cost follows the damage, and the loads are no more than that level needs.
#pragma once

#include "limits/judge.hpp"
#include "limits/terms.hpp"

namespace mfn {

// For terms that are `is_by_cheapest_flow`, with one judge for each of `ends`, which stand in for
// the commodity's. The problem and the terms must outlive them.
std::vector<std::unique_ptr<Judge>> make_cheapest_flows(const Problem& problem, const Terms& terms,
                                                        const std::vector<Ends>& ends);

}  // namespace mfn
