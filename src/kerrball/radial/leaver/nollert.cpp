#include "kerrball/radial/leaver/nollert.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "kerrball/support/interrupt.hpp"

namespace kerrball::leaver {
namespace {

/// The coefficients of t^j in the powers t'^m with j - m even, for j = 3, 4, ... in turn. They
/// follow from (1 + t^2) t'^m = t^2 t'^(m-2), and from those of t' = t (1 + t^2)^(-1/2), which are
/// (-1/4)^i binomial(2i, i).
template <class Ball>
class ShiftedPowers {
 public:
  ShiftedPowers(long order, Precision precision) : order_(order), precision_(precision) {}

  /// Advances to j and returns the coefficient of t^j in the sum of c_m t'^m over m < j.
  Ball compute_next_sum(long j, const std::vector<Ball>& c, std::vector<Product<Ball>>& terms) {
    const bool is_integer = j <= last_integer_order;
    is_integer ? advance_integers(j) : advance_balls(j);
    for (long m = 2 - j % 2; m < j; m += 2) {
      terms.push_back(is_integer ? Product(c[m], integer_weights_[m]) : Product(c[m], weights_[m]));
    }
    const Ball sum = dot(std::span<const Product<Ball>>(terms), precision_);
    terms.clear();
    return ldexp(sum, is_integer ? 1 - j : 0);
  }

 private:
  /// The coefficients times 2^(j-1) are integers, which grow by a factor of at most 8 from j to
  /// j + 2. Up to this j they are therefore at most 2^58.
  static constexpr long last_integer_order = 40;

  void advance_integers(long j) {
    for (long m = j; m >= 2; m -= 2)
      integer_weights_[m] = 4 * (integer_weights_[m - 2] - integer_weights_[m]);
    if (j % 2 == 1) integer_weights_[1] = integer_weights_[1] * (2 - j) * 4 / (j - 1);
  }

  void advance_balls(long j) {
    if (weights_.empty()) {
      weights_.resize(order_ + 3);
      for (long m = 1; m <= last_integer_order; ++m) {
        weights_[m] =
            ldexp(Ball(integer_weights_[m], precision_), 1 - (last_integer_order - m % 2));
      }
    }
    for (long m = j; m >= 2; m -= 2) weights_[m] = weights_[m - 2] - weights_[m];
    if (j % 2 == 1) weights_[1] = weights_[1] * (2 - j) / (j - 1);
  }

