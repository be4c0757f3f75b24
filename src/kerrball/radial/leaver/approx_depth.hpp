// Chooses the inversion index and the depth of the radial fraction in doubles. Not trusted.
#pragma once

#include <complex>
#include <vector>

#include "kerrball/analytic/approx_recurrence.hpp"
#include "kerrball/radial/leaver/nollert.hpp"

namespace kerrball::leaver {

class DepthPlanner {
 public:
  static constexpr double max_depth = 1e8;

  /// The arguments are the values at the centre; xi = (2 omega - a m) / sqrt(1 - a^2).
  DepthPlanner(const ApproxRecurrence& centre, std::complex<double> omega,
               std::complex<double> separation, std::complex<double> xi, std::complex<double> u);

  long inversion() const { return inversion_; }
  /// Estimated amplification, in bits, from an error in the fraction to the error in the mode.
  Precision lost_bits() const { return lost_bits_; }
  /// The order of Nollert's series.
  static long choose_order(Precision bits);
  /// The smallest depth at which the tail error is damped to 2^-bits; infinite beyond max_depth.
  double estimate_depth(Precision bits, const NollertBound& tail) const;
  /// The same estimate from a model of the terms, before the series is computed.
  double estimate_depth(Precision bits) const;
  /// The smallest depth from which an error is damped by 2^-bits, capped at max_depth.
  long estimate_damping_depth(Precision bits) const;

 private:
  /// An error introduced at `depth` is damped by 2^-damping_bits.
  struct DepthSample {
    double depth, log2_depth, damping_bits;
  };

  DepthSample compute_next_sample(const DepthSample& sample) const;
  double find_first_depth(Precision bits, const auto& log2_error) const;

  ApproxRecurrence centre_;
  long inversion_;
  Precision lost_bits_;
  double decay_size_;    ///< |u|
  double log2_damping_;  ///< log2(Re u)
  /// The n beyond which the recurrence has its asymptotic form.
  double asymptotic_onset_;
  /// Precomputed up to the damping that typical digit counts need.
  std::vector<DepthSample> samples_;
};

}  // namespace kerrball::leaver
