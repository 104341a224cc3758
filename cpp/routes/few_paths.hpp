// The most that one path delivers, or two that share no edge, in exact integers.
//
// One path takes one label search. For two, the path of greater volume is grown step by step, for
// as long as its best completion and the best path beside it so far could beat what is known.
//
// A pair shares the budget. It is taken to share nothing else, and to heed no quota, so where
// limited nodes or quotas can bind the result is only a bound from above.
#pragma once

#include <optional>

#include "routes/cargo.hpp"
#include "routes/label_search.hpp"

namespace mfn {

// What is there for paths to use.
struct Means {
  std::vector<Capacity> room;    // by component
  std::vector<Capacity> quotas;  // by component, or empty
  std::optional<Wide> budget;

  void reset(const Terms& terms, const std::vector<Capacity>& capacities) {
    room = capacities, budget = terms.budget;
    if (!terms.quotas.empty()) quotas.assign(room.size(), Cargo::kEndless);
    for (const auto& [component, amount] : terms.quotas) quotas[component] = amount;
  }
};

class FewPaths {
 public:
  struct Leg {
    Wide volume = 0;
    Price cost = 0;
  };
  struct Choice {
    Route route;
    Leg leg;
  };

  FewPaths(const RouteMap& map, int paths) : map_(map), paths_(paths), search_(map) {}

  // In grains up to `most`, or 0 if that is less than `least`. Where there is a choice it prefers
  // the components with low `efforts`. May throw Stopped.
  Capacity find(const Cargo& cargo, const Means& means, const std::vector<double>& efforts,
                Capacity least, Capacity most, const Control& control);

  // What the last search found, in the order in which to fill them.
  const std::vector<Choice>& chosen() const { return chosen_; }

  std::uint64_t work() const { return search_.work(); }

 private:
  struct Tally {
    Capacity width = kUnlimited;
    Capacity quota = Cargo::kEndless;
    double effort = 0;
  };
  using Rank = std::pair<Wide, double>;  // minus the worth, and then the effort
  using Search = LabelSearch<Tally, Rank>;
  template <class Worth>
  struct Aim;

  Capacity delivery(Leg first, Leg second) const;
  Choice choice_at(const Search::Label* label) const;
  const Search::Label* find_greatest(const Search::Label& start);
  const Search::Label* find_beside(Leg first);
  void try_beside(const Choice& first);
  void set_taken(const Route& route, bool is_taken);
  void find_pair();
  void grow(const Search::Label& end, Route& route);

  const RouteMap& map_;
  const int paths_;
  Search search_;
  std::vector<Choice> chosen_;

  const Cargo* cargo_ = nullptr;
  const Means* means_ = nullptr;
  const std::vector<double>* efforts_ = nullptr;
  const Control* control_ = nullptr;
  Capacity best_ = 0, least_ = 0, most_ = 0;  // `least_` rises past the best so far
  Wide lesser_volume_ = 0;                    // no pair's lesser path has more
  std::vector<char> is_taken_;                // by component: the first path's edges
  std::vector<char> is_passed_;               // by node: the first path's
};

}  // namespace mfn
