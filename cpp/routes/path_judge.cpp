#include "routes/path_judge.hpp"

#include "routes/efforts.hpp"
#include "routes/few_paths.hpp"

namespace mfn {
namespace {

bool has_state_below(const Problem& problem, int component, Capacity enough) {
  const Distribution& states = problem.states(component);
  return std::any_of(states.begin(), states.end(), [&](const State& state) {
    return state.capacity > 0 && state.capacity < enough;
  });
}

// Whether `holds` for some component from the first on, other than the risks, which are on no edge.
template <class Holds>
bool any_on_paths(const Problem& problem, int first, Holds holds) {
  std::vector<bool> is_on_edge(problem.nodes);
  for (const Component& part : problem.components) {
    if (part.kind != Kind::kNode) is_on_edge[part.tail] = is_on_edge[part.head] = true;
  }
  for (int i = first; i < problem.size(); ++i) {
    if (is_on_edge[problem.components[i].tail] && holds(i)) return true;
  }
  return false;
}

class PathJudge final : public Judge {
 public:
  PathJudge(const Problem& problem, std::shared_ptr<const RouteMap> map, Ends ends, int paths)
      : problem_(problem),
        map_(std::move(map)),
        cargo_(cargoes_of(map_->terms)[0]),
        paths_(*map_, paths) {
    cargo_.ends = ends;
  }

  std::unique_ptr<Judge> copy() const override { return std::make_unique<PathJudge>(*this); }
  std::uint64_t work() const override { return work_ + paths_.work(); }

  void revise(const std::vector<Capacity>& capacities, Routing& routing,
              const Control& control) override {
    means_.reset(map_->terms, capacities);
    set_efforts(routing, capacities.size(), efforts_);
    work_ += capacities.size();
    const auto find = [&](Capacity least, Capacity most) {
      return paths_.find(cargo_, means_, efforts_, cargo_.need(least), cargo_.need(most), control);
    };
    // A search for one level is the quickest, and may choose among all the paths that meet it.
    Capacity& level = routing.value;
    level = problem_.counted(std::min(level, map_->terms.ceiling));
    if (level == problem_.least_flow) return;
    if (find(level, level) == 0) {
      const Capacity least = problem_.level_above(problem_.least_flow);
      level = problem_.counted(least < level ? find(least, level) : 0);
      if (level == problem_.least_flow) return;
      find(level, level);
    }
    set_loads(cargo_.need(level), routing.loads);
  }

 private:
  void set_loads(Capacity grains, std::vector<Capacity>& loads) const {
    loads.assign(means_.room.size(), 0);
    Wide missing = cargo_.volume_for(grains);
    for (const auto& [route, leg] : paths_.chosen()) {
      Wide volume = std::min(missing, leg.volume);
      missing -= volume;
      if (map_->terms.whole) {
        const Capacity own = std::min(grains, cargo_.delivery(leg.volume));
        volume = cargo_.volume_for(own), grains -= own;
      }
      // All that two paths share is unlimited, and any load stands for that.
      const Capacity load = Cargo::load(volume, map_->gain(route.span));
      for (const int component : route.components)
        loads[component] = std::max(loads[component], load);
    }
  }

  const Problem& problem_;
  const std::shared_ptr<const RouteMap> map_;
  Cargo cargo_;
  FewPaths paths_;
  Means means_;
  std::vector<double> efforts_;
  std::uint64_t work_ = 0;
};

}  // namespace

int paths_that_decide(const Problem& problem, const Terms& terms) {
  if (terms.commodities.size() > 1) return 0;
  const Cargo cargo = cargoes_of(terms)[0];
  const Capacity need = cargo.need(problem.most_flow);
  if (terms.paths == 1 || need <= terms.whole) return 1;
  const auto has_limit_below = [&](int first, Capacity enough) {
    return any_on_paths(problem, first, [&](int i) { return has_state_below(problem, i, enough); });
  };
  if (!terms.quotas.empty()) return 0;
  const Capacity most_load = Cargo::load(cargo.volume_for(need), 1);
  if (!has_limit_below(0, most_load)) return 1;
  return terms.paths == 2 && !has_limit_below(terms.edges, kUnlimited) ? 2 : 0;
}

std::vector<std::unique_ptr<Judge>> make_path_judges(const Problem& problem, const Terms& terms,
                                                     const std::vector<Ends>& ends,
                                                     const Control& control) {
  const auto map = std::make_shared<const RouteMap>(problem, terms, control);
  const int paths = paths_that_decide(problem, terms);
  std::vector<std::unique_ptr<Judge>> judges;
  for (const Ends pair : ends)
    judges.push_back(std::make_unique<PathJudge>(problem, map, pair, paths));
  return judges;
}

}  // namespace mfn
