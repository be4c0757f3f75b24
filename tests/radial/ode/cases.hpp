// Random equations and helpers for the tests of the ODE bounds.
#pragma once

#include "kerrball/radial/ode/series.hpp"
#include "kerrball/radial/ode/step.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::wronskian_tests {

inline Complex to_ball(std::complex<double> z) { return Complex::from_double(z, 64); }

inline double draw_uniform(std::mt19937_64& generator, double low, double high) {
  return low + (high - low) * static_cast<double>(draw_integer(generator, 0, 4096)) / 4096;
}

inline bool draw_bool(std::mt19937_64& generator) { return draw_integer(generator, 0, 1) == 0; }

/// A point with uniform argument and log-uniform modulus.
inline Complex draw_point(std::mt19937_64& generator, double min_value, double max_value) {
  const double size = std::exp(draw_uniform(generator, std::log(min_value), std::log(max_value)));
  return to_ball(std::polar(size, draw_uniform(generator, -3.14, 3.14))).at(512);
}

/// Zero with probability 1/2, so that each term of a bound dominates in some trials.
inline Complex draw_sparse_point(std::mt19937_64& generator, double min_value, double max_value) {
  return draw_bool(generator) ? Complex(0, 512) : draw_point(generator, min_value, max_value);
}

/// False only if x > bound is proved or x is not finite, so that a bound may be attained.
inline bool is_possibly_at_most(const Real& x, const Real& bound) {
  return x.is_finite() && !is_certainly_less(bound, x);
}

/// Whether a disc may contain a point.
inline bool disc_contains(const Disc& disc, const Complex& z) {
  return is_possibly_at_most(abs(z - disc.centre), disc.radius);
}

/// Delta y'' + p y' + q y = 0 with every coefficient 0 except d.
inline ode::Equation make_zero_equation(double d) {
  const Complex zero(0, 512);
  return {Real::from_double(d, 512), zero, zero, zero, zero, zero};
}

/// A random equation, not necessarily Teukolsky's: the bounds are valid for all coefficients.
inline ode::Equation draw_sparse_equation(std::mt19937_64& generator, double max_value) {
  ode::Equation e = make_zero_equation(draw_bool(generator) ? 0 : draw_uniform(generator, 0.1, 2));
  for (Complex* c : {&e.p0, &e.p1, &e.p2, &e.q0, &e.q1})
    *c = draw_sparse_point(generator, 0.01, max_value);
  return e;
}

/// Whether two discs have a point in common.
inline bool discs_intersect(const Disc& z, const Disc& w) {
  return !is_certainly_less(z.radius + w.radius, abs(z.centre - w.centre));
}

/// Whether an enclosure intersects a much tighter one.
inline bool are_consistent(const ode::SolutionState& coarse, const ode::SolutionState& fine) {
  return fine.is_finite() && discs_intersect(coarse.value, fine.value) &&
         discs_intersect(coarse.log_derivative, fine.log_derivative);
}

/// A random point (omega, A) of a random sector; in general not a mode.
struct RandomPoint {
  explicit RandomPoint(std::mt19937_64& generator) {
    const char* spins[] = {"0", "0.3", "-0.7", "0.95", "0.9999", "1"};
    sector = {static_cast<int>(draw_integer(generator, -2, 2)),
              static_cast<int>(draw_integer(generator, -2, 2)),
              Spin::parse(spins[draw_integer(generator, 0, 5)])};
    const double side = draw_integer(generator, 0, 1) == 0 ? 1 : -1;
    omega =
        to_ball({side * draw_uniform(generator, 0.11, 0.9), -draw_uniform(generator, 0.01, 0.6)});
    separation = to_ball({draw_uniform(generator, 0, 12), draw_uniform(generator, -1, 1)});
  }
  ode::Equation ingoing() const {
    return ode::make_ingoing_equation(sector, omega, separation, 512);
  }
  ode::Equation outgoing() const {
    return ode::make_outgoing_equation(sector, omega, separation, 512);
  }
  int power() const { return 2 * sector.s + 1; }
  RandomPoint inflate(long bits) const {
    RandomPoint ball = *this;
    ball.omega = omega.inflated(power_of_two(-bits));
    ball.separation = separation.inflated(power_of_two(-bits));
    return ball;
  }
  /// A corner of inflate(bits).
  RandomPoint corner(long bits, std::mt19937_64& generator) const {
    const auto draw_sign = [&] {
      return static_cast<double>(2 * draw_integer(generator, 0, 1) - 1);
    };
    RandomPoint moved = *this;
    moved.omega = omega.at(512) + ldexp(to_ball({draw_sign(), draw_sign()}), -bits);
    moved.separation = separation.at(512) + ldexp(to_ball({draw_sign(), draw_sign()}), -bits);
    return moved;
  }

  Sector sector;
  Complex omega, separation;
};

}  // namespace kerrball::testing::wronskian_tests
