// F where it is a linear or integer program: by cheap tests if they can, and else by the solver.
//
// It asks of one level after another whether it is met, from the parent's down. Every answer is
// certain, so which test gives it changes the loads but never the value.
#pragma once

#include "limits/judge.hpp"
#include "routes/solver.hpp"

namespace mfn {

// With one commodity there is a judge for each of `ends`, which stand in for its own. With more,
// `ends` are those of the first. The problem and the terms must outlive them. May throw Stopped.
std::vector<std::unique_ptr<Judge>> make_program_judges(const Problem& problem, const Terms& terms,
                                                        const std::vector<Ends>& ends,
                                                        const std::shared_ptr<Solver>& solver,
                                                        const Control& control);

}  // namespace mfn
