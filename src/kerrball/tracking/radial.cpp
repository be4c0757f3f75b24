#include "kerrball/tracking/radial.hpp"

#include <algorithm>

#include "kerrball/support/interrupt.hpp"

namespace kerrball::labelling {
namespace {

constexpr ComplexDouble unit_i{0, 1};
constexpr int half_binomial_rows = 24;

/// [k][j] is the coefficient of t^(2j) in (1 + t^2)^(-k/2).
constexpr auto half_binomials = [] {
  std::array<std::array<double, half_binomial_rows / 2>, half_binomial_rows> table{};
  for (int k = 0; k < half_binomial_rows; ++k) {
    table[k][0] = 1;
    for (int j = 1; j < half_binomial_rows / 2; ++j) {
      table[k][j] = table[k][j - 1] * (1 - j - k / 2.0) / j;
    }
  }
  return table;
}();

}  // namespace

RadialRecurrence::RadialRecurrence(const Family& family, double theta, ComplexDouble omega,
                                   ComplexDouble separation) {
  const double s = family.s;
  const double a = spin_from_angle(theta);
  const double epsilon = std::sin(theta);  // sqrt(1 - a^2), accurate where a rounds to 1
  const ComplexDouble horizon = -2.0 * unit_i * (omega + (omega - a * family.m / 2) / epsilon);
  c_.alpha = horizon + (1 - s);
  c_.beta = horizon + s;
  c_.gamma = -4.0 * unit_i * omega;
  c_.slope = -epsilon * c_.gamma;
  c_.offset = omega * (omega * (8 + 8 * epsilon - a * a) - 2 * a * family.m +
                       2 * (1 + epsilon - 2 * s) * unit_i) -
              2 * s - separation;
  // The square root of -slope whose branch cut is the negative real axis of omega.
  expand_tail(std::sqrt(2 * epsilon * omega) * ComplexDouble(-1, 1));
}

// With x = a_n / a_(n-1) - 1, y the same at n + 1, z = y - x + x y and S = A + B + C, the
// recurrence is S + (S + A - C) x + A z = 0. It is solved order by order in n^(-1/2).
void RadialRecurrence::expand_tail(ComplexDouble first_coefficient) {
  static_assert(tail_order + 1 < half_binomial_rows);
  const ComplexDouble a1 = c_.alpha + 1.0;
  const ComplexDouble e1 = c_.slope + a1 - c_.beta - c_.gamma;
  const ComplexDouble e0 = c_.offset + c_.alpha - c_.beta * c_.gamma;
  auto& x = tail_;
  std::array<ComplexDouble, tail_order + 2> y{};  // y[j] stores y_j - x_j until x_j is computed
  std::array<ComplexDouble, tail_order + 2> z{};
  x[1] = y[1] = first_coefficient;
  z[2] = -c_.slope;
  const ComplexDouble inverse = reciprocal(2.0 * x[1]);
  for (int j = 3; j <= tail_order + 1; ++j) {
    z[j] = -e1 * x[j - 2] - a1 * z[j - 2];
    if (j == 4) z[j] -= c_.offset;
    if (j > 4) z[j] -= e0 * x[j - 4] + c_.alpha * z[j - 4];
    for (int k = j - 2; k > 0; k -= 2) y[j] += x[k] * half_binomials[k][(j - k) / 2];
    ComplexDouble known = y[j];
    for (int k = 1; k < j - 1; ++k) known += x[k] * y[j - k];
    x[j - 1] = (z[j] - known) * inverse;
    y[j - 1] += x[j - 1];
  }
}

ComplexDouble RadialRecurrence::evaluate_tail(long n) const {
  const double t = 1 / std::sqrt(static_cast<double>(n));
  ComplexDouble sum = 0;
  for (int k = tail_order; k > 0; --k) sum = (sum + tail_[k]) * t;
  return sum;
}

RadialRecurrence::Plan RadialRecurrence::make_plan(int level) const {
  const double tolerance = std::max(1e-8 * std::pow(0.03, level), 1e-14) * magnitude(tail_[1]);
  // Cancellation occurs below the zeros of A_n and C_n, and above them near zero-damping modes.
  const double zeros = magnitude(c_.alpha) + magnitude(c_.gamma);
  double depth = 16 + 2 * zeros;
  for (const int k : {tail_order - 1, tail_order}) {
    depth = std::max(depth, std::pow(std::abs(tail_[k]) / tolerance, 2.0 / (k - 1)));
  }
  depth = std::min(depth, 1e15);
  constexpr std::array<double, max_level + 1> depth_factors = {0, 1, 2, 4, 10, 25, 60};
  const double bits =
      std::max(64.0 * (1 << std::min(level, 5)), 48 * level + estimate_cancellation_bits());
  return {static_cast<long>(depth),
          static_cast<long>(std::min(depth, depth_factors[level] * (zeros + 4))),
          static_cast<long>(std::min(bits, 1e5)), level};
}

// Empirically, between the zeros n of A_n and k of C_n the terms exceed their sum by a factor
// binomial(n, k).
double RadialRecurrence::estimate_cancellation_bits() const {
  const double n = -c_.alpha.real();
  const double k = -c_.gamma.real();
  return k > 0 && n > k ? k * std::log2(n / k) + (n - k) * std::log2(n / (n - k)) : 0;
}

ComplexDouble RadialRecurrence::evaluate_log_from(const LeaverState& top, const Plan& plan) const {
  check_interrupt();
  LeaverState state = run_backward(c_, top, plan.depth, plan.multiprecision_depth - 1);
  if (plan.multiprecision_depth > 0)
    state = run_backward_multiprecision(c_, state, plan.multiprecision_depth - 1, plan.bits);
  const double log_scale = static_cast<double>(state.exponent) * std::numbers::ln2;
  return {std::log(std::norm(state.value)) / 2 + log_scale, std::arg(state.value)};
}

ComplexDouble RadialRecurrence::evaluate_log(const Plan& plan) const {
  return evaluate_log_from({1, evaluate_tail(plan.depth + 1)}, plan);
}

ComplexDouble RadialRecurrence::reevaluate_log(const Plan& plan) const {
  constexpr ComplexDouble factor{0.7, 0.9};  // perturbs every rounding error
  const long deeper = plan.depth + plan.depth / 3;
  const LeaverState state = run_backward(c_, {1, evaluate_tail(deeper + 1)}, deeper, plan.depth);
  return evaluate_log_from({factor, factor * state.difference / state.value}, plan) -
         std::log(factor);
}

}  // namespace kerrball::labelling
