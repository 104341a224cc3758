#include "pairs/pairs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "pairs/crossings.hpp"
#include "pairs/sampling.hpp"
#include "sample/intervals.hpp"

namespace mfn::pairs {
namespace {

constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();
constexpr double kLeastWidthToSample = 1e-6;  // samples would do no better

// A flow that passes all the finite capacities together is infinite, and so meets any demand.
Capacity equivalent_level(const Problem& network, Capacity level) {
  Capacity total = 0;
  for (int i = 0; i < network.size(); ++i) {
    Capacity most = 0;
    for (const State& state : network.states(i)) {
      if (state.capacity < kUnlimited) most = state.capacity;
    }
    total += most;
  }
  return std::min(level, total + 1);
}

// Multiplies the crossings out along the tree of blocks.
class Routes {
 public:
  Routes(const Problem& network, Capacity level, const std::vector<Block>& blocks,
         const Crossings& crossings)
      : blocks_(blocks),
        crossings_(crossings),
        limits_(node_chances(network, level)),
        entries_(network.nodes),
        reached_(network.nodes) {
    for (int block = 0; block < static_cast<int>(blocks.size()); ++block) {
      for (int port = 0; port < blocks[block].port_count(); ++port)
        entries_[blocks[block].ports[port]].push_back({block, port});
    }
  }

  // By node, for the sinks. It holds until the next call.
  const std::vector<Bounds>& from(int source, const std::vector<int>& sinks) {
    for (const int sink : sinks) reached_[sink] = Bounds::exactly({0, 1});
    reached_[source] = Bounds::exactly(limits_[source]);
    for (std::vector<std::pair<int, int>> stack = {{source, -1}}; !stack.empty();) {
      const auto [node, came_through] = stack.back();
      stack.pop_back();
      for (const auto [block, entry] : entries_[node]) {
        const std::vector<int>& ports = blocks_[block].ports;
        for (std::size_t exit = 0; exit < ports.size() && block != came_through; ++exit) {
          const int next = ports[exit];
          if (next == node) continue;
          const Bounds& across = crossings_.by_block[block][entry * ports.size() + exit];
          reached_[next] =
              in_series(in_series(reached_[node], across), Bounds::exactly(limits_[next]));
          stack.emplace_back(next, block);
        }
      }
    }
    return reached_;
  }

 private:
  struct Entry {
    int block;
    int port;
  };

  const std::vector<Block>& blocks_;
  const Crossings& crossings_;
  const std::vector<Chances> limits_;
  std::vector<std::vector<Entry>> entries_;  // by node
  std::vector<Bounds> reached_;
};

template <class Visit>
void for_each_sink(const Query& query, std::size_t source, const Visit& visit) {
  for (std::size_t sink = query.both_ways ? 0 : source + 1; sink < query.terminals.size(); ++sink) {
    if (sink != source) visit(sink);
  }
}

Row row_of(const Bounds& bounds) {
  const Chances worst = normalized(bounds.worst), best = normalized(bounds.best);
  const Chances value = bounds.exact ? worst : Chances{kUnknown, kUnknown};
  return {value.met,
          value.missed,
          std::min(worst.met, best.met),
          std::max(worst.met, best.met),
          std::min(best.missed, worst.missed),
          std::max(best.missed, worst.missed),
          kUnknown,
          kUnknown,
          kUnknown,
          kUnknown};
}

void fill_in_bounds(Table& table, const Problem& network, const Query& query, Capacity level,
                    Control& control) {
  const std::vector<Block> blocks = find_blocks(network, query.terminals);
  std::size_t ways = 0;
  for (const Block& block : blocks) ways += block.ports.size() * block.ports.size();
  const Booking booking(control, ways * (sizeof(Bounds) + sizeof(Chances)));
  const Crossings crossings = solve_crossings(blocks, level, control);
  table.obstacle = crossings.obstacle;
  Routes routes(network, level, blocks, crossings);
  for (std::size_t source = 0; source < query.terminals.size(); ++source) {
    const std::vector<Bounds>& reached = routes.from(query.terminals[source], query.terminals);
    for_each_sink(query, source, [&](std::size_t sink) {
      table.rows.push_back(row_of(reached[query.terminals[sink]]));
      table.bounded += !reached[query.terminals[sink]].exact;
    });
  }
}

// An estimate is given where it says more than the bounds do, and is held within them.
bool add_estimate(Row& row, double successes, double samples, double z) {
  if (!std::isnan(row.met)) return false;
  const Interval missed = binomial_interval(samples - successes, samples, z);
  const Interval met = binomial_interval(successes, samples, z);
  const bool agrees = missed.low < row.missed_upper && missed.high > row.missed_lower;
  if (!agrees || missed.high - missed.low >= row.missed_upper - row.missed_lower) return false;
  const auto held = [](double value, double lower, double upper) {
    return std::clamp(value, lower, upper);
  };
  row.met = held(met.value, row.met_lower, row.met_upper);
  row.met_low = held(met.low, row.met_lower, row.met_upper);
  row.met_high = held(met.high, row.met_lower, row.met_upper);
  row.missed = held(missed.value, row.missed_lower, row.missed_upper);
  row.missed_low = held(missed.low, row.missed_lower, row.missed_upper);
  row.missed_high = held(missed.high, row.missed_lower, row.missed_upper);
  return true;
}

void add_estimates(Table& table, const Problem& network, const Query& query, Capacity level,
                   Control& control) {
  const auto is_wide = [](const Row& row) {
    return row.missed_upper - row.missed_lower > kLeastWidthToSample;
  };
  if (std::none_of(table.rows.begin(), table.rows.end(), is_wide)) return;
  const Successes found =
      sample_pairs(network, query.terminals, level, query.seed, query.most_samples, control);
  if (found.samples == 0) return;
  auto row = table.rows.begin();
  for (std::size_t source = 0; source < query.terminals.size(); ++source) {
    for_each_sink(query, source, [&](std::size_t sink) {
      const double successes = found.by_pair[source * query.terminals.size() + sink];
      table.estimated += add_estimate(*row++, successes, found.samples, query.z);
    });
  }
  table.bounded -= table.estimated;
  table.samples = table.estimated > 0 ? found.samples : 0;
}

}  // namespace

Table solve_pairs(const Problem& network, const Query& query, Control& control) {
  const std::size_t terminals = query.terminals.size();
  const std::size_t pairs = terminals * (terminals - 1) / (query.both_ways ? 1 : 2);
  const Booking booking(control, 2 * pairs * sizeof(Row));  // the caller makes a copy
  Table table;
  if (query.level == 0) {
    table.rows.assign(pairs, row_of(Bounds::exactly({1, 0})));
    return table;
  }
  table.rows.reserve(pairs);
  const Capacity level = equivalent_level(network, query.level);
  fill_in_bounds(table, network, query, level, control);
  add_estimates(table, network, query, level, control);
  return table;
}

}  // namespace mfn::pairs
