#include "kerrball/radial/ode/equation.hpp"

#include "kerrball/kerr/horizons.hpp"
#include "kerrball/radial/coefficients.hpp"

namespace kerrball::ode {

Equation Equation::at(Precision precision) const {
  return {d.at(precision),  p0.at(precision), p1.at(precision),
          p2.at(precision), q0.at(precision), q1.at(precision)};
}

Equation make_outgoing_equation(const Sector& sector, const Complex& omega,
                                const Complex& separation, Precision precision) {
  const Real d = horizon_gap(sector.a, precision);
  const auto [p0_constant, p0_linear, p1, p2, q0] =
      compute_radial_coefficients(sector.s, sector.m, sector.a.ball(precision), d,
                                  omega.at(precision), separation.at(precision));
  return {d, p0_constant + p0_linear * d, p1, p2, q0, p2 * (2 * sector.s + 1)};
}

Equation make_ingoing_equation(const Sector& sector, const Complex& omega,
                               const Complex& separation, Precision precision) {
  return make_outgoing_equation({-sector.s, -sector.m, sector.a}, -omega,
                                separation.at(precision) + 2 * sector.s, precision);
}

Complex compute_pole_offset(const Sector& sector, const Complex& omega) {
  const Equation e = make_ingoing_equation(sector, omega, Complex(), omega.precision());
  return e.p0 / e.d;
}

}  // namespace kerrball::ode
