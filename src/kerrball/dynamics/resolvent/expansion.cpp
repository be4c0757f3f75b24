#include "kerrball/dynamics/resolvent/expansion.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/eigen/product.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::resolvent {
namespace {

using eigen::enclose_product;

Magnitude bound_distance_from_identity(Matrix a) {
  for (long i = 0; i < a.rows(); ++i) a.set(i, i, a.get(i, i) - 1);
  return bound_frobenius_norm(a);
}

}  // namespace

Expansion::Expansion(const Matrix& h, const Matrix& q, eigen::ApproxEigensystem guess,
                     long tolerance, long bits, const eigen::Engine& engine)
    : values_(std::move(guess.values)),
      right_(std::move(guess.right)),
      left_(std::move(guess.left)),
      right_adjoint_(conjugate_transpose(right_)),
      left_adjoint_(conjugate_transpose(left_)),
      left_norm_(bound_frobenius_norm(left_)),
      bits_(bits),
      precision_(std::max(left_norm_.exponent(), 0L) + bits + 4 * count_bits(h.rows()) + 16),
      serial_engine_{{.threads = 1}, engine.kernel} {
  const long n = std::ssize(values_);
  for (const Matrix* a : {&h, &q, &std::as_const(right_), &std::as_const(left_)}) {
    if (a->rows() != n || a->columns() != n) {
      throw std::invalid_argument(fmt::format("a matrix is {}x{}: expected {} rows and columns",
                                              a->rows(), a->columns(), n));
    }
    if (!bound_frobenius_norm(*a).is_finite())
      throw Unproved("an entry of the matrix or of its approximate eigensystem is not finite");
  }
  bound_errors(h, q, tolerance, engine);
  build_frobenius_form(engine);
}

void Expansion::bound_errors(const Matrix& h, const Matrix& q, long tolerance,
                             const eigen::Engine& engine) {
  const long n = rows();
  const long relative_tolerance = tolerance - std::max(bound_frobenius_norm(h).exponent(), 0L);
  engine.execution.report_progress("residuals", 0);
  const Matrix x = enclose_product(q, right_, relative_tolerance, engine);
  Matrix residual = enclose_product(h, x, tolerance, engine);
  engine.for_each(n, [&](long i) {
    for (long j = 0; j < n; ++j)
      acb_submul(residual.entry(i, j), x.entry(i, j), values_[j].raw(), residual.precision());
  });
  residual_ = bound_frobenius_norm(residual);
  min_column_norm_ = Magnitude::infinity();
  for (long j = 0; j < n; ++j) {
    min_column_norm_ =
        std::min(min_column_norm_, bound_real_below(sqrt(sum_column_squares(x, j, 64))));
  }

  engine.execution.report_progress("residuals", 0.4);
  const long identity_tolerance = -bits_ - count_bits(n) - 8;
  unitarity_error_ = bound_distance_from_identity(
      enclose_product(conjugate_transpose(q), q, identity_tolerance, engine));
  constant_error_ = unitarity_error_ + (Magnitude(1UL) + unitarity_error_) *
                                           bound_distance_from_identity(enclose_product(
                                               right_, left_, identity_tolerance, engine));
}

/// The squared norm is the sum of conj(d_i) (V* V)_ij (W W*)_ji d_j. The terms (i, j) and (j, i)
/// are conjugate, so the upper triangle is doubled.
void Expansion::build_frobenius_form(const eigen::Engine& engine) {
  const long n = rows();
  const long tolerance = -frobenius_bits - 3 * count_bits(n);
  const long left_bits = std::max(left_norm_.exponent(), 0L);
  engine.execution.report_progress("residuals", 0.6);
  frobenius_form_ = enclose_product(right_adjoint_, right_, tolerance - 2 * left_bits, engine);
  const Matrix left_gram = enclose_product(left_, left_adjoint_, tolerance, engine);
  engine.for_each(n, [&](long i) {
    for (long j = 0; j < n; ++j) {
      acb_ptr entry = frobenius_form_.entry(i, j);
      if (j < i) {
        acb_zero(entry);
        continue;
      }
      acb_mul(entry, entry, left_gram.entry(j, i), frobenius_form_.precision());
      if (j > i) acb_mul_2exp_si(entry, entry, 1);
    }
  });
  engine.execution.report_progress("residuals", 1);
}

