#include "reduce/terms.hpp"

#include <utility>

namespace mfn {

int Terms::add(Term term, double states) {
  states_.push_back(states);
  terms_.push_back(std::move(term));
  return static_cast<int>(terms_.size()) - 1;
}

int Terms::core(Graph graph) {
  std::vector<int> children;
  for (const Component& part : graph.parts) children.push_back(part.distribution);
  return add({Term::Op::kCore, -1, std::move(children), std::move(graph)}, most_states_of_sum_);
}

int Terms::join(Term::Op op, int a, int b) {
  if (a < 0) return b;
  const double states =
      op == Term::Op::kMin ? states_[a] + states_[b] - 1 : states_[a] * states_[b];
  const auto length = [&](int term) {
    return terms_[term].op == op ? terms_[term].children.size() : 0;
  };
  if (length(a) < length(b)) std::swap(a, b);
  if (length(a) == 0) return add({op, -1, {a, b}, {}}, states);
  states_[a] = states;
  std::vector<int>& children = terms_[a].children;
  if (length(b) == 0) {
    children.push_back(b);
  } else {
    const std::vector<int> more = std::move(terms_[b].children);
    children.insert(children.end(), more.begin(), more.end());
  }
  return a;
}

Plan Terms::finish(int root) {
  // Parents before children, without recursion: terms may nest a million deep.
  std::vector<int> used = {root};
  for (std::size_t i = 0; i < used.size(); ++i) {
    for (const int child : terms_[used[i]].children) used.push_back(child);
  }
  Plan plan;
  std::vector<int> place(terms_.size());
  for (auto id = used.rbegin(); id != used.rend(); ++id) {
    Term term = std::move(terms_[*id]);
    std::vector<int>& children = term.children;
    for (int& child : children) child = place[child];
    if (term.op == Term::Op::kCore) {
      for (Component& part : term.core.parts) part.distribution = place[part.distribution];
    } else if (children.size() > 2) {
      std::size_t next = 0;
      for (; children.size() - next > 2; next += 2) {
        plan.push_back({term.op, -1, {children[next], children[next + 1]}, {}});
        children.push_back(static_cast<int>(plan.size()) - 1);
      }
      children = {children[next], children[next + 1]};
    }
    place[*id] = static_cast<int>(plan.size());
    plan.push_back(std::move(term));
  }
  return plan;
}

}  // namespace mfn
