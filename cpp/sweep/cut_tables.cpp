#include "sweep/cut_tables.hpp"

#include <algorithm>

namespace mfn {

CutTables::CutTables(const Problem& problem, const std::vector<FrontierStep>& steps,
                     Control& control)
    : problem_(problem),
      steps_(steps),
      limited_(problem.nodes),
      is_terminal_(problem.terminal_flags(problem.nodes)),
      steps_at_(steps_by_node(problem, steps)),
      futures_(steps.size() + 1),
      booking_(control) {
  const int count = static_cast<int>(steps.size());
  for (const Component& component : problem.components) {
    if (component.kind == Kind::kNode) limited_[component.tail] = true;
  }
  if (!problem.terminals.empty()) {
    const auto is_arc = [](const Component& part) { return part.kind == Kind::kArc; };
    const auto is_sooner = [&](int a, int b) { return steps_at_[a][0] < steps_at_[b][0]; };
    side_sets_ = std::any_of(problem.components.begin(), problem.components.end(), is_arc) ? 4 : 2;
    if (side_sets_ == 2)
      held_terminal_ =
          *std::min_element(problem.terminals.begin(), problem.terminals.end(), is_sooner);
  }
  std::size_t all_cells = 0, most_clips = 0;
  for (const FrontierStep& step : steps) {
    const std::size_t cells = side_sets_ * count_cells(step, false);
    all_cells += cells;
    most_clips = std::max(most_clips, 2 * cells * step.nodes.size());
    if (cells > kMostCells) throw Stopped(Obstacle::kWidth);
  }
  booking_.raise_to(2 * all_cells * sizeof(Capacity) + 2 * most_clips * sizeof(Clip));

  std::vector<Capacity> at_end(side_sets_, problem.most_flow);
  at_end.back() = 0;
  futures_[count] = {at_end, at_end};
  Wiring wiring;
  Pacer pacer(control);
  for (int i = count - 1; i >= 0; --i) {
    wire(i, wiring);
    const Distribution& states = problem.states(steps[i].component);
    const Future& after = futures_[i + 1];
    Future& before = futures_[i];
    before.most.assign(i == 0 ? 1 : side_sets_ * count_cells(steps[i - 1], false),
                       problem.most_flow);
    before.least = before.most;
    const std::uint32_t* input = wiring.inputs.data();
    for (std::size_t cell = 0; cell < after.most.size(); ++cell) {
      for (std::size_t k = 0; k < wiring.fan; ++k, ++input) {
        if (*input / 2 == before.most.size()) continue;
        const Capacity cut = *input & 1;
        Capacity &least = before.least[*input / 2], &most = before.most[*input / 2];
        least = std::min(least, after.least[cell] + cut * states.front().capacity);
        most = std::min(most, after.most[cell] + cut * states.back().capacity);
      }
    }
    pacer.spend(16 * wiring.inputs.size());
  }
}

std::size_t CutTables::count_cells(const FrontierStep& step, bool with_leaving) const {
  std::size_t cells = 1;
  for (std::size_t at = 0; at < step.nodes.size() && cells <= 16 * kMostCells; ++at) {
    if (with_leaving || !step.leaves(at)) cells *= labels(step.nodes[at]);
  }
  return cells;
}

bool CutTables::is_cut(int component, Side tail, Side head) const {
  const Kind kind = problem_.components[component].kind;
  if (kind == Kind::kNode) return tail == kThrough;
  return (tail == kSourceSide && head == kSinkSide) ||
         (kind == Kind::kLink && head == kSourceSide && tail == kSinkSide);
}

// Counts through the labellings of all the step's nodes, the first node changing fastest.
void CutTables::wire(int step_number, Wiring& wiring) const {
  const FrontierStep& step = steps_[step_number];
  const int width = static_cast<int>(step.nodes.size());
  const std::size_t labellings = count_cells(step, true);
  wiring.fan = labellings / count_cells(step, false);
  wiring.inputs.resize(labellings);

  struct Dial {
    int label, labels;
    std::size_t input_stride, cell_stride;
  };
  std::vector<Dial> dials(width);
  std::size_t before = 1, staying = wiring.fan, leaving = 1;
  for (int at = 0; at < width; ++at) {
    std::size_t& stride = step.leaves(at) ? leaving : staying;
    dials[at] = {0, labels(step.nodes[at]), stride, at < step.width_before() ? before : 0};
    stride *= dials[at].labels;
    before *= dials[at].labels;
  }
  const auto side_at = [&](int at) {
    if (at < 0) return at == FrontierStep::kSource ? kSourceSide : kSinkSide;
    return side(step.nodes[at], dials[at].label);
  };
  for (std::size_t done = 0, input = 0, cell = 0; done < labellings; ++done) {
    wiring.inputs[input] =
        2 * cell + is_cut(step.component, side_at(step.tail), side_at(step.head));
    for (Dial& dial : dials) {
      input += dial.input_stride, cell += dial.cell_stride;
      if (++dial.label < dial.labels) break;
      dial.label = 0;
      input -= dial.labels * dial.input_stride, cell -= dial.labels * dial.cell_stride;
    }
  }
  if (side_sets_ > 1) require_terminals(step_number, wiring);
}

// Repeats the wiring for each set of sides. A terminal that joins now relieves the cell before.
void CutTables::require_terminals(int step_number, Wiring& wiring) const {
  constexpr int kSinkBit = 1, kSourceBit = 2, kNever = 4;
  const FrontierStep& step = steps_[step_number];
  const std::size_t labellings = wiring.inputs.size();
  const std::size_t before = step_number == 0 ? 1 : count_cells(steps_[step_number - 1], false);
  const std::size_t sets_before = step_number == 0 ? 1 : side_sets_;
  std::vector<std::uint8_t> given(labellings);
  std::size_t staying = wiring.fan, leaving = 1;
  for (int at = 0; at < static_cast<int>(step.nodes.size()); ++at) {
    const int node = step.nodes[at];
    std::size_t& stride = step.leaves(at) ? leaving : staying;
    const int on_sink_side = node == held_terminal_ ? kNever : kSinkBit;
    for (std::size_t i = 0; i < labellings && at >= step.width_before() && is_terminal_[node]; ++i)
      given[i] |= i / stride % 2 ? on_sink_side : kSourceBit;
    stride *= labels(node);
  }
  wiring.inputs.resize(side_sets_ * labellings);
  for (int sides = side_sets_ - 1; sides >= 0; --sides) {
    for (std::size_t i = 0; i < labellings; ++i) {
      const std::size_t wanted = sides & ~given[i];
      const bool can_be = !(given[i] & kNever) && wanted < sets_before;
      wiring.inputs[sides * labellings + i] =
          can_be ? wiring.inputs[i] + 2 * wanted * before : 2 * sets_before * before;
    }
  }
}

// Whether moving one end of a component from one side to another can bring it into the cut.
bool CutTables::may_become_cut(int component, int node, Side from, Side to, Side other_end) const {
  if (other_end == kAnySide) {
    return may_become_cut(component, node, from, to, kSourceSide) ||
           may_become_cut(component, node, from, to, kSinkSide);
  }
  const auto cut_at = [&](Side own) {
    return problem_.components[component].tail == node ? is_cut(component, own, other_end)
                                                       : is_cut(component, other_end, own);
  };
  return cut_at(to) && !cut_at(from);
}

// Moves toward the sink side come first and moves back second, so one pass follows any chain of
// the first kind and then of the second.
void CutTables::find_clips(int step, std::vector<Clip>& clips) const {
  const std::vector<int> frontier = steps_[step].nodes_after();
  clips.clear();
  for (const bool toward_sink : {true, false}) {
    for (std::size_t at = 0; at < frontier.size(); ++at) {
      for (int high = 1; high < labels(frontier[at]); ++high) {
        for (int low = 0; low < high; ++low) {
          add_clips(step, frontier, at, toward_sink ? low : high, toward_sink ? high : low, clips);
        }
      }
    }
  }
}

// Adds a clip for each labelling that has the label `from` at this position, by the one with `to`.
void CutTables::add_clips(int step, const std::vector<int>& frontier, std::size_t position,
                          int from, int to, std::vector<Clip>& clips) const {
  const int node = frontier[position];
  const auto stride_of = [&](std::size_t at) {
    std::size_t stride = 1;
    for (std::size_t i = 0; i < at; ++i) stride *= labels(frontier[i]);
    return stride;
  };
  const Future& future = futures_[step + 1];
  const std::size_t cells = future.most.size();

  // The margin is at most what the node's components to come can add to a cut by the move.
  std::vector<Capacity> margins(cells);
  Capacity everywhere = 0;
  const std::vector<int>& touching = steps_at_[node];
  for (auto later = touching.rbegin(); later != touching.rend() && *later > step; ++later) {
    const int component = steps_[*later].component;
    const int other =
        problem_.components[component].tail + problem_.components[component].head - node;
    const auto added = [&](Side other_end) {
      const bool may = may_become_cut(component, node, side(node, from), side(node, to), other_end);
      return may ? problem_.states(component).back().capacity : 0;
    };
    const std::size_t at = std::find(frontier.begin(), frontier.end(), other) - frontier.begin();
    if (other == node || at == frontier.size()) {
      everywhere += added(other == problem_.source ? kSourceSide
                          : other == problem_.sink ? kSinkSide
                                                   : kAnySide);
      if (everywhere >= problem_.most_flow) break;
      continue;
    }
    const std::size_t stride = stride_of(at);
    for (int label = 0; label < labels(other); ++label) {
      const Capacity more = added(side(other, label));
      for (std::size_t start = label * stride; more && start < cells;
           start += stride * labels(other)) {
        for (std::size_t i = start; i < start + stride; ++i) {
          margins[i] = std::min(margins[i] + more, problem_.most_flow);
        }
      }
    }
  }

  const std::size_t stride = stride_of(position);
  for (std::size_t start = 0; start < cells; start += stride * labels(node)) {
    for (std::size_t i = start; i < start + stride; ++i) {
      const auto cell = static_cast<std::uint32_t>(i + from * stride);
      const auto moved = static_cast<std::uint32_t>(i + to * stride);
      // At future.most or beyond, the ceiling that the model puts on each table does the same.
      const Capacity margin = margins[i] + everywhere;
      if (margin < future.most[moved]) clips.push_back({cell, moved, margin});
    }
  }
}

}  // namespace mfn
