#include "kerrball/angular/function.hpp"

#include <algorithm>
#include <utility>

#include "kerrball/angular/approx_eigenvalue.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {

std::optional<SpheroidalFunction> SpheroidalFunction::enclose(const HarmonicLabel& label,
                                                              const Complex& c,
                                                              const Complex& separation, int l_max,
                                                              Precision bits) {
  const SpheroidalOperator matrix(label.s, label.m, c,
                                  approx_row_count(label, c, separation, l_max, bits));
  std::optional<PinnedVector> vector = matrix.solve_pinned(label.index(), separation);
  if (!vector) return std::nullopt;
  // For real c the matrix is real and symmetric, so A and the vector are real.
  return SpheroidalFunction(label, acb_is_real(c.raw()) != 0, std::move(*vector));
}

SpheroidalFunction::SpheroidalFunction(const HarmonicLabel& label, bool is_real,
                                       PinnedVector vector)
    : label_(label), is_real_(is_real), vector_(std::move(vector)) {
  Real squares;
  for (const Complex& component : vector_.v)
    squares += sqr(component.real()) + sqr(component.imag());
  scale_ = 1 / sqrt(squares.inflated((vector_.tail * vector_.tail).to_real()));
}

Complex SpheroidalFunction::normalise(const Complex& z) const {
  return is_real_ ? Complex(z.real() * scale_.real()) : z * scale_;
}

bool SpheroidalFunction::apply_square_norm() {
  if (is_real_) return true;
  const Complex squares = vector_.sum_squares();
  if (!is_certainly_positive(squares.real()) && squares.imag().contains_zero()) return false;
  scale_ = 1 / sqrt(squares);
  return true;
}

Mixing SpheroidalFunction::compute_mixing(int l_max) const {
  const int lowest = lowest_l(label_.s, label_.m);
  std::vector<Complex> listed;
  Magnitude tail_squared = vector_.tail * vector_.tail;
  for (int j = 0; j < std::ssize(vector_.v); ++j) {
    if (lowest + j <= l_max) {
      listed.push_back(normalise(vector_.v[j]));
    } else {
      const Magnitude size = bound_abs(vector_.v[j]);
      tail_squared += size * size;
    }
  }
  return {lowest, std::move(listed),
          Magnitude(sqrt(tail_squared.to_real()) * abs(scale_)).to_real()};
}

std::vector<Complex> SpheroidalFunction::evaluate_at(const std::vector<Rational>& points) const {
  if (points.empty()) return {};
  const int count = static_cast<int>(vector_.v.size());
  const Precision precision = scale_.precision() + 2 * count;
  const SphericalHarmonics basis(label_.s, label_.m, count, precision);
  std::vector<Complex> values;
  for (const Rational& x : points) {
    check_interrupt();
    const std::vector<Real> polynomials = basis.evaluate_polynomials(Real(x, precision));
    Complex sum;
    for (int j = 0; j < count; ++j) sum += vector_.v[j] * polynomials[j];
    const Real envelope = basis.envelope(x);
    // Where the envelope is 0, so is every Y_l.
    const Real truncation_error =
        envelope.contains_zero() && abs(x) == 1 ? Real() : vector_.tail_value.to_real();
    values.push_back(normalise((sum * envelope).inflated(truncation_error)));
  }
  return values;
}

std::vector<TwoJet<Complex>> SpheroidalFunction::evaluate_jets_at(
    const std::vector<Rational>& points) const {
  const int count = static_cast<int>(vector_.v.size());
  const SphericalHarmonics basis(label_.s, label_.m, count, scale_.precision() + 2 * count);
  const HarmonicLabel first_omitted{label_.s, lowest_l(label_.s, label_.m) + count, label_.m};
  const Real value_error = vector_.tail_value.to_real();
  const Real derivative_error = 32 * first_omitted.spherical_eigenvalue() * value_error;
  std::vector<TwoJet<Complex>> jets;
  for (const Rational& x : points) {
    check_interrupt();
    const std::vector<TwoJet<Real>> harmonics = basis.evaluate_jets(x);
    TwoJet<Complex>& jet = jets.emplace_back();
    for (int order = 0; order < 3; ++order) {
      Complex sum;
      for (int j = 0; j < count; ++j) sum += vector_.v[j] * harmonics[j][order];
      jet[order] = normalise(sum.inflated(order == 0 ? value_error : derivative_error));
    }
  }
  return jets;
}

bool has_settled_digits_in_all(const std::vector<Complex>& balls, long digits) {
  return std::all_of(balls.begin(), balls.end(),
                     [&](const Complex& z) { return has_stable_digits(z, digits); });
}

}  // namespace kerrball
