// The radial Teukolsky equation in x = r - r_+, in balls. See radial/coefficients.hpp.
#pragma once

#include "kerrball/kerr/labels.hpp"

namespace kerrball::ode {

/// x (x + d) y'' + p(x) y' + q(x) y = 0.
struct Equation {
  Complex delta(const Complex& x) const { return x * (x + d); }
  Complex p(const Complex& x) const { return p0 + x * (p1 + x * p2); }
  Complex q(const Complex& x) const { return q0 + x * q1; }
  /// p / Delta = p2 + (residue() x + p0) / Delta.
  Complex residue() const { return p1 - p2 * d; }
  /// Whether |x| < |x + d| is proved; at d = 0, whether Re x > 0.
  bool is_nearer_horizon(const Complex& x) const { return is_certainly_positive(2 * x.real() + d); }
  Equation at(Precision precision) const;

  Real d;
  Complex p0, p1, p2;
  Complex q0, q1;
};

/// An Equation with coefficients of another ball type.
template <class Ball>
struct EquationIn {
  explicit EquationIn(const Equation& e)
      : d(Complex(e.d)), p0(e.p0), p1(e.p1), p2(e.p2), q0(e.q0), q1(e.q1) {}

  Ball delta(const Ball& x) const { return x * (x + d); }
  Ball p(const Ball& x) const { return p0 + x * (p1 + x * p2); }
  Ball q(const Ball& x) const { return q0 + x * q1; }
  Ball residue() const { return p1 - p2 * d; }

  Ball d, p0, p1, p2, q0, q1;
};

/// For y = R exp(-i int K / Delta). The outgoing solution has y ~ x^-(2s + 1) at infinity.
Equation make_outgoing_equation(const Sector& sector, const Complex& omega,
                                const Complex& separation, Precision precision);

/// For y = R Delta^s exp(i int K / Delta). The ingoing solution has y smooth at x = 0.
Equation make_ingoing_equation(const Sector& sector, const Complex& omega,
                               const Complex& separation, Precision precision);

/// 1 - s - 2 i sigma, for |a| < 1. The horizon series has a pole where it is 0, -1, -2, ...
Complex compute_pole_offset(const Sector& sector, const Complex& omega);

}  // namespace kerrball::ode
