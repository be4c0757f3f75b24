// The radial weights of the bilinear form, and quadrature rules for them along a contour. With z
// the outgoing solution y_out, they are F z^2 for a shift and F z for an amplitude, in x = r - r_+.
#pragma once

#include <complex>
#include <vector>

#include "kerrball/modes/prove.hpp"
#include "kerrball/projection/contour.hpp"
#include "kerrball/projection/growth_bound.hpp"
#include "kerrball/projection/power_series.hpp"
#include "kerrball/projection/quadrature_rule.hpp"
#include "kerrball/radial/ode/solution_state.hpp"

namespace kerrball::projection {

/// The value is the number of factors of the eigenfunction in the integrand.
enum class WeightKind { amplitude = 1, shift = 2 };

/// F = exp(rate x) (1 + x / length)^alpha (1 + gap / x)^beta, with principal powers.
struct ClosedForm {
  Complex evaluate(const Complex& x) const;
  /// Bounds |F'/F - rate| where |x|, |x + gap| and |x + length| are at least these values.
  Magnitude bound_algebraic_rate(const Magnitude& horizon_distance, const Magnitude& inner_distance,
                                 const Magnitude& length_distance) const;
  /// Bounds the analytic continuation of F / F(centre) to a disc.
  Magnitude bound_variation(const Complex& centre, const Magnitude& radius) const;

  Complex rate, alpha, beta;
  Real length, gap;
};

/// A straight part of the contour.
struct Segment {
  std::complex<double> from, to;
  ode::SolutionState state;  ///< z near the midpoint
  SingleLimbBall disc;       ///< contains the disc of the Gauss rule
  Magnitude weight_bound;    ///< bounds half of the length times the weight, on that disc
  Magnitude approx_size;     ///< the same at the midpoint
};

/// The weight near the horizon, where it is t^beta times a holomorphic function of t = x / x_1.
struct HorizonWeight {
  double radius = 0;  ///< 4 x_1
  PowerSeries series;
  Complex factor;
  Magnitude bound;  ///< of x_1 times the holomorphic function, for |t| <= 4
  /// The constant by which the integrals must be multiplied, so that the mode is 1 at the horizon.
  Complex normalisation;
};

class RadialWeight {
 public:
  RadialWeight(const KerrEnclosure& mode, Gauge gauge, WeightKind kind, Precision precision);

  /// The end of the next segment. Heuristic.
  std::complex<double> approx_next_vertex(std::complex<double> from,
                                          std::complex<double> direction) const;
  /// The modulus of the weight, if z were equal to its leading term at infinity. Heuristic.
  Magnitude approx_weight(std::complex<double> x) const;

  /// z at x, where Im x has the sign of Re omega or x > 0. Throws Unproved if there is no route.
  ode::SolutionState solve_from_infinity(std::complex<double> x) const;
  /// Continues z from `near` to the segment.
  Segment make_segment(std::complex<double> from, std::complex<double> to,
                       const ode::SolutionState& near) const;
  /// A rule whose error is about 2^-bits weight_bound.
  QuadratureRule make_rule(const Segment& segment, long bits) const;

  HorizonWeight expand_at_horizon(double radius, const ode::SolutionState& near) const;
  /// A rule for the finite part of the integral from 0 to x_1, whose error is about 2^-bits
  /// horizon.bound. M must bound f / t^order, which must be holomorphic for |t| <= 4.
  QuadratureRule make_rule(const HorizonWeight& horizon, long order, long bits) const;

  /// Bounds the integral of |weight f| on the ray from `start`, divided by bound_tail_solution().
  Magnitude bound_tail(std::complex<double> start, std::complex<double> direction,
                       const GrowthBound& growth) const;
  /// Bounds the factors |x^(2s + 1) z| of the weight on that ray.
  Magnitude bound_tail_solution(std::complex<double> start, std::complex<double> direction) const;

 private:
  Complex to_point(std::complex<double> x) const { return Complex::from_double(x, precision_); }
  ode::SolutionState propagate(const ode::SolutionState& start, std::complex<double> to) const;
  /// The holomorphic factor of the weight near the horizon, apart from the series.
  Complex evaluate_horizon_factor(const Complex& x) const;

  int solution_count_;
  int power_;
  Precision precision_;
  ode::Equation outgoing_, ingoing_;
  ClosedForm measure_;       ///< the F of a shift
  ClosedForm factor_;        ///< F
  ClosedForm inverse_part_;  ///< the holomorphic part of 1 / measure_ at the horizon
};

}  // namespace kerrball::projection
