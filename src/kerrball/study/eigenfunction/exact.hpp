// The exact eigenfunction Phi(sigma, x) of a Kerr mode, with Phi(1, 1) = 1. See
// docs/guides/eigenfunctions.md.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "kerrball/kerr/gauge.hpp"
#include "kerrball/modes/prove.hpp"

namespace kerrball {

/// Encloses the Kerr function at each pair of a sigma and an x. Each value satisfies has_digits().
class ExactEigenfunction {
 public:
  /// Gives the same points, as balls, at any precision. Those at sigma = 0 and 1 must be exact.
  using Points = std::function<std::vector<Real>(Precision)>;

  /// A mode with this many extra digits seldom needs to be proved again.
  static constexpr long guard_digits = 18;

  /// Throws Unproved with the cause; BadInput if the digits or a point are out of range, or the
  /// gauge does not exist at the mode's spin.
  static ExactEigenfunction prove(const KerrEnclosure& mode, Gauge gauge, const Points& sigma,
                                  const Points& x, long digits);

  const std::vector<Real>& sigma() const { return sigma_; }
  const std::vector<Real>& x() const { return x_; }
  /// Phi(sigma()[i], x()[j]).
  Complex value(std::size_t i, std::size_t j) const { return radial_.at(i) * angular_.at(j); }

 private:
  ExactEigenfunction() = default;
  bool has_all_digits(long digits) const;

  std::vector<Real> sigma_, x_;
  std::vector<Complex> radial_, angular_;
};

ExactEigenfunction::Points make_exact_points(std::vector<Rational> points);

/// At exact points: sigma from 0, null infinity, to 1, the horizon; x = cos(theta) from -1 to 1.
/// Throws as above, and BadInput for a point outside these ranges.
ExactEigenfunction exact_eigenfunction(const KerrEnclosure& mode, Gauge gauge,
                                       const std::vector<Rational>& sigma,
                                       const std::vector<Rational>& x, long digits = 30);

/// Throws BadInput, naming the parameter `name`, unless low <= point <= 1 for every point.
void require_points_within(std::string_view name, const std::vector<Rational>& points, int low);

}  // namespace kerrball
