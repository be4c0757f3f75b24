#include "kerrball/analytic/moduli.hpp"

#include <algorithm>
#include <cmath>

#include "kerrball/support/float_environment.hpp"

namespace kerrball {
namespace {

constexpr int rescaling_bits = 100;
constexpr long max_series_terms = 1000000;

/// Evaluates an upward-rounding mag function of Arb at x >= 0.
template <auto function>
double apply_mag_function(double x) {
  if (!(x < 700)) return x * INFINITY;
  mag_t y;
  mag_init(y);
  mag_set_d(y, x);
  function(y, y);
  const double result = mag_get_d(y);
  mag_clear(y);
  return result;
}

}  // namespace

Moduli Moduli::rescaled() const {
  const double size = value + derivative;
  if (!std::isfinite(size)) return indeterminate();
  const int bits = size > 0 ? std::ilogb(size) : 0;
  if (std::abs(bits) < rescaling_bits) return *this;
  return {round_up(std::ldexp(value, -bits)), round_up(std::ldexp(derivative, -bits)),
          exponent + bits};
}

double exp_upper(double x) { return apply_mag_function<mag_exp>(x); }

// With g = growth_rate and d = decay_rate, solves Y' = Z, Z' = (g - d) Z + g d Y, whose exponents
// are g and -d. Any d > 0 is valid, because g is then chosen so that g - d >= drift and g d >=
// potential.
Moduli propagate_moduli(const Moduli& start, double drift, double potential) {
  const FloatEnvironmentGuard float_environment;
  if (!std::isfinite(drift) || !std::isfinite(potential)) return Moduli::indeterminate();
  const double c = round_up(potential), root = std::sqrt(drift * drift + 4 * c);
  const double decay_rate = drift < 0 ? (root - drift) / 2 : 2 * c / (root + drift);
  const double growth_rate = round_up(std::max(drift + decay_rate, c / decay_rate));
  const double decay =
      1 / (1 + decay_rate * (1 + decay_rate / 2 * (1 + decay_rate / 3)));  // >= exp(-d)
  // mixed = (exp(g) - exp(-d)) / (g + d).
  const double gap = growth_rate + decay_rate;
  const double mixed =
      exp_upper(growth_rate) / (gap * (1 + 1 / apply_mag_function<mag_expm1>(round_up(gap))));
  const auto& [y, z, exponent] = start;
  return Moduli{round_up((decay + decay_rate * mixed) * y + mixed * z),
                round_up(growth_rate * decay_rate * mixed * y + (decay + growth_rate * mixed) * z),
                exponent}
      .rescaled();
}

Real bound_bilinear_form(const Moduli& y, const Moduli& z, double product_factor,
                         double wronskian_factor) {
  const FloatEnvironmentGuard float_environment;
  const double bound =
      round_up(product_factor * y.value * z.value +
               wronskian_factor * (y.value * z.derivative + y.derivative * z.value));
  if (!std::isfinite(bound)) return make_indeterminate().real();
  return ldexp(Real::from_double(bound, error_precision), y.exponent + z.exponent);
}

bool is_in_tail(const FrobeniusSeries& f, double radius, double n) {
  const double lead = round_down(1 - round_up(f.offset.abs_upper() / n));
  const double middle = 1 + (f.middle1.abs_upper() + f.middle0.abs_upper() / n) / n;
  const double low = (f.low1.abs_upper() + f.low0.abs_upper() / n) / n;
  const double z = 1.25 * radius;
  return round_up((middle + low * z) * z) <= lead;
}

// At a pole the new term is not divided by n + offset; all earlier terms are multiplied instead.
Moduli bound_series(const FrobeniusSeries& f, double radius, const PoleRange& poles) {
  const FloatEnvironmentGuard float_environment;
  double previous = 0, term = 1;
  Moduli sum{1, 0};  // the sums of t[n] and of n t[n]
  for (long count = 0; count < max_series_terms && std::isfinite(sum.value); ++count) {
    const auto n = static_cast<double>(count);
    if (count > poles.last && count % 8 == 7 && is_in_tail(f, radius, n)) {
      const double tail = 4 * std::max(term, 0.8 * previous);
      return {round_up(sum.value + tail), round_up((sum.derivative + tail * (n + 5)) / radius),
              sum.exponent};
    }
    const DoubleDisc factor = f.offset + n;
    const bool is_pole = poles.contains(count);
    if (!is_pole && !factor.excludes_zero()) break;
    const double middle = ((f.middle1 + n) * n + f.middle0).abs_upper();
    const double low = (f.low1 * n + f.low0).abs_upper();
    const double next = round_up((middle * term + low * radius * previous) * radius /
                                 ((n + 1) * (is_pole ? 1 : factor.abs_lower())));
    const double scale = is_pole ? factor.abs_upper() : 1;
    const long exponent = sum.exponent;
    sum = Moduli{round_up(sum.value * scale + next),
                 round_up(sum.derivative * scale + (n + 1) * next), exponent}
              .rescaled();
    previous = round_up(std::ldexp(term * scale, static_cast<int>(exponent - sum.exponent)));
    term = round_up(std::ldexp(next, static_cast<int>(exponent - sum.exponent)));
  }
  return Moduli::indeterminate();
}

}  // namespace kerrball
