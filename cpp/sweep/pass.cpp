#include "sweep/pass.hpp"

#include <utility>

#include "sweep/engine.hpp"
#include "sweep/pruning.hpp"

namespace mfn {
namespace {

constexpr double kSecondsToWindUp = 0.1;
constexpr double kForever = std::numeric_limits<double>::infinity();

class Pass {
 public:
  Pass(const Problem& problem, Model& model, Pace& pace, Control& control, Tape* tape)
      : problem_(problem),
        control_(control),
        tape_(tape),
        model_(model),
        engine_(model, control),
        pace_(pace),
        retired_(model, problem, control),
        layer_(Layer::first(model.key_words(0), control)),
        next_(control) {}

  Enclosure run() {
    const int steps = static_cast<int>(model_.steps().size());
    const Obstacle stop = run_until_stopped([&] {
      for (; number_ < steps; ++number_) step();
    });
    if (stop != Obstacle::kNone) obstacle_ = stop;
    if (number_ < steps) free_memory();
    retired_.take_all(number_, layer_, number_ == steps ? kForever : kSecondsToWindUp);
    const bool exact = retired_.exact() && (!tape_ || number_ == steps);
    if (exact && tape_) tape_->finish(final_flows());
    if (exact) return {retired_.low(), {}, Obstacle::kNone};
    return {retired_.low(), retired_.high(), obstacle_};
  }

 private:
  void step() {
    const double started = control_.elapsed();
    const std::size_t in_time = pace_.affordable(number_, layer_.size());
    const std::size_t in_memory = std::max<std::size_t>(most_words_ / widest_record(), 1);
    if (pace_.gave_up()) throw Stopped();
    const std::size_t most = std::min(in_time, in_memory);
    if (most < layer_.size() || pace_.least_mass() > 0) {
      if (most < layer_.size()) obstacle_ = most < in_time ? Obstacle::kMemory : Obstacle::kNone;
      retired_.prune(number_, layer_, most, pace_.least_mass());
    }
    while (!try_step()) {
    }
    pace_.note_step(number_, layer_.size(), control_.elapsed() - started);
    std::swap(layer_, next_);
  }

  // Where the children don't fit, drops some parents so that the next try will.
  bool try_step() try {
    const int component = model_.steps()[number_].component;
    const std::size_t radix = problem_.states(component).size();
    engine_.step(number_, radix, layer_, next_,
                 tape_ ? tape_->begin_step(layer_, component, radix) : nullptr);
    if (tape_) tape_->end_step(next_);
    next_.trim();
    return true;
  } catch (const OutOfMemory&) {
    pace_.give_up_exactness();
    if (pace_.gave_up() || layer_.size() <= 1) throw;
    obstacle_ = Obstacle::kMemory;
    const auto keep =
        static_cast<std::size_t>(layer_.size() * std::max(0.75 * engine_.share_done(), 0.2));
    most_words_ = keep * widest_record();
    free_memory();
    retired_.prune(number_, layer_, keep, 0);
    layer_.trim();
    return false;
  }

  std::size_t widest_record() const {
    return 1 + std::max(model_.key_words(number_), model_.key_words(number_ + 1));
  }

  void free_memory() {
    next_.release();
    engine_.release();
  }

  std::vector<Capacity> final_flows() {
    std::vector<Capacity> flows;
    for (int s = 0; s < layer_.shards(); ++s) {
      std::vector<FlowRange> ranges(layer_.shard(s).count);
      model_.bound(number_, layer_.shard(s).records.data(), ranges.size(), ranges.data(), 0);
      for (const FlowRange& range : ranges) flows.push_back(range.least);
    }
    return flows;
  }

  const Problem& problem_;
  Control& control_;
  Tape* const tape_;
  Model& model_;
  Engine engine_;
  Pace& pace_;
  Retired retired_;
  Layer layer_;
  Layer next_;
  int number_ = 0;                                                    // of layer_
  std::size_t most_words_ = std::numeric_limits<std::size_t>::max();  // for a layer of parents
  Obstacle obstacle_ = Obstacle::kNone;
};

}  // namespace

Enclosure make_pass(const Problem& problem, Model& model, Pace& pace, Control& control,
                    Tape* tape) {
  return Pass(problem, model, pace, control, tape).run();
}

}  // namespace mfn
