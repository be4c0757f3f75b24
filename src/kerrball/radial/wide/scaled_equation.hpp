// The equations of radial/coefficients.hpp in z = x / d, over a box of parameters. The horizons are
// at z = 0 and z = -1 for every complex spin.
#pragma once

#include <complex>
#include <vector>

#include "kerrball/analytic/moduli.hpp"
#include "kerrball/kerr/parameter_box.hpp"

namespace kerrball::wide {

/// z (z + 1) y'' + (p0 + p1 z + p2 z^2) y' + (q0 + power p2 z) y = 0.
struct ScaledEquation {
  /// Not finite if the box may contain a real spin with |a| >= 1.
  static ScaledEquation make_outgoing(int s, int m, const ParameterBox& box);
  static ScaledEquation make_ingoing(int s, int m, const ParameterBox& box);

  /// u'' + g u' + V u = 0.
  struct Coefficients {
    DoubleDisc g;
    double potential;  ///< bounds |V|
  };
  /// For u = y or, if is_far, for u = z^power y, which tends to 1 at infinity.
  Coefficients evaluate_coefficients(const DoubleDisc& z, bool is_far) const;
  /// The solution with y(0) = 1.
  FrobeniusSeries make_horizon_series() const;

  int power;
  DoubleDisc d;
  DoubleDisc p0, p1, p2, q0;
};

/// A polygonal path that starts on a ray from infinity and ends near the horizon.
struct Path {
  std::vector<std::complex<double>> corners;
  std::size_t far_segments = 0;  ///< the number of leading segments that propagate z^power y
};

/// Bounds the solution with y ~ z^-power on the ray, at the end of `path`. Finite only if the ray
/// is in the upper half-plane, the other solution grows along it, and the path avoids z <= 0.
Moduli bound_outgoing_moduli(const ScaledEquation& outgoing, const Path& path);

/// An upper bound of |f| times the pole factors, over the box of the two equations.
Real bound_wronskian(const ScaledEquation& outgoing, const ScaledEquation& ingoing,
                     const PoleRange& poles, const Path& path);

}  // namespace kerrball::wide
