// Proposes contours on which an integral converges quickly, with little cancellation. Not trusted.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "kerrball/projection/contour.hpp"

namespace kerrball::projection {

/// The limit on Contour::far_radius.
inline constexpr long max_far_radius = 8192;

class ContourPlanner {
 public:
  /// `formulas` must outlive this object.
  ContourPlanner(const FormulaSet& formulas, std::complex<double> omega, double horizon_radius)
      : formulas_(formulas), omega_(omega), horizon_radius_(horizon_radius) {}

  /// The contour that suits the weight, unless the formulas grow quickly along it.
  std::optional<Contour> approx_default_contour() const;
  /// In order of increasing cost.
  std::vector<Contour> approx_ranked_contours() const;

 private:
  struct Ray {
    std::complex<double> direction;
    double far_radius;
    double decay_rate;  ///< of the integrand
  };

  double get_steepest_angle() const;
  /// Returns nullopt unless the integrand decays exponentially along the ray.
  std::optional<Ray> examine_ray(double angle) const;
  /// log2 of the largest sample of the integrand at from + t direction, for 0 <= t <= length.
  double approx_peak_bits(double from, std::complex<double> direction, double length) const;

  const FormulaSet& formulas_;
  std::complex<double> omega_;
  double horizon_radius_;
};

}  // namespace kerrball::projection
