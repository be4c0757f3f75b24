#include "kerrball/angular/approx_eigenvalue.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

namespace kerrball {
namespace {

/// Whether a Newton step from x exceeds its own error bound and changes x.
bool is_significant(const Complex& step, const Complex& x) {
  return step.is_finite() && is_certainly_less(4 * (x + step).radius(), abs(step.midpoint()));
}

/// Whether two Newton steps converge quadratically, to an error well below 2^(-precision / 2).
bool is_next_error_small(double step, double previous_step, Precision precision) {
  const double ratio = step / previous_step;
  return step > 0 && ratio < 0x1p-8 &&
         std::log2(step * ratio * ratio) < -0.5 * static_cast<double>(precision) - 4;
}

}  // namespace

// For large l, gap v_l = |c s| v_(l-1) + |c|^2 v_(l-2) / 4, which gives the ratio of the entries.
int approx_row_count(const HarmonicLabel& label, const Complex& c, const Complex& separation,
                     int l_max, Precision bits) {
  const double abs_c = std::abs(c.approx());
  const double linear = abs_c * std::abs(label.s);
  const double min_diagonal = std::abs(separation.approx()) + 2 * (abs_c * abs_c + 2 * linear) + 1;
  double decay = 0;
  double decay_to_l_max = 0;
  for (HarmonicLabel row = {label.s, label.l + 1, label.m};; ++row.l) {
    const auto diagonal = static_cast<double>(row.spherical_eigenvalue());
    const double gap = diagonal - separation.approx().real() - abs_c * abs_c;
    if (gap > 0) {
      const double ratio = (linear + std::sqrt(linear * linear + gap * abs_c * abs_c)) / (2 * gap);
      decay -= std::log2(std::clamp(ratio, 1e-300, 1.0));
    }
    if (row.l <= l_max) decay_to_l_max = decay;
    if (row.l > l_max && 2 * decay - decay_to_l_max >= bits && diagonal > min_diagonal) {
      return row.index() + 2;
    }
  }
}

Complex approx_eigenvalue_near(const SpheroidalOperator& matrix, int k, const Complex& guess) {
  constexpr int max_steps = 30;
  Complex centre = guess.midpoint();
  for (int i = 0; i < max_steps; ++i) {
    const std::optional<PinnedSummary> vector = matrix.summarise_pinned(k, centre);
    if (!vector) break;
    const Complex step = vector->residual / vector->sum_squares;
    if (!is_significant(step, centre)) break;
    centre = (centre + step).midpoint();
  }
  return centre;
}

std::pair<Real, Real> approx_eigenvalue_bracket(const HarmonicLabel& label, const Complex& c) {
  const Real linear = 2 * abs(label.s * c);
  return {(label.spherical_eigenvalue() - linear - sqr(abs(c)) - 1).midpoint(),
          (label.spherical_eigenvalue() + linear + 1).midpoint()};
}

// The signs of the pivots and of the residual count the eigenvalues below x, which maintains a
// bracket. Newton's method replaces bisection between the two adjacent poles of the residual.
// Outside them it converges to a neighbouring eigenvalue, so the step is doubled to overshoot it.
std::optional<Complex> approx_eigenvalue_of_rank(const SpheroidalOperator& matrix, int k,
                                                 const std::pair<Real, Real>& bracket) {
  const Precision precision = matrix.precision();
  auto [low, high] = bracket;
  double previous_step = 0;
  Real x = matrix.entry(k, k).real().midpoint();
  for (int i = 0, failures = 0; i < 2 * precision && failures < 3; ++i) {
    const std::optional<PinnedSummary> vector = matrix.summarise_pinned(k, x);
    if (!vector || !vector->negative_pivot_count) {
      x = ((6 * x + high) / 7).midpoint();
      ++failures;
      continue;
    }
    const Real step = (vector->residual / vector->sum_squares).real();
    const bool is_bracketed = *vector->negative_pivot_count == k;
    if (is_bracketed && !is_significant(step, x)) return Complex(x);
    const double step_length = is_bracketed ? std::abs(step.approx()) : 0;
    if (is_next_error_small(step_length, std::exchange(previous_step, step_length), precision))
      return Complex((x + step).midpoint());
    const int count_below =
        *vector->negative_pivot_count + (is_certainly_negative(vector->residual.real()) ? 1 : 0);
    (count_below > k ? high : low) = x;
    x = (x + (is_bracketed ? 1 : 2) * step).midpoint();
    const bool is_near = std::abs(*vector->negative_pivot_count - k) <= 1;
    if (!(is_near && is_certainly_less(low, x) && is_certainly_less(x, high)))
      x = ((low + high) / 2).midpoint();
  }
  return std::nullopt;
}

std::optional<Complex> approx_eigenvalue_in_order(const HarmonicLabel& label, const Complex& c) {
  const auto bracket = approx_eigenvalue_bracket(label, c);
  const SpheroidalOperator matrix(
      label.s, label.m, c, approx_row_count(label, c, bracket.second, label.l, c.precision()));
  return approx_eigenvalue_of_rank(matrix, label.index(), bracket);
}

}  // namespace kerrball
