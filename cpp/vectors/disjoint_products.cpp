#include "vectors/disjoint_products.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "core/hash.hpp"

namespace mfn {
namespace {

class Diagram {
 public:
  static constexpr int kNever = 0;
  static constexpr int kAlways = 1;

  Diagram(const Problem& problem, const std::vector<int>& components,
          const std::vector<int>& vectors, Control& control)
      : problem_(problem),
        components_(components),
        vectors_(vectors),
        length_(components.size()),
        booking_(control),
        pacer_(control) {
    nodes_ = {{length_, 0, {0, 1}}, {length_, 0, {1, 0}}};
  }

  // The union of some vectors that agree before position `depth`.
  int build(std::size_t* first, std::size_t* last, std::size_t depth) {
    if (first == last) return kNever;
    if (depth == length_) return kAlways;
    const auto state_of = [&](std::size_t vector) { return vectors_[vector * length_ + depth]; };
    std::sort(first, last, [&](std::size_t a, std::size_t b) { return state_of(a) < state_of(b); });
    pacer_.spend(20 * (last - first));
    std::vector<int> children(radix(depth));
    int met = kNever;
    for (int state = 0; state < radix(depth); ++state) {
      std::size_t* const start = first;
      while (first != last && state_of(*first) == state) ++first;
      children[state] = met = either(met, build(start, first, depth + 1));
    }
    return node(depth, children);
  }

  Chances chances(int node) const { return nodes_[node].chances; }

 private:
  static constexpr std::size_t kBytesPerEntry = 64;

  struct Node {
    std::size_t depth;
    std::size_t first_child;
    Chances chances;
  };

  int radix(std::size_t depth) const {
    return static_cast<int>(problem_.states(components_[depth]).size());
  }

  int child(int parent, std::size_t depth, int state) const {
    return nodes_[parent].depth == depth ? children_[nodes_[parent].first_child + state] : parent;
  }

  int either(int a, int b) {
    if (a > b) std::swap(a, b);
    if (a == kNever || a == b) return b;
    if (a == kAlways) return a;
    const std::uint64_t key = std::uint64_t{1} * a << 32 | b;
    if (const auto known = unions_.find(key); known != unions_.end()) return known->second;
    const std::size_t depth = std::min(nodes_[a].depth, nodes_[b].depth);
    std::vector<int> children(radix(depth));
    for (int state = 0; state < radix(depth); ++state)
      children[state] = either(child(a, depth, state), child(b, depth, state));
    return unions_[key] = node(depth, children);
  }

  int node(std::size_t depth, const std::vector<int>& children) {
    pacer_.spend(200 + 20 * children.size());
    booking_.raise_to(kBytesPerEntry * (unions_.size() + 2 * nodes_.size()) +
                      3 * sizeof(int) * children_.size());
    if (children.front() == children.back())
      return children.front();  // they rise, so all are equal
    const std::uint64_t hash =
        hash_step(depth, hash_bytes(children.data(), children.size() * sizeof(int)));
    for (auto [same, end] = by_hash_.equal_range(hash); same != end; ++same) {
      const Node& known = nodes_[same->second];
      if (known.depth == depth &&
          std::equal(children.begin(), children.end(), &children_[known.first_child]))
        return same->second;
    }
    Chances total;
    const Distribution& states = problem_.states(components_[depth]);
    for (std::size_t state = 0; state < states.size(); ++state)
      total.add(states[state].probability, chances(children[state]));
    nodes_.push_back({depth, children_.size(), total});
    children_.insert(children_.end(), children.begin(), children.end());
    return by_hash_.emplace(hash, nodes_.size() - 1)->second;
  }

  const Problem& problem_;
  const std::vector<int>& components_;
  const std::vector<int>& vectors_;
  const std::size_t length_;
  Booking booking_;
  Pacer pacer_;
  std::vector<Node> nodes_;
  std::vector<int> children_;
  std::unordered_multimap<std::uint64_t, int> by_hash_;
  std::unordered_map<std::uint64_t, int> unions_;
};

}  // namespace

Chances union_probability(const Problem& problem, const std::vector<int>& components,
                          const std::vector<int>& vectors, Control& control) {
  std::vector<std::size_t> order(vectors.size() / components.size());
  std::iota(order.begin(), order.end(), 0);
  Diagram diagram(problem, components, vectors, control);
  return diagram.chances(diagram.build(order.data(), order.data() + order.size(), 0));
}

}  // namespace mfn
