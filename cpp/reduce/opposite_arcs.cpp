#include "reduce/opposite_arcs.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace mfn {

Problem with_opposite_arcs_merged(Problem problem) {
  const auto is_inner_arc = [&](const Component& part) {
    return part.kind == Kind::kArc && part.tail != problem.source && part.head != problem.sink;
  };
  std::vector<Component>& parts = problem.components;
  if (!problem.terminals.empty() || !problem.risks.empty() ||
      std::none_of(parts.begin(), parts.end(), is_inner_arc))
    return problem;
  const std::vector<int> numbers = problem.number_distributions();
  std::multimap<std::tuple<int, int, int>, int> unpaired;
  int kept = 0;
  for (int i = 0; i < problem.size(); ++i) {
    const Component part = parts[i];
    if (part.kind == Kind::kArc) {
      const auto opposite = unpaired.find({part.head, part.tail, numbers[i]});
      if (opposite != unpaired.end()) {
        parts[opposite->second].kind = Kind::kLink;
        unpaired.erase(opposite);
        continue;
      }
      unpaired.insert({{part.tail, part.head, numbers[i]}, kept});
    }
    parts[kept++] = part;
  }
  parts.resize(kept);
  return problem;
}

}  // namespace mfn
