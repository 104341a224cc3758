// Runs scenarios through a record, several at once in the lanes of vector instructions.
//
// A lane never sees its neighbours, and every sum is made in the record's order. So a scenario's
// bits depend neither on the threads nor on the number of lanes. Nothing is subtracted.
#pragma once

#include <cstdint>
#include <vector>

#include "study/record.hpp"
#include "study/scenarios.hpp"

namespace mfn::study {

// Where the answers go: a row for each scenario.
struct Answers {
  std::size_t width = 0;
  std::vector<std::uint32_t> columns;  // for each flow of the record's last result
  double* masses = nullptr;            // all 0 to begin with
  std::uint8_t* done = nullptr;
};

// Throws Stopped when the control says so, with the scenarios that were finished marked as done.
void replay(const Record& record, const Problem& problem, const Scenarios& scenarios,
            const Answers& answers, Control& control);

}  // namespace mfn::study
