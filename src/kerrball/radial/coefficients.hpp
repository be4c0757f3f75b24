// The coefficients of the radial Teukolsky equation in x = r - r_+. Trusted: see
// docs/proofs/wronskian.md.
//
// With M = 1, Delta = x (x + d), d = r_+ - r_-, K = (r^2 + a^2) omega - a m and
// lambda = A + a^2 omega^2 - 2 a m omega, Teukolsky's equation is
//   Delta R'' + (s + 1) Delta' R' + ((K^2 - i s Delta' K) / Delta + 2 i s K' - lambda) R = 0.
// For y = R exp(-i int K / Delta) it becomes the outgoing equation
//   Delta y'' + ((s + 1) Delta' + 2 i K) y' + ((2s + 1) i K' - lambda) y = 0.
// The ingoing equation, for y = R Delta^s exp(i int K / Delta), has (-s, -m, -omega, A + 2s).
#pragma once

namespace kerrball {

/// Delta y'' + (p0 + p1 x + p2 x^2) y' + (q0 + (2s + 1) p2 x) y = 0. p0 is split as
/// p0_constant + d p0_linear, so that p0 / d can be enclosed without overestimation.
template <class Number>
struct RadialCoefficients {
  Number p0_constant, p0_linear, p1, p2, q0;
};

/// Of the outgoing equation. i K = i (2 r_+ omega - a m) + k1 x + i omega x^2, with 2 r_+ = d + 2.
template <class Scalar, class Number>
RadialCoefficients<Number> compute_radial_coefficients(int s, int m, const Scalar& a,
                                                       const Scalar& d, const Number& omega,
                                                       const Number& separation) {
  const Number k1 = times_i(omega * (d + 2));
  const Number p2 = times_i(omega) * 2;
  const Number lambda = separation + a * omega * (a * omega - 2 * m);
  return {.p0_constant = times_i(omega * 2 - a * m) * 2,
          .p0_linear = p2 + (s + 1),
          .p1 = k1 * 2 + 2 * (s + 1),
          .p2 = p2,
          .q0 = k1 * (2 * s + 1) - lambda};
}

}  // namespace kerrball
