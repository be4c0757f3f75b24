#include "kerrball/dynamics/resolvent/matrix_norms.hpp"

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/eigen/product.hpp"

namespace kerrball::resolvent {
namespace {

template <auto bound_entry>
Magnitude bound_root_sum_of_squares(const Matrix& a) {
  Magnitude sum;
  for (long i = 0; i < a.rows(); ++i) {
    for (long j = 0; j < a.columns(); ++j) {
      if (acb_is_finite(a.entry(i, j)) == 0) return Magnitude::infinity();
      const Magnitude size = bound_entry(a.entry(i, j));
      mag_addmul(sum.raw(), size.raw(), size.raw());
    }
  }
  return sqrt(sum);
}

Real enclose_frobenius_norm(const Matrix& a, Precision precision) {
  Real norm(0, precision);
  acb_mat_frobenius_norm(norm.raw(), a.raw(), precision);
  return norm;
}

/// The exact matrix b of one squaring step satisfies |a - 2^exponent b| <= radius.
struct SquaringStep {
  Magnitude radius;
  long exponent;
};

}  // namespace

long count_bits(long n) { return static_cast<long>(std::bit_width<unsigned long>(n)); }

Matrix conjugate_transpose(const Matrix& a) {
  Matrix result(a.columns(), a.rows(), a.precision());
  acb_mat_conjugate_transpose(result.raw(), a.raw());
  return result;
}

Magnitude bound_frobenius_norm(const Matrix& a) {
  return bound_root_sum_of_squares<Magnitude::from_ball>(a);
}

Magnitude bound_frobenius_radius(const Matrix& a) {
  return bound_root_sum_of_squares<Magnitude::from_radius>(a);
}

Complex multiply_columns(const Matrix& a, long i, const Matrix& b, long j, Precision precision) {
  const auto add_products = [&](arb_ptr sum, int subtract, arb_srcptr x, arb_srcptr y) {
    arb_dot(sum, sum, subtract, x, 2 * a.columns(), y, 2 * b.columns(), a.rows(), precision);
  };
  acb_srcptr x = a.entry(0, i);
  acb_srcptr y = b.entry(0, j);
  Complex result(0, precision);
  add_products(acb_realref(result.raw()), 0, acb_realref(x), acb_realref(y));
  add_products(acb_realref(result.raw()), 0, acb_imagref(x), acb_imagref(y));
  add_products(acb_imagref(result.raw()), 0, acb_realref(x), acb_imagref(y));
  add_products(acb_imagref(result.raw()), 1, acb_imagref(x), acb_realref(y));
  return result;
}

Real sum_column_squares(const Matrix& a, long j, Precision precision) {
  Real sum(0, precision);
  for (arb_srcptr x : {acb_realref(a.entry(0, j)), acb_imagref(a.entry(0, j))})
    arb_dot(sum.raw(), sum.raw(), 0, x, 2 * a.columns(), x, 2 * a.columns(), a.rows(), precision);
  return sum;
}

Real make_interval(const Real& lower, const Real& upper) {
  if (!lower.is_finite() || !upper.is_finite()) return make_unbounded();
  Real result(0, std::max(lower.precision(), upper.precision()));
  arb_union(result.raw(), lower.raw(), upper.raw(), result.precision());
  return result;
}

Real enclose_spectral_norm(Matrix a, long bits, const eigen::Engine& engine) {
  const Precision precision = bits + 64;
  const long size_bits = count_bits(std::max(a.rows(), a.columns()));
  const Real zero(0, precision);
  std::vector<SquaringStep> steps;
  Real lower = zero;
  Real upper = zero;
  // Each square root halves the relative error, so each step needs one bit less.
  for (long step_bits = bits;; --step_bits) {
    const Magnitude size = bound_frobenius_norm(a);
    if (!size.is_finite()) return make_unbounded();
    if (size.is_zero()) return {0, precision};
    steps.push_back({bound_frobenius_radius(a), size.exponent()});
    acb_mat_get_mid(a.raw(), a.raw());
    acb_mat_scalar_mul_2exp_si(a.raw(), a.raw(), -size.exponent());
    const Real frobenius = enclose_frobenius_norm(a, precision);
    if (frobenius.contains_zero()) {
      lower = zero;
      upper = frobenius.upper();
      break;
    }
    const long tolerance = -std::max(step_bits, 0L) - 2 * size_bits - 8;
    a = eigen::enclose_product(conjugate_transpose(a), a, tolerance, engine);
    // |b|^2 <= |b* b|_F <= |b| |b|_F.
    const Real square_frobenius = enclose_frobenius_norm(a, precision);
    lower = (square_frobenius / frobenius).lower();
    upper = sqrt(square_frobenius.upper()).upper();
    if (step_bits < -size_bits || is_certainly_less(upper - lower, ldexp(lower, -step_bits))) break;
  }
  for (std::size_t i = steps.size(); i-- > 0;) {
    const Real radius = steps[i].radius.to_real();
    lower = max((ldexp(lower, steps[i].exponent) - radius).lower(), zero);
    upper = (ldexp(upper, steps[i].exponent) + radius).upper();
    if (i == 0) break;
    lower = sqrt(lower).lower();
    upper = sqrt(upper).upper();
  }
  return make_interval(lower, upper);
}

}  // namespace kerrball::resolvent
