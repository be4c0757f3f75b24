#include "kerrball/scattering/angular_function.hpp"

#include "kerrball/angular/fraction.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

/// Leaver's series in t = (1 + x) / 2.
struct AngularSeries {
  std::vector<Complex> terms;  ///< 2^n a_n
  Real tail;                   ///< bounds the sum of the moduli of the omitted terms

  Complex operator()(const Real& t) const {
    Complex sum;
    for (auto term = terms.rbegin(); term != terms.rend(); ++term) sum = sum * t + *term;
    return sum.inflated(tail);
  }
};

// At a mode the solution with a_-1 = 0 is minimal. Beyond a depth at which enclose_angular_tail()
// succeeds, each term is at most half the previous one, so the tail is at most the last term.
AngularSeries build_angular_series(const Recurrence& recurrence, Precision bits) {
  std::vector<Complex> terms = {Complex(1, recurrence.beta[0].precision())};
  Complex previous;
  for (long n = 0;; ++n) {
    check_interrupt();
    const Complex last = terms.back();
    if (!last.is_finite()) return {terms, make_unbounded()};
    const bool is_negligible =
        last.contains_zero() || approx_log2(last) < -static_cast<double>(bits);
    if (is_negligible && enclose_angular_tail(recurrence, n + 1)) return {terms, upper_abs(last)};
    const auto evaluate_quadratic = [n](const Quadratic& q) {
      return q[0] + n * (q[1] + n * q[2]);
    };
    terms.push_back(-(2 * evaluate_quadratic(recurrence.beta) * last +
                      4 * evaluate_quadratic(recurrence.gamma) * previous) /
                    evaluate_quadratic(recurrence.alpha));
    previous = last;
  }
}

}  // namespace

std::vector<Complex> evaluate_angular_function(const KerrEnclosure& mode,
                                               const std::vector<Real>& x, Precision bits) {
  const Precision precision = bits + 32;
  const Complex omega = mode.omega().at(precision);
  const Complex c = omega * mode.sector().a.ball(precision);
  const AngularSeries series = build_angular_series(
      make_angular_recurrence(mode.sector(), omega, mode.separation().at(precision)), bits);
  const Complex at_pole = series(Real(1, precision));
  std::vector<Complex> values;
  values.reserve(x.size());
  for (const Real& point : x) {
    check_interrupt();
    const Real t = (1 + point.at(precision)) / 2;
    values.push_back(is_certainly_at_most(abs(point), Real(1, 2))
                         ? exp(2 * c * (t - 1)) * series(t) / at_pole
                         : make_indeterminate());
  }
  return values;
}

}  // namespace kerrball
