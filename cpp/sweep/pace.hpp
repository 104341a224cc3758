// Watches the speed of a pass, and says how many states a layer can have if it is to end in time.
#pragma once

#include <vector>

#include "sweep/model.hpp"
#include "sweep/sweep.hpp"

namespace mfn {

class Pace {
 public:
  // No layer is cut to fewer, since its time is then all overhead.
  static constexpr std::size_t kFewest = 256;

  virtual ~Pace() = default;

  // The states of this layer that there is time for.
  virtual std::size_t affordable(int layer, std::size_t states) = 0;
  virtual void note_step(int layer, std::size_t states, double seconds) = 0;

  // States that are less likely are dropped in any case.
  virtual double least_mass() const { return 0; }
  virtual void give_up_exactness() {}
  virtual bool gave_up() const = 0;
};

// Keeps every state while that may end in time, and then as many in each layer as in the next.
class FirstPace : public Pace {
 public:
  FirstPace(const Model& model, const Problem& problem, const Order& order, SweepBudget budget,
            Control& control);

  std::size_t affordable(int layer, std::size_t states) override;
  void note_step(int layer, std::size_t states, double seconds) override;
  void give_up_exactness() override;
  bool gave_up() const override;

  bool held_back() const { return held_back_; }
  double seconds_for_bounds() const { return bounds_due_ - control_.elapsed(); }

 private:
  double seconds_per_cost() const { return (seconds_seen_ + 1e-3) / (cost_seen_ + 2e6); }
  double least_cost_from(std::size_t layer) const;

  Control& control_;
  const double bounding_share_;
  double deadline_;
  double bounds_due_ = 0;
  double last_moment_ = 0;  // for bounds that overrun even with the fewest states
  bool bounding_ = false;
  bool held_back_ = false;
  std::vector<double> sizes_;  // by layer, as the order guessed them
  std::vector<double> costs_;  // by layer, for one state
  std::vector<double> costs_from_;
  double cost_seen_ = 0;
  double seconds_seen_ = 0;
  double cost_done_ = 0;
};

// What a pass took, by layer.
struct Profile {
  std::vector<double> states;
  std::vector<double> seconds;
};

// Keeps the states of at least some probability. Where time is short, it keeps fewer, in the
// proportions of an earlier pass.
class GuidedPace : public Pace {
 public:
  // `guide` may be empty.
  GuidedPace(Profile guide, double least_mass, double seconds, Control& control);

  std::size_t affordable(int layer, std::size_t states) override;
  void note_step(int layer, std::size_t states, double seconds) override;
  double least_mass() const override { return least_mass_; }
  bool gave_up() const override { return control_.elapsed() > last_moment_; }

  const Profile& profile() const { return profile_; }

 private:
  const Profile guide_;
  const double least_mass_;
  Control& control_;
  const double deadline_;
  const double last_moment_;
  std::vector<double> guide_seconds_from_;
  Profile profile_;
  double seconds_expected_ = 0;  // of recent steps, at the guide's speed
  double seconds_seen_ = 0;
};

}  // namespace mfn
