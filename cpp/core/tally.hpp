// The sum of a job's first tasks, added in their order.
#pragma once

#include <cstdint>
#include <vector>

#include "core/job.hpp"
#include "core/sums.hpp"

namespace mfn {

struct Tally {
  int columns = 1;
  std::uint64_t done = 0;
  std::vector<Capacity> flows;  // rising
  std::vector<Sum> sums;        // a row of `columns` for each flow

  // `parts` is what parts() gave. The caller checks that the sizes fit.
  static Tally restored(int columns, std::uint64_t done, std::vector<Capacity> flows,
                        const std::vector<double>& parts) {
    Tally tally = {columns, done, std::move(flows), {}};
    for (std::size_t i = 0; i + 1 < parts.size(); i += 2)
      tally.sums.emplace_back(parts[i], parts[i + 1]);
    return tally;
  }

  // Two numbers for each sum, which are all that is needed to go on to the same bits.
  std::vector<double> parts() const {
    std::vector<double> all;
    for (const Sum& sum : sums) all.insert(all.end(), {sum.total(), sum.error()});
    return all;
  }

  void add(const TaskResult& result) {
    std::vector<Capacity> merged_flows;
    std::vector<Sum> merged_sums;
    std::size_t old = 0;
    const auto keep_old_row = [&] {
      merged_flows.push_back(flows[old]);
      merged_sums.insert(merged_sums.end(), &sums[old * columns], &sums[old * columns] + columns);
      ++old;
    };
    const double* term = result.values.data();
    for (const Capacity flow : result.flows) {
      while (old < flows.size() && flows[old] <= flow) keep_old_row();
      if (merged_flows.empty() || merged_flows.back() != flow) {
        merged_flows.push_back(flow);
        merged_sums.resize(merged_sums.size() + columns);
      }
      for (auto sum = merged_sums.end() - columns; sum != merged_sums.end(); ++sum) *sum += *term++;
    }
    while (old < flows.size()) keep_old_row();
    flows = std::move(merged_flows);
    sums = std::move(merged_sums);
    ++done;
  }

  std::vector<double> column(int index) const {
    std::vector<double> totals(flows.size());
    for (std::size_t row = 0; row < flows.size(); ++row) {
      totals[row] = sums[row * columns + index].value();
    }
    return totals;
  }
};

}  // namespace mfn
