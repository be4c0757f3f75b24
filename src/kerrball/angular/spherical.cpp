#include "kerrball/angular/spherical.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "kerrball/ball/quadrature.hpp"
#include "kerrball/kerr/labels.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {

SphericalHarmonics::SphericalHarmonics(int s, int m, int count, Precision precision)
    : delta1_(std::abs(m - s)),
      delta2_(std::abs(m + s)),
      precision_(precision),
      sign_(std::max(m, -s) % 2 == 0 ? 1 : -1) {
  coupling_.reserve(count);
  mean_x_.reserve(count);
  for (long l = lowest_l(s, m); l < lowest_l(s, m) + count; ++l) {
    const long square = (l + 1) * (l + 1);
    coupling_.push_back(sqrt(Real(square - m * m, precision) * (square - s * s) /
                             (Real(4 * square - 1, precision) * square)));
    mean_x_.push_back(Real(-m * s, precision) / std::max(1L, l * (l + 1)));
  }
}

Real SphericalHarmonics::compute_lowest_polynomial() const {
  // The weight's integral is 2^(delta1 + delta2 + 1) delta1! delta2! / (delta1 + delta2 + 1)!.
  const int degree = delta1_ + delta2_;
  Rational binomial;
  fmpz_bin_uiui(fmpq_numref(binomial.raw()), degree, delta1_);
  return sign_ * sqrt(ldexp(Real((degree + 1) * binomial, precision_), -degree - 1));
}

std::vector<Real> SphericalHarmonics::evaluate_polynomials(const Real& x) const {
  std::vector<Real> p = {compute_lowest_polynomial()};
  for (int k = 0; k + 1 < std::ssize(coupling_); ++k) {
    Real next = (x - mean_x(k)) * p[k];
    if (k > 0) next -= coupling(k - 1) * p[k - 1];
    p.push_back(next / coupling(k));
  }
  return p;
}

Real SphericalHarmonics::weight(const Real& x) const {
  return pow(1 + x, delta1_) * pow(1 - x, delta2_);
}

Real SphericalHarmonics::envelope(const Rational& x) const {
  return sqrt(pow(Real(1 + x, precision_), delta1_) * pow(Real(1 - x, precision_), delta2_));
}

// The envelope is u^i v^j, where u = sqrt(1 + x) and v = sqrt(1 - x) have u' = -v/2 and v' = u/2.
// The other harmonics follow from the recurrence for x Y_k, differentiated twice.
std::vector<TwoJet<Real>> SphericalHarmonics::evaluate_jets(const Rational& x) const {
  const Real u = sqrt(Real(1 + x, precision_)), v = sqrt(Real(1 - x, precision_));
  const Real cosine(x, precision_), sine = u * v, constant = compute_lowest_polynomial();
  const long i = delta1_, j = delta2_;
  // Every term with a negative power has the multiplier 0.
  const auto compute_term = [&](long multiplier, long shift) {
    return multiplier == 0 ? Real() : constant * multiplier * pow(u, i + shift) * pow(v, j - shift);
  };
  std::vector<TwoJet<Real>> y = {
      {compute_term(1, 0), (compute_term(j, 1) - compute_term(i, -1)) / 2,
       (compute_term(i * (i - 1), -2) - compute_term(2 * i * j + i + j, 0) +
        compute_term(j * (j - 1), 2)) /
           4}};
  y.reserve(coupling_.size());
  for (int k = 0; k + 1 < std::ssize(coupling_); ++k) {
    const Real offset = cosine - mean_x(k);
    TwoJet<Real> next = {offset * y[k][0], offset * y[k][1] - sine * y[k][0],
                         offset * y[k][2] - 2 * sine * y[k][1] - cosine * y[k][0]};
    for (int order = 0; order < 3; ++order) {
      if (k > 0) next[order] -= coupling_[k - 1] * y[k - 1][order];
      next[order] /= coupling_[k];
    }
    y.push_back(std::move(next));
  }
  return y;
}

std::vector<Complex> SphericalHarmonics::expand_polynomial(
    const std::function<Complex(const Real&)>& f) const {
  const int count = static_cast<int>(coupling_.size());
  std::vector<Complex> c(count);
  for (const QuadratureNode& node :
       compute_gauss_legendre(count + (delta1_ + delta2_) / 2, precision_)) {
    check_interrupt();
    const Complex weighted = f(node.x) * (node.weight * weight(node.x));
    const std::vector<Real> p = evaluate_polynomials(node.x);
    for (int k = 0; k < count; ++k) c[k] += weighted * p[k];
  }
  return c;
}

}  // namespace kerrball
