// A sweep with shared risks, around a model that knows none.
//
// A state has one more word, with a bit for each *open* risk: whether it has happened. A risk is a
// step of its own just before the first component that it hits, and its bit is cleared after the
// last. So the cost follows the risks that are open at once, and not their number.
#include <algorithm>

#include "core/buffer.hpp"
#include "sweep/model.hpp"

namespace mfn {
namespace {

struct Stage {
  int inner_layer;  // of the parents
  Word opens = 0;   // the bit of a risk's own step
  Word hit_by = 0;
  Word closes = 0;
};

struct Schedule {
  std::vector<FrontierStep> steps;
  std::vector<Stage> stages;  // by layer
};

Schedule with_risk_steps(const Problem& problem, const std::vector<FrontierStep>& inner) {
  std::vector<std::vector<int>> risks_on(problem.size());
  std::vector<std::size_t> hits_left;
  for (const Risk& risk : problem.risks) {
    for (const int hit : risk.hits) risks_on[hit].push_back(hits_left.size());
    hits_left.push_back(risk.hits.size());
  }
  Schedule schedule;
  std::vector<Word> bits(problem.risks.size());
  Word open = 0;
  for (int layer = 0; layer < static_cast<int>(inner.size()); ++layer) {
    const FrontierStep& step = inner[layer];
    Stage stage = {layer};
    for (const int risk : risks_on[step.component]) {
      if (bits[risk] == 0) {
        if (~open == 0) throw Stopped(Obstacle::kWidth);
        open |= bits[risk] = ~open & (open + 1);
        const std::vector<int> frontier(step.nodes.begin(), step.nodes.end() - step.joining);
        schedule.steps.push_back({problem.risks[risk].component, frontier, 0, 0, 0, {}});
        schedule.stages.push_back({layer, bits[risk]});
      }
      stage.hit_by |= bits[risk];
      if (--hits_left[risk] == 0) stage.closes |= bits[risk];
    }
    open &= ~stage.closes;
    schedule.steps.push_back(step);
    schedule.stages.push_back(stage);
  }
  schedule.stages.push_back({static_cast<int>(inner.size())});
  return schedule;
}

class RiskModel : public Model {
 public:
  RiskModel(const Problem& problem, std::unique_ptr<const Problem> plain,
            std::unique_ptr<Model> inner, Schedule schedule, Control& control)
      : Model(std::move(schedule.steps)),
        problem_(problem),
        plain_(std::move(plain)),
        inner_(std::move(inner)),
        stages_(std::move(schedule.stages)) {
    for (int thread = 0; thread < control.threads(); ++thread) scratch_.emplace_back(control);
  }

  int key_words(int layer) const override {
    return inner_->key_words(stages_[layer].inner_layer) + 1;
  }

  double cost_per_state(int layer) const override {
    const double copying = 2 * (16 + 3.0 * key_words(layer));
    return stages_[layer].opens ? copying
                                : copying / 2 + inner_->cost_per_state(stages_[layer].inner_layer);
  }

  void prepare(int layer, std::size_t states) override {
    layer_ = layer;
    if (!stages_[layer].opens) inner_->prepare(stages_[layer].inner_layer, states);
  }

  std::size_t expand(const Word* parents, std::size_t count, std::size_t first, ChildFormat format,
                     Word* children, int thread) override {
    const Stage& stage = stages_[layer_];
    const Distribution& states = problem_.states(steps()[layer_].component);
    const std::size_t radix = states.size(), stride = key_words(layer_) + 1;
    Word* out = children;
    const auto write = [&](const Word* key, Word bits, double mass, std::size_t transition) {
      std::copy_n(key, format.words - 1, out);
      out[format.words - 1] = bits;
      out[format.words] = as_word(mass);
      out[format.words + 1] = hash_key(out, format.words);
      if (format.linked) out[format.words + 2] = first * radix + transition;
      out += format.stride();
    };
    if (stage.opens) {
      for (std::size_t i = 0; i < count * radix; ++i) {
        const Word* parent = parents + i / radix * stride;
        const auto [capacity, chance] = states[i % radix];
        write(parent, parent[stride - 2] | (capacity == 0 ? stage.opens : 0),
              as_mass(parent[stride - 1]) * chance, i);
      }
      return count * radix;
    }

    const ChildFormat inner = {format.words - 1, true};
    Word* const bare = strip(parents, count, stride, count * radix * inner.stride(), thread);
    Word* const made = bare + count * (stride - 1);
    const std::size_t total = inner_->expand(bare, count, 0, inner, made, thread);
    std::vector<bool> is_written(stage.hit_by ? count : 0);
    for (const Word* child = made; child != made + total * inner.stride();
         child += inner.stride()) {
      const std::size_t transition = child[inner.words + 2], i = transition / radix;
      const Word bits = parents[(i + 1) * stride - 2];
      if (bits & stage.hit_by) {
        // A parent's first child is that of capacity 0, which now stands for every state.
        if (is_written[i]) continue;
        is_written[i] = true;
        write(child, bits & ~stage.closes, as_mass(parents[(i + 1) * stride - 1]),
              (i + 1) * radix - 1);
      } else if (transition % radix > 0 || states[0].probability > 0 || !stage.hit_by) {
        write(child, bits & ~stage.closes, as_mass(child[inner.words]), transition);
      }
    }
    return (out - children) / format.stride();
  }

  void bound(int layer, const Word* records, std::size_t count, FlowRange* ranges,
             int thread) override {
    const Word* bare = strip(records, count, key_words(layer) + 1, 0, thread);
    inner_->bound(stages_[layer].inner_layer, bare, count, ranges, thread);
  }

 private:
  // The records without their bits, and then room for `spare` words.
  Word* strip(const Word* records, std::size_t count, std::size_t stride, std::size_t spare,
              int thread) {
    Word* const bare = scratch_[thread].reserve(count * (stride - 1) + spare);
    for (Word* out = bare; count > 0; --count, records += stride) {
      out = std::copy_n(records, stride - 2, out);
      *out++ = records[stride - 1];
    }
    return bare;
  }

  const Problem& problem_;
  const std::unique_ptr<const Problem> plain_;
  const std::unique_ptr<Model> inner_;
  const std::vector<Stage> stages_;
  int layer_ = 0;
  std::vector<Buffer<Word>> scratch_;
};

}  // namespace

std::unique_ptr<Model> make_risk_model(const Problem& problem, Form form,
                                       const std::vector<int>& edge_order, bool top_only,
                                       Control& control) {
  auto plain = std::make_unique<const Problem>(without_risks(problem));
  // Components with equal distributions are no twins if their risks differ.
  auto inner = make_model(*plain, form, edge_order, {top_only, true}, control);
  Schedule schedule = with_risk_steps(problem, inner->steps());
  return std::make_unique<RiskModel>(problem, std::move(plain), std::move(inner),
                                     std::move(schedule), control);
}

}  // namespace mfn
