#include "kerrball/angular/approx_line.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

constexpr double min_segment_length = 1e-9;
constexpr int max_attempts = 2000;

/// The row count at which the rows are diagonally dominant and damp a tail error by 2^-bits. One
/// row damps by at most the ratio of the roots of r^2 = beta r + c^2 l^2.
int approx_determinant_rows(const HarmonicLabel& label, std::complex<double> c, double radius,
                            std::complex<double> separation, long bits) {
  const double size = std::abs(c) + radius;
  const std::complex<double> mu = separation + c * c;
  const double margin = 8 * (size + 2) * (1 + radius);
  double damping_bits = 0;
  for (HarmonicLabel row = {label.s, label.l + 1, label.m};; ++row.l) {
    const std::complex<double> beta = static_cast<double>(row.spherical_eigenvalue()) - mu;
    const double coupling = size * row.l;
    if (beta.real() > 2 * coupling) {
      const double ratio = std::max(coupling / std::abs(beta), 1e-150);
      damping_bits -= 2 * std::log2(2 * ratio / (1 + std::sqrt(1 - 4 * ratio * ratio)));
    }
    if (damping_bits >= bits && (row.l - 3 * size) * row.l > std::abs(mu) + margin)
      return row.index() + 1;
  }
}

/// Newton's method on power series. Near another eigenvalue, a step that doubles the term count
/// loses accuracy, so it is repeated.
TaylorModel approx_series(const SpheroidalDisc& disc, const Complex& guess, long terms, long bits) {
  constexpr int max_steps = 12;
  const Precision precision = disc.centre.precision();
  TaylorModel series = TaylorModel({guess}).approx_polynomial(1, precision);
  const auto take_newton_step = [&](long length) {
    const std::optional<DeterminantExpansion> f = expand_determinant(disc, series, length);
    const TaylorModel step =
        f ? approx_quotient(f->last.value, f->last.derivative, length) : TaylorModel();
    series = (series - step).approx_polynomial(length, precision);
    return step.bound().exponent();
  };
  for (int i = 0; i < max_steps; ++i) {
    if (take_newton_step(1) < -bits) break;
  }
  for (int halvings = std::ceil(std::log2(terms)) - 1; halvings >= 0; --halvings) {
    const long length = ((terms - 1) >> halvings) + 1;
    take_newton_step(length);
    if (halvings > 0 && bits > 64) take_newton_step(length);
  }
  return series;
}

}  // namespace

LineCoverPlanner::LineCoverPlanner(const HarmonicLabel& label, ComplexRational c)
    : label_(label),
      c_(std::move(c)),
      length_(std::min(1.0, 0.5 / std::abs(c_.ball(64).approx()))),
      last_({Complex(label.spherical_eigenvalue(), 64)}) {}

LineCoverPlanner::Segment LineCoverPlanner::propose_segment(const Rational& from) {
  if (length_ < min_segment_length || ++attempt_count_ > max_attempts) {
    const std::string position_text = format_approx_complex((from * c_).ball(64).approx());
    if (length_ >= min_segment_length) {
      throw Unproved(
          fmt::format("continuation of l = {} along the line from 0 reached only c = {} within the "
                      "limit of {} segments",
                      label_.l, position_text, max_attempts));
    }
    throw Unproved(
        fmt::format("the line from 0 to c passes too close to a branch point of A, at about c = "
                    "{}, to identify the eigenvalue of l = {}",
                    position_text, label_.l));
  }
  const double remaining = (1 - from).approx();
  const bool is_last = length_ >= remaining;
  length_ = is_last ? remaining : std::min(length_, remaining / 2);
  const Rational to = is_last ? 1 : from + Real::from_double(length_, 64).exact_midpoint();
  const long bits = 2 * curvature_bits_ + 24;
  const Precision precision = (3 * curvature_bits_ + 64 + 63) / 64 * 64;
  const long terms = 2 * bits / 5;

  const Complex centre = ((from + to) / 2 * c_).ball(precision);
  const Complex half = ((to - from) / 2 * c_).ball(precision);
  // In double precision, the error of this point would exceed the splitting of an eigenvalue pair.
  const Complex guess = last_(Real(1 + (to - from) / last_length_, precision));
  const int rows = approx_determinant_rows(label_, centre.approx(), std::abs(half.approx()),
                                           guess.approx(), bits);
  return {from, to,    precision,
          rows, terms, approx_series({label_.s, label_.m, centre, half, rows}, guess, terms, bits)};
}

// The residual is proportional to (segment length)^terms.
void LineCoverPlanner::record_result(const Segment& segment, const EigenvalueBranch& branch,
                                     bool proved) {
  constexpr long target_margin = 16;
  const long curvature = std::max(0L, branch.curvature().exponent());
  if (!proved) {
    length_ /= 2;
    curvature_bits_ += 2;
    return;
  }
  const auto surplus_bits =
      static_cast<double>(-branch.residual().exponent() - curvature - target_margin);
  last_ = segment.separation;
  last_length_ = segment.to - segment.from;
  length_ *= std::clamp(std::exp2(surplus_bits / segment.terms), 0.7, curvature < 16 ? 2.0 : 1.25);
  curvature_bits_ = curvature + std::clamp(curvature - curvature_bits_, 0L, 8L);
}

}  // namespace kerrball
