#include "flow/least_flow.hpp"

#include <algorithm>

namespace mfn {

LeastFlow::Shape LeastFlow::shape_of(const Problem& problem) {
  Shape shape = {problem, FlowGraph(problem), {}, {}, true, true};
  const std::vector<bool> is_terminal = problem.terminal_flags(shape.graph.nodes());
  std::vector<bool> has_edge = is_terminal;
  for (const Component& part : problem.components) {
    if (part.kind != Kind::kNode) has_edge[part.tail] = has_edge[part.head] = true;
  }
  for (int i = 0; i < problem.size(); ++i) {
    const Component& part = problem.components[i];
    if (problem.states(i).size() > 1) shape.random.push_back(i);
    if (part.kind == Kind::kNode && !has_edge[part.tail]) continue;  // such as a risk's
    shape.is_symmetric &= part.kind == Kind::kLink;
    shape.is_all_terminals &=
        part.kind != Kind::kNode && is_terminal[part.tail] && is_terminal[part.head];
  }
  std::vector<bool> seen(shape.graph.nodes());
  for (const int start : problem.terminals) {
    std::vector<int> queue;
    if (!seen[start]) seen[start] = true, queue.push_back(start);
    for (std::size_t i = 0; i < queue.size(); ++i) {
      if (is_terminal[queue[i]]) shape.terminals.push_back(queue[i]);
      for (const auto [arc, head] : shape.graph.steps(queue[i])) {
        if (!seen[head]) seen[head] = true, queue.push_back(head);
      }
    }
  }
  return shape;
}

LeastFlow::LeastFlow(const Problem& problem, std::vector<Capacity> capacities, Capacity top)
    : shape_(std::make_shared<Shape>(shape_of(problem))),
      capacities_(std::move(capacities)),
      weakest_(shape_->terminals[0], shape_->terminals[1]),
      room_(shape_->graph.arcs()),
      is_source_(shape_->graph.nodes()),
      queue_(shape_->graph.nodes()),
      via_(shape_->graph.nodes(), -1) {
  for (int i = 0; i < problem.size(); ++i)
    state_.push_back(static_cast<int>(problem.states(i).size()) - 1);
  shape_->graph.load(capacities_, room_.data());
  value_ = least_flow(top);
}

Capacity LeastFlow::full_room(int arc) const {
  const int driver = shape_->graph.driver(arc);
  return driver < 0 ? 0 : capacities_[driver];
}

void LeastFlow::set_state(int component, int state) {
  state_[component] = state;
  capacities_[component] = shape_->problem.states(component)[state].capacity;
  for (const int arc : shape_->graph.driven(component)) room_[arc] = capacities_[component];
  ++work_;
}

void LeastFlow::lower(int component, int state) {
  if (state >= state_[component]) return;
  lowerings_.push_back({component, state_[component]});
  set_state(component, state);
}

void LeastFlow::undo(const Mark& mark) {
  for (; lowerings_.size() > mark.lowerings; lowerings_.pop_back())
    set_state(lowerings_.back().component, lowerings_.back().state);
  repaired_ = mark.lowerings;
  value_ = mark.value;
}

void LeastFlow::repair() {
  bool must_start_afresh = 2 * (lowerings_.size() - repaired_) > shape_->terminals.size() + 8;
  for (std::size_t i = repaired_; i < lowerings_.size() && !must_start_afresh; ++i) {
    const Capacity around = flow_around(lowerings_[i].component);
    if (shape_->is_all_terminals) value_ = around;
    must_start_afresh = around < value_;
  }
  if (must_start_afresh) value_ = least_flow(value_);
  repaired_ = lowerings_.size();
}

// The least cut through the component, if that is less than F.
Capacity LeastFlow::flow_around(int component) {
  const FlowGraph& graph = shape_->graph;
  Capacity least = value_;
  for (const int arc : graph.driven(component)) {
    if (capacity(component) >= least || graph.tail(arc) == graph.head(arc)) break;
    is_source_[graph.tail(arc)] = 1;
    least = draw(graph.head(arc), least, 0);
    is_source_[graph.tail(arc)] = 0;
    clear_flow();
    if (shape_->is_symmetric) break;
  }
  return least;
}

Capacity LeastFlow::least_flow(Capacity least) {
  const std::vector<int>& terminals = shape_->terminals;
  for (int reversed = 0; reversed <= !shape_->is_symmetric; ++reversed) {
    for (std::size_t i = 1; i < terminals.size() && least > 0; ++i) {
      is_source_[terminals[i - 1]] = 1;
      const Capacity flow = draw(terminals[i], least, reversed);
      if (flow == least) continue;
      least = flow;
      weakest_ = {terminals[reversed ? i : 0], terminals[reversed ? 0 : i]};
    }
    for (const int terminal : terminals) is_source_[terminal] = 0;
    work_ += terminals.size();
    clear_flow();
  }
  return least;
}

// From the sources to the node, by shortest paths; or if `reversed`, from the node to them.
Capacity LeastFlow::draw(int node, Capacity wanted, int reversed) {
  const FlowGraph& graph = shape_->graph;
  Capacity drawn = 0;
  while (drawn < wanted) {
    const std::size_t first = used_.size();
    if (!find_path(node, reversed)) break;
    Capacity amount = wanted - drawn;
    for (std::size_t i = first; i < used_.size(); ++i) amount = std::min(amount, room_[used_[i]]);
    for (std::size_t i = first; i < used_.size(); ++i) {
      const int arc = used_[i], driver = graph.driver(arc);
      room_[arc] -= amount, room_[arc ^ 1] += amount;
      if (!loads_.empty() && driver >= 0)
        loads_[driver] = std::max(loads_[driver], capacities_[driver] - room_[arc]);
    }
    drawn += amount;
  }
  return drawn;
}

// Adds to `used_` a shortest path with room between the node and a source, if there is one.
bool LeastFlow::find_path(int start, int reversed) {
  const FlowGraph& graph = shape_->graph;
  int queued = 1, source = -1;
  via_[queue_[0] = start] = 0;
  for (int done = 0; done < queued && source < 0; ++done) {
    for (const auto [arc, next] : graph.steps(queue_[done])) {
      ++work_;
      if (via_[next] >= 0 || room_[arc ^ 1 ^ reversed] == 0) continue;
      via_[queue_[queued++] = next] = arc;
      if (!is_source_[next]) continue;
      source = next;
      break;
    }
  }
  for (int node = source; node >= 0 && node != start; node = graph.tail(via_[node]))
    used_.push_back(via_[node] ^ 1 ^ reversed);
  for (int i = 0; i < queued; ++i) via_[queue_[i]] = -1;
  return source >= 0;
}

void LeastFlow::clear_flow() {
  for (const int arc : used_) room_[arc] = full_room(arc), room_[arc ^ 1] = full_room(arc ^ 1);
  work_ += 3 * used_.size();
  used_.clear();
}

void LeastFlow::find_needs(const std::vector<int>& floors, std::vector<Need>& needs) {
  loads_.assign(capacities_.size(), 0);
  least_flow(value_);
  for (const int component : shape_->random) {
    const Distribution& states = shape_->problem.states(component);
    int state = floors[component];
    while (states[state].capacity < loads_[component]) ++state;
    if (state > floors[component]) needs.push_back({component, state});
  }
  loads_.clear();
}

}  // namespace mfn
