#include "planar/dual.hpp"

#include <algorithm>

#include "planar/embedding.hpp"

namespace mfn {

std::optional<Problem> find_dual(const Problem& problem) {
  if (!problem.terminals.empty()) return std::nullopt;
  std::vector<std::pair<int, int>> edges;
  for (const Component& component : problem.components) {
    const bool never_used_backward =
        component.tail == problem.source || component.head == problem.sink;
    if (component.kind != Kind::kLink && !never_used_backward) return std::nullopt;
    edges.emplace_back(component.tail, component.head);
  }
  edges.emplace_back(problem.sink, problem.source);  // which splits the outside in two
  const std::vector<int> faces = find_faces(problem.nodes, edges);
  if (faces.empty()) return std::nullopt;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (faces[2 * i] == faces[2 * i + 1]) return std::nullopt;
  }

  Problem dual = problem;
  dual.nodes = 1 + *std::max_element(faces.begin(), faces.end());
  dual.source = faces[2 * problem.size()];
  dual.sink = faces[2 * problem.size() + 1];
  for (int i = 0; i < problem.size(); ++i) {
    dual.components[i] = {Kind::kLink, faces[2 * i], faces[2 * i + 1],
                          problem.components[i].distribution};
  }
  return dual;
}

}  // namespace mfn