  std::array<long, last_integer_order + 1> integer_weights_{0, 1, 2};
  std::vector<Ball> weights_;
  long order_;
  Precision precision_;
};

/// The c_0, ..., c_K that make E vanish to order t^(K+1). With c = 1 + y(t) and y' = y(t'),
///   E = (A + B + C) + (2 A + B) y + A W,    W = y' - y + y y'.
/// Near |a| = 1, A, B and C have large terms that cancel in the two brackets. Evaluating the
/// brackets first prevents the radii from growing with k.
template <class Ball>
std::vector<Ball> compute_series_coefficients(const RecurrenceOf<Ball>& recurrence, const Ball& u,
                                              long order) {
  if (order < 2)
    throw std::invalid_argument(
        fmt::format("order = {} is out of range: expected order >= 2", order));
  const Precision precision = u.precision();
  const auto& [alpha, beta, gamma] = recurrence;
  // Coefficients of t^j in c(t), in c(t') (without c_j until it is computed) and in W.
  std::vector<Ball> c(order + 1), shifted(order + 2), w(order + 3);
  c[0] = Ball(1, precision);
  c[1] = shifted[1] = -u;
  w[2] = sqr(u);
  w[4] = -(alpha[0] + beta[0] + gamma[0]);

  const std::array linear = {2 * alpha[0] + beta[0], 2 * alpha[1] + beta[1]};
  const Ball factor = 1 / (2 * u);
  ShiftedPowers<Ball> powers(order, precision);
  std::vector<Product<Ball>> terms;
  terms.reserve(order + 4);
  const auto sum_terms = [&] {
    Ball sum = dot(std::span<const Product<Ball>>(terms), precision);
    terms.clear();
    return sum;
  };
  for (long k = 2, j = 3; k <= order; ++k, ++j) {
    if (k % 32 == 0) check_interrupt();
    shifted[j] = powers.compute_next_sum(j, c, terms);

    // E_j = 0 fixes W_j, in which c_k appears as -2 u c_k.
    if (j == 4) terms.emplace_back(w[j], 1);
    for (long lag = 2; lag <= 4 && lag < j; lag += 2) {
      terms.emplace_back(linear[2 - lag / 2], c[j - lag], true);
      terms.emplace_back(alpha[2 - lag / 2], w[j - lag], true);
    }
    w[j] = sum_terms();

    terms = {{shifted[j], 1}, {w[j], -1}};
    for (long i = 1; i < k; ++i) terms.emplace_back(c[i], shifted[j - i]);
    c[k] = sum_terms() * factor;
    shifted[k] = shifted[k] + c[k];
  }
  return c;
}

std::vector<Magnitude> bound_moduli(const auto& balls) {
  std::vector<Magnitude> moduli;
  moduli.reserve(balls.size());
  for (const auto& z : balls) moduli.push_back(bound_abs(z));
  return moduli;
}

/// Bounds |q(n) / n^2| on the disc |t| <= tau.
Magnitude bound_scaled_quadratic(const QuadraticOf<SingleLimbBall>& q, const Magnitude& tau) {
  const Magnitude x = tau * tau;
  return bound_abs(q[2]) + x * (bound_abs(q[1]) + x * bound_abs(q[0]));
}

/// A disc that contains the interval [0, x].
SingleLimbBall enclose_interval(const Magnitude& x) {
  return ldexp(inflated(SingleLimbBall(x), x), -1);
}

}  // namespace

NollertBound::NollertBound(const RecurrenceOf<SingleLimbBall>& recurrence, const SingleLimbBall& u,
                           std::vector<SingleLimbBall> coefficients)
    : recurrence_(recurrence),
      u_(u),
      coefficients_(std::move(coefficients)),
      moduli_(bound_moduli(coefficients_)),
      order_(std::ssize(moduli_) - 1),
      log2_damping_(std::log2(std::abs(u.approx().real()))),
      log2_radius_(approx_log2_radius()),
      cauchy_radius_(Magnitude::from_double(std::fmin(std::exp2(log2_radius_), 0.499))) {}

double NollertBound::approx_log2_radius() const {
  // The bound of t' requires |t| <= 1/2. Large low-order terms cost little, so they are skipped.
  double log2_radius = -1;
  for (long k = order_ / 2; k <= order_; ++k) {
    log2_radius = std::min(log2_radius, (0.5 - static_cast<double>(moduli_[k].exponent())) / k);
  }
  return log2_radius;
}

double NollertBound::approx_log2_error(double log2_depth) const {
  const double log2_t = -log2_depth / 2;
  const double log2_scaled_radius =
      5 + order_ * log2_t - (order_ + 2) * log2_radius_ - log2_damping_;
  return log2_t < log2_radius_ - 0.25 && log2_scaled_radius < log2_damping_ - 1
             ? log2_scaled_radius + log2_t
             : std::numeric_limits<double>::infinity();
}

Magnitude NollertBound::majorant(const Magnitude& t, long first) const {
  Magnitude sum;
  for (long k = order_; k >= first; --k) sum = std::move(sum) * t + moduli_[k];
  return sum;
}

Magnitude NollertBound::bound_residual() const {
  const Magnitude& tau = cauchy_radius_;
  const Magnitude one(1), shifted_tau = tau * sqrt(one / subtract_lower(one, tau * tau));
  const Magnitude d = bound_scaled_quadratic(recurrence_.beta, tau) +
                      bound_scaled_quadratic(recurrence_.alpha, tau) * majorant(shifted_tau, 0);
  return (bound_scaled_quadratic(recurrence_.gamma, tau) + majorant(tau, 0) * d) *
         pow(one / tau, order_ + 2);
}

Magnitude NollertBound::bound_contraction_on(const Interval& interval) const {
  const auto& [lower, upper, t, x, rest, shifted_rest] = interval;
  const SingleLimbBall ut = u_ * t, linear = 1 - ut;
  // A = 1 + t^2 a, B = -2 + t^2 b, -D = 1 + u t + t^2 d and c A = 1 - u t + t^2 e.
  const SingleLimbBall a = recurrence_.alpha[1] + recurrence_.alpha[0] * x;
  const SingleLimbBall b = recurrence_.beta[1] + recurrence_.beta[0] * x;
  const SingleLimbBall d = -(b + shifted_rest + a * (linear + shifted_rest * x));
  const SingleLimbBall e = rest + a * (linear + rest * x), ca = linear + e * x;
  // |D|^2 - |c A|^2 (t'/t)^(2K+2) >= t (4 Re u + t Re eta), by Bernoulli's inequality.
  const SingleLimbBall eta =
      2 * (d - e) + (2 * u_ + (d - e) * t) * conj(d + e) * t +
      sqr(SingleLimbBall(bound_abs_below(ca))) * (order_ + 1) / (1 + (order_ + 1) * sqr(upper));
  const Magnitude numerator =
      std::min(bound_real_below(4 * u_ + lower * eta), bound_real_below(4 * u_ + upper * eta));
  return divide_lower(numerator, bound_abs(1 + ut + d * x) + bound_abs(ca));
}

// 0 <= t - t' <= t^3 / 2, and t'^2 = t^2 / (1 + t^2).
Magnitude NollertBound::bound_contraction(const Magnitude& t_max) const {
  const SingleLimbBall t = enclose_interval(t_max), x = enclose_interval(t_max * t_max);
  const SingleLimbBall rest = inflated(coefficients_[2], t_max * majorant(t_max, 3));
  return bound_contraction_on(
      {{}, SingleLimbBall(t_max), t, x, rest, ldexp(u_ * t, -1) + rest / (1 + x)});
}

SingleLimbBall NollertBound::evaluate_rest(const SingleLimbBall& t) const {
  SingleLimbBall sum;
  for (long k = order_; k >= 2; --k)
    sum = dot<SingleLimbBall>({{sum, t}, {coefficients_[k], 1}}, 0);
  return sum;
}

// t^3 / 2 bounds both t - t' and |(t - t') / t^2 - t / 2|.
Magnitude NollertBound::bound_contraction_piecewise(const Magnitude& t_max, int level) const {
  const SingleLimbBall width = ldexp(SingleLimbBall(t_max), -level);
  Magnitude g = Magnitude::infinity();
  for (long i = 1L << level; i > 0 && !g.is_zero(); --i) {
    const SingleLimbBall lower = width * (i - 1), upper = width * i;
    const SingleLimbBall t = inflated(ldexp(lower + upper, -1), ldexp(t_max, -level - 1)),
                         x = sqr(t);
    const Magnitude shift = ldexp(pow(bound_abs(upper), 3), -1);
    const SingleLimbBall shifted_rest =
        u_ * inflated(ldexp(t, -1), shift) + evaluate_rest(inflated(t, shift)) / (1 + x);
    g = std::min(g, bound_contraction_on({lower, upper, t, x, evaluate_rest(t), shifted_rest}));
  }
  return g;
}

// With R = 2 M / g and |A| R t^K <= g / 2 for all n >= depth, each step of the fraction maps the
// disc |r - c(t')| <= R t'^(K+1) into |r - c(t)| <= R t^(K+1).
Magnitude NollertBound::bound_error(long depth) const {
  const Magnitude t_max = sqrt(Magnitude(1) / bound_abs_below(SingleLimbBall(depth, 0)));
  if (depth < 1 || !(t_max < cauchy_radius_)) return Magnitude::infinity();
  const Magnitude residual = ldexp(bound_residual(), 1) * pow(t_max, order_);
  const auto bound_radius_with = [&](const Magnitude& g) {
    const Magnitude scaled_radius = residual / g;
    return ldexp(bound_scaled_quadratic(recurrence_.alpha, t_max) * scaled_radius, 1) < g
               ? scaled_radius * t_max
               : Magnitude::infinity();
  };
  Magnitude error = bound_radius_with(bound_contraction(t_max));
  // The subintervals take at most about a quarter of the time of the fraction's steps.
  const auto affordable_count = static_cast<unsigned long>(depth / (2 * order_ + 40));
  if (error.is_finite() || affordable_count < 4) return error;
  const int level = std::min(static_cast<int>(std::bit_width(affordable_count)) - 1, 8);
  return bound_radius_with(bound_contraction_piecewise(t_max, level));
}

template <class Ball>
NollertSeries<Ball>::NollertSeries(const RecurrenceOf<Ball>& recurrence, const Ball& u, long order)
    : coefficients_(compute_series_coefficients(recurrence, u, order)),
      bound_(recurrence.template enclose_in<SingleLimbBall>(), SingleLimbBall(u),
             std::vector<SingleLimbBall>(coefficients_.begin(), coefficients_.end())) {}

template <class Ball>
std::optional<DiscOf<Ball>> NollertSeries<Ball>::enclose_tail(long depth) const {
  const Magnitude error = bound_.bound_error(depth);
  if (!error.is_finite()) return std::nullopt;
  const Precision precision = coefficients_[1].precision();
  const Ball t(Complex(1 / sqrt(Real(depth, precision + 8))));
  Ball centre;
  for (auto c = coefficients_.rbegin(); c != coefficients_.rend(); ++c) {
    centre = dot<Ball>({{centre, t}, {*c, 1}}, precision);
  }
  return inflated(DiscOf<Ball>(centre), error);
}

template class NollertSeries<Complex>;
template class NollertSeries<FastBall<1>>;
template class NollertSeries<FastBall<2>>;
template class NollertSeries<FastBall<3>>;
template class NollertSeries<FastBall<4>>;
template class NollertSeries<FastBall<7>>;

}  // namespace kerrball::leaver
