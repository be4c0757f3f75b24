// The trajectory of one mode from a = 0 to a = 1: its crossings of the imaginary axis and its
// extremal limit. All results come from numerical continuation and are not proved.
#pragma once

#include <optional>

#include "kerrball/tracking/path.hpp"

namespace kerrball::labelling {

struct TrackingResult {
  enum class Status {
    found,
    emerges_later,      ///< from the imaginary axis, at event_angle
    stays_behind_axis,  ///< as far as event_angle
    ended,              ///< on the axis, at event_angle
    on_axis,            ///< too close to determine the sign of Re omega
    zero_damping,       ///< tends to m/2 at a = 1; tracked as far as event_angle
    lost,               ///< continuation fails beyond event_angle
  };
  Status status = Status::lost;
  double event_angle = schwarzschild_angle;
  Root root = {};
  /// Added to root.omega: m/2 if a double cannot resolve the mode's offset from m/2, else 0.
  double omega_origin = 0;
};

class Track {
 public:
  /// `start` is a root at a = 0, or any root if only larger spins will be requested.
  Track(const Family& family, const Root& start);

  /// Extends the path as needed. The result is independent of earlier calls.
  TrackingResult track_to(double theta);
  /// The angle below which the root has Re omega > 0, if there is one.
  std::optional<double> find_emergence();

 private:
  /// The behaviour of the path beyond its last node.
  enum class TailState { open, lost, damped, zero_damping };

  void extend();
  void check_axis_crossing();
  double find_axis_crossing(double front, double behind) const;
  Root extrapolate(TailState tail_state, std::size_t count, double theta) const;
  double measure_stencil_difference(TailState tail_state, std::size_t count,
                                    std::size_t other_count) const;
  bool has_damped_limit() const;
  bool is_losing_damping() const;
  bool has_converged_slope() const;
  void check_extremal_limit();

  Path path_;
  TailState tail_state_ = TailState::open;
  bool was_behind_ = false;
  bool loses_damping_ = false;
  std::optional<double> emergence_;
  std::optional<double> end_;
};

/// The sign of Re omega, or 0 if it is too small to determine.
int get_axis_side(const Root& root);

}  // namespace kerrball::labelling
