// Double-precision types for numerical continuation, which is not a proof. By symmetry it suffices
// to track modes with s <= 0, a >= 0 and Re omega > 0: see symmetry.hpp.
#pragma once

#include <cmath>
#include <complex>
#include <numbers>

namespace kerrball::labelling {

using ComplexDouble = std::complex<double>;

/// |z| and 1/z, without the slow overflow guards of the standard library.
inline double magnitude(ComplexDouble z) { return std::sqrt(std::norm(z)); }
inline ComplexDouble reciprocal(ComplexDouble z) { return std::conj(z) * (1 / std::norm(z)); }

/// The spin as an angle, a = cos(theta). Modes are smooth in theta up to a = 1, which is theta = 0.
inline constexpr double schwarzschild_angle = std::numbers::pi / 2;
inline double spin_from_angle(double theta) { return std::sin(schwarzschild_angle - theta); }

/// The parameters of a mode's equations. l only selects the dominant spherical harmonics.
struct Family {
  int s = -2;
  int l = 2;
  int m = 2;
};

/// A mode at one spin, with estimates for the neighbouring roots.
struct Root {
  double theta = schwarzschild_angle;
  ComplexDouble omega;
  ComplexDouble separation;
  /// Estimates of the distance to the next root in omega, and to the next angular eigenvalue.
  double gap = 0;
  double angular_gap = 0;
  /// The sums of (omega' - omega)^-2 and of (omega' - omega)^-3 over the other roots omega'.
  ComplexDouble inverse_squares = 0;
  ComplexDouble inverse_cubes = 0;
  /// The accuracy level that the radial function needed: see radial.hpp.
  int level = 0;
  /// The cost of one evaluation, in double-precision recurrence steps.
  double cost = 0;
};

}  // namespace kerrball::labelling