Shift Expansion::make_shift(const Complex& z) const {
  // The Frobenius form cancels twice as many bits as a product.
  const Precision precision = 2 * precision_;
  Shift shift{z, Matrix(rows(), 1, precision), 0, Magnitude::infinity()};
  Magnitude largest;
  for (long i = 0; i < rows(); ++i) {
    acb_ptr entry = shift.diagonal.entry(i, 0);
    acb_sub(entry, values_[i].raw(), z.raw(), precision);
    acb_inv(entry, entry, precision);
    if (acb_is_finite(entry) == 0) return shift;
    largest.update_max(Magnitude::from_ball(entry));
  }
  shift.exponent = largest.exponent();
  acb_mat_scalar_mul_2exp_si(shift.diagonal.raw(), shift.diagonal.raw(), -shift.exponent);
  shift.error = constant_error_ + residual_ * left_norm_ * largest;
  return shift;
}

Real Expansion::convert_singular_value(const Shift& shift, const Real& value) const {
  if (!(shift.error < Magnitude(1UL))) return make_unbounded();
  const Real one(1, bits_ + 64);
  return one.inflated(shift.error.to_real()) / one.inflated(unitarity_error_.to_real()) /
         ldexp(value, shift.exponent);
}

Magnitude Expansion::bound_by_eigenvector(const Complex& z) const {
  Magnitude distance = Magnitude::infinity();
  for (const Complex& value : values_) distance = std::min(distance, bound_abs(value - z));
  return distance + residual_ / min_column_norm_;
}

std::vector<Real> Expansion::enclose_frobenius_squares(std::span<const Shift> shifts) const {
  Matrix diagonals(rows(), std::ssize(shifts), precision_);
  for (long i = 0; i < rows(); ++i) {
    for (long j = 0; j < diagonals.columns(); ++j)
      acb_set(diagonals.entry(i, j), shifts[j].diagonal.entry(i, 0));
  }
  const Matrix images = enclose_product(frobenius_form_, diagonals,
                                        -frobenius_bits - count_bits(rows()), serial_engine_);
  std::vector<Real> squares;
  for (long j = 0; j < diagonals.columns(); ++j)
    squares.push_back(multiply_columns(diagonals, j, images, j, 2 * precision_).real());
  return squares;
}

Matrix Expansion::apply(std::span<const Shift* const> shifts, const Matrix& x,
                        bool is_adjoint) const {
  const long tolerance = -bits_ - count_bits(rows());
  const long second_factor_bits = is_adjoint ? left_norm_.exponent() : 0;
  Matrix y = enclose_product(is_adjoint ? right_adjoint_ : left_, x,
                             tolerance - second_factor_bits - count_bits(rows()), serial_engine_);
  Complex factor;
  for (long i = 0; i < rows(); ++i) {
    for (long j = 0; j < x.columns(); ++j) {
      acb_set_round(factor.raw(), shifts[j]->diagonal.entry(i, 0), precision_);
      if (is_adjoint) acb_conj(factor.raw(), factor.raw());
      acb_mul(y.entry(i, j), y.entry(i, j), factor.raw(), precision_);
    }
  }
  return enclose_product(is_adjoint ? left_adjoint_ : right_, y, tolerance, serial_engine_);
}

Matrix Expansion::build_matrix(const Shift& shift) const {
  Matrix scaled(rows(), rows(), precision_);
  for (long i = 0; i < rows(); ++i) {
    for (long j = 0; j < rows(); ++j)
      acb_mul(scaled.entry(i, j), shift.diagonal.entry(i, 0), left_.entry(i, j), precision_);
  }
  return enclose_product(right_, scaled, -bits_ - 2 * count_bits(rows()), serial_engine_);
}

}  // namespace kerrball::resolvent
