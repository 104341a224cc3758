#include "reduce/terms.hpp"

#include <iterator>
#include <utility>

namespace mfn {

int Terms::add(Term term, double states) {
  states_.push_back(states);
  risks_.emplace_back();
  terms_.push_back(std::move(term));
  return static_cast<int>(terms_.size()) - 1;
}

int Terms::leaf(int component, double states, std::vector<int> risks) {
  const int term = add({Term::Op::kLeaf, component, {}, {}}, states);
  risks_[term] = std::move(risks);
  return term;
}

int Terms::absorb(int term, int risk) {
  risks_[term].erase(std::find(risks_[term].begin(), risks_[term].end(), risk));
  return min(term, risk);
}

int Terms::core(Graph graph, std::vector<Risk> risks) {
  std::vector<int> children;
  for (const Component& part : graph.parts) children.push_back(part.distribution);
  for (const Risk& risk : risks) children.push_back(risk.component);
  return add({Term::Op::kCore, -1, std::move(children), std::move(graph), std::move(risks)},
             most_states_of_sum_);
}

int Terms::join(Term::Op op, int a, int b) {
  if (a < 0) return b;
  std::vector<int> risks;
  std::set_union(risks_[a].begin(), risks_[a].end(), risks_[b].begin(), risks_[b].end(),
                 std::back_inserter(risks));
  const int term = join_children(op, a, b);
  risks_[term] = std::move(risks);
  return term;
}

int Terms::join_children(Term::Op op, int a, int b) {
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
      for (Risk& risk : term.risks) {
        risk.component = place[risk.component];
        for (int& hit : risk.hits) hit = place[hit];
      }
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
