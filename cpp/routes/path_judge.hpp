// F for one commodity on one path or two, which needs no solver and learns nothing.
#pragma once

#include "limits/judge.hpp"
#include "limits/terms.hpp"

namespace mfn {

// How many paths a search for them needs to tell F at the problem's levels; or 0 if it can't.
// Even where any number may be used, one will do if no split could help.
int paths_that_decide(const Problem& problem, const Terms& terms);

// Where that isn't 0, with one judge for each of `ends`, which stand in for the commodity's. The
// problem and the terms must outlive them. May throw Stopped.
std::vector<std::unique_ptr<Judge>> make_path_judges(const Problem& problem, const Terms& terms,
                                                     const std::vector<Ends>& ends,
                                                     const Control& control);

}  // namespace mfn
