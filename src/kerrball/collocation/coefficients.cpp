#include "kerrball/collocation/coefficients.hpp"

#include <cstdlib>

#include "kerrball/kerr/horizons.hpp"

namespace kerrball {
namespace {

Pencil build_radial_fixing_pencil(int p, int m, const Complex& kappa) {
  const auto to_complex = [&](int n) { return Complex(n, kappa.precision()); };
  const Complex zero = to_complex(0);
  const Complex k2 = sqr(kappa);
  const Complex k4 = sqr(k2);
  const Complex imk = times_i(m * kappa);
  return {
      .alpha2_cofactor = {zero, to_complex(1), -k2},
      .alpha1 = {zero, to_complex(2 * (p + 1)), -(1 + k2) * (p + 3) - 2 * imk, 4 * k2},
      .alpha0 = {zero, -(1 + k2) * (p + 1) - 2 * imk, 2 * k2},
      .beta1 = {to_complex(2), zero, -2 * (2 * k4 + 3 * k2 + 2), 4 * (k4 + k2)},
      .beta0 = {2 * p * (1 + k2) - 2 * imk,
                -2 * ((p + 2) * k4 + (2 * p + 3) * k2 + (p + 2)) - 4 * imk * (1 + k2),
                6 * (k4 + k2)},
      .w = {4 + 7 * k2 + 4 * k4, 4 * (1 + k2) * (1 + k2 + k4), -4 * k2 * sqr(1 + k2)},
  };
}

/// d is kappa^2 - 1.
Pencil build_cauchy_fixing_pencil(int p, int m, const Complex& kappa, const Complex& d) {
  const auto to_complex = [&](int n) { return Complex(n, kappa.precision()); };
  const Complex zero = to_complex(0);
  const Complex k2 = sqr(kappa);
  const Complex k4 = sqr(k2);
  const Complex imk = times_i(m * kappa);
  return {
      .alpha2_cofactor = {zero, to_complex(1)},
      .alpha1 = {zero, to_complex(2 * (p + 1)), 2 * imk / d - (p + 3)},
      .alpha0 = {zero, 2 * imk / d - (p + 1)},
      .beta1 = {-2 * d, 4 * k2, 2 * (2 + k2 - k4) / d},
      .beta0 = {2 * ((p + 1) * k2 + p - imk),
                2 * (k2 - (p + 1) * k4 + (p + 2) + 2 * imk * (1 + k2)) / d},
      .w = {3 * k2 + 4, -4 * sqr(1 + k2) / d},
  };
}

Pencil build_spheroidal_pencil(int p, int m, const Complex& kappa) {
  const auto to_complex = [&](int n) { return Complex(n, kappa.precision()); };
  const Complex zero = to_complex(0);
  const int delta1 = std::abs(m - p);
  const int delta2 = std::abs(m + p);
  return {
      .alpha2_cofactor = {to_complex(1)},
      .alpha1 = {to_complex(delta1 - delta2), to_complex(-(delta1 + delta2 + 2))},
      .alpha0 = {ldexp(to_complex(p * (p + 2) - delta1 * (delta2 + 1) - delta2 - m * m), -1)},
      .beta1 = {},
      .beta0 = {zero, times_i(-2 * p * kappa)},
      .w = {zero, zero, sqr(kappa)},
  };
}

}  // namespace

Complex evaluate_polynomial(const Pencil::Polynomial& polynomial, const Complex& y) {
  Complex value(0, y.precision());
  for (std::size_t k = polynomial.size(); k-- > 0;) value = value * y + polynomial[k];
  return value;
}

Coefficients compute_teukolsky_coefficients(const Sector& sector, Gauge gauge,
                                            Precision precision) {
  const Complex kappa = sector.a.kappa(precision);
  const Pencil angular = build_spheroidal_pencil(sector.s, sector.m, kappa);
  if (gauge == Gauge::radial)
    return {build_radial_fixing_pencil(sector.s, sector.m, kappa), angular};
  // In this form nothing cancels near |a| = 1.
  const Real root = horizon_half_gap(sector.a, precision);
  return {build_cauchy_fixing_pencil(sector.s, sector.m, kappa, -2 * root / (1 + root)), angular};
}

}  // namespace kerrball
