#include "kerrball/angular/eigenvalue.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "kerrball/angular/approx_eigenvalue.hpp"
#include "kerrball/angular/approx_line.hpp"
#include "kerrball/angular/branch.hpp"
#include "kerrball/angular/operator.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

constexpr int max_real_c = 1000;
constexpr int max_complex_c = 50;
constexpr Precision max_guard_bits = 1 << 15;

/// Limits |c|^2 + |A|, which determines the row count of the matrix.
bool is_within_size_limit(const Complex& c, const Complex& separation) {
  return is_certainly_less(sqr(abs(c)) + abs(separation), Real(1000000000, 64));
}

SpheroidalOperator make_operator(const HarmonicLabel& label, const Complex& c,
                                 const Complex& separation, Precision bits) {
  return {label.s, label.m, c, approx_row_count(label, c, separation, label.l, bits)};
}

IsolatedEigenvalue isolate_at_real_c(const HarmonicLabel& label, const ComplexRational& exact_c) {
  for (Precision precision = FastBall<2>::bits; precision <= max_guard_bits; precision *= 2) {
    const Complex c = exact_c.ball(precision);
    const int k = label.index();
    const auto bracket = approx_eigenvalue_bracket(label, c);
    const SpheroidalOperator matrix = make_operator(label, c, bracket.second, precision);
    const std::optional<Complex> guess = approx_eigenvalue_of_rank(matrix, k, bracket);
    if (!guess) continue;
    if (const auto isolated = matrix.isolate_eigenvalue(k, *guess, k)) return *isolated;
  }
  throw Unproved(
      fmt::format("could not separate the spheroidal eigenvalue of l = {} at c = {} from its "
                  "neighbours with {} bits",
                  label.l, quote(exact_c.to_string()), max_guard_bits));
}

/// Covers the line with discs, isolates the eigenvalue on each, and matches consecutive discs.
IsolatedEigenvalue isolate_along_line(const HarmonicLabel& label, const ComplexRational& c) {
  const Complex at_zero(label.spherical_eigenvalue(), 64);
  IsolatedEigenvalue current{at_zero, at_zero};
  LineCoverPlanner line(label, c);
  for (Rational from = 0; from != 1;) {
    const LineCoverPlanner::Segment piece = line.propose_segment(from);
    const SpheroidalDisc disc{label.s, label.m, ((from + piece.to) / 2 * c).ball(piece.precision),
                              ((piece.to - from) / 2 * c).ball(piece.precision), piece.rows};
    const EigenvalueBranch branch(disc, piece.separation, piece.terms);
    const std::optional<IsolatedEigenvalue> end = branch.continue_from(current);
    line.record_result(piece, branch, end.has_value());
    if (!end) continue;
    current = *end;
    from = piece.to;
  }
  return current;
}

bool has_bits(const Complex& z, Precision bits) {
  return is_certainly_at_most(ldexp(z.radius(), bits), max(abs(z), Real(1, 2)));
}

}  // namespace

void require_spheroidicity_in_range(const ComplexRational& c) {
  const int limit = c.is_real() ? max_real_c : max_complex_c;
  if (c.re * c.re + c.im * c.im > limit * limit) {
    throw BadInput(fmt::format(
        "c = {} is out of range: expected |c| <= {} for real c, or |c| <= {} for complex c",
        quote(c.to_string()), max_real_c, max_complex_c));
  }
}

SpheroidalEigenvalue::SpheroidalEigenvalue(const HarmonicLabel& label, ComplexRational c)
    : label_(label), c_(std::move(c)) {
  validate(label_);
  require_spheroidicity_in_range(c_);
  isolated_ = c_.is_real() ? isolate_at_real_c(label_, c_) : isolate_along_line(label_, c_);
}

Complex SpheroidalEigenvalue::enclose(Precision bits) const {
  if (c_.is_real() && has_bits(isolated_.value, bits)) return isolated_.value.real();
  // At high precision, the early Newton steps run at half the precision.
  const Complex guess = bits > 1000 ? enclose(bits / 2) : isolated_.value;
  for (Precision guard = 16; guard <= max_guard_bits; guard *= 2) {
    const Precision precision = std::max(bits, isolated_.value.precision() - 16) + guard;
    const std::optional<Complex> refined = enclose_from(guess, precision);
    if (refined && has_bits(*refined, bits)) return *refined;
  }
  throw Unproved(fmt::format(
      "could not enclose the spheroidal eigenvalue of l = {} to {} bits with {} guard bits",
      label_.l, bits, max_guard_bits));
}

std::optional<Complex> SpheroidalEigenvalue::enclose_from(const Complex& guess,
                                                          Precision precision) const {
  const auto refined = isolate_eigenvalue(label_, c_.ball(precision), guess);
  if (!refined || !is_same_eigenvalue(isolated_, *refined)) return std::nullopt;
  return c_.is_real() ? Complex(refined->value.real()) : refined->value;
}

std::optional<IsolatedEigenvalue> isolate_in_order(const HarmonicLabel& label, const Complex& c,
                                                   const Complex& guess) {
  if (acb_is_real(c.raw()) == 0 || !is_within_size_limit(c, guess)) return std::nullopt;
  const int k = label.index();
  return make_operator(label, c, guess, c.precision()).isolate_eigenvalue(k, guess, k);
}

std::optional<IsolatedEigenvalue> isolate_eigenvalue(const HarmonicLabel& label, const Complex& c,
                                                     const Complex& guess) {
  if (!is_within_size_limit(c, guess)) return std::nullopt;
  const SpheroidalOperator matrix = make_operator(label, c, guess, c.precision());
  const int k = label.index();
  return matrix.isolate_eigenvalue(k, approx_eigenvalue_near(matrix, k, guess.at(c.precision())));
}

}  // namespace kerrball
