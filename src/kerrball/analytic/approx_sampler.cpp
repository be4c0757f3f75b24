#include "kerrball/analytic/approx_sampler.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

constexpr long max_extra_bits = 1 << 15;
/// In the seconds of approx_cost(): the limit of one evaluation, the base budget of a search, and
/// the limit of one extension.
constexpr double max_value_cost = 1800;
constexpr double base_budget = 3;
constexpr double max_extension = 30;

Scale choose_default_scale(const ComplexPair& z) {
  const auto get_exponent = [](const Complex& x) {
    return std::max(0L, -negative_log2(bound_abs(x.midpoint())) - 1);
  };
  return {get_exponent(z[0]), get_exponent(z[1])};
}

/// -log2 of the distance by which an error in function i moves the zero.
long estimate_displacement_bits(const ApproxInverse& inverse, int i, const Magnitude& error) {
  return negative_log2(upper_norm({inverse.entry(0, i), inverse.entry(1, i)}) * error);
}

long estimate_curvature_bits(const ApproxInverse& inverse, int i, const Variation& variation) {
  const long bits = variation.radius_bits();
  return std::max(bits, 2 * bits - estimate_displacement_bits(inverse, i, variation.bound()));
}

}  // namespace

long negative_log2(const Magnitude& x) { return std::clamp(-x.exponent(), -1000000L, 1000000L); }

long estimate_curvature_bits(const ApproxInverse& inverse,
                             const std::array<Variation, 2>& variations) {
  return std::max(estimate_curvature_bits(inverse, 0, variations[0]),
                  estimate_curvature_bits(inverse, 1, variations[1]));
}

ApproxSampler::ApproxSampler(const AnalyticFunction& f0, const AnalyticFunction& f1,
                             const ZeroSearch& search)
    : functions_{&f0, &f1},
      names_(search.function_names),
      scale_(search.scale ? *search.scale : choose_default_scale(search.guess)),
      guard_bits_(search.guard_bits),
      radius_bits_{std::max(search.radius_bits, f0.approx_radius_bits()),
                   std::max(search.radius_bits, f1.approx_radius_bits())} {
  const Scale default_scale = choose_default_scale(search.guess);
  scale_offset_bits_ = std::max({default_scale[0] - scale_[0], default_scale[1] - scale_[1], 0L});
  const double evaluation_cost = estimate_cost(search.bits);
  if (!(evaluation_cost < max_value_cost)) {
    throw Unproved(
        fmt::format("one evaluation at {} bits would take about {:.2g} s, above the limit of {} s: "
                    "request fewer digits",
                    search.bits, evaluation_cost, max_value_cost));
  }
  remaining_budget_ = base_budget + 40 * evaluation_cost;
}

double ApproxSampler::estimate_cost(Precision bits) const {
  return functions_[0]->approx_cost(bits + guard_bits_[0]) +
         functions_[1]->approx_cost(bits + guard_bits_[1]);
}

void ApproxSampler::extend_budget(Precision bits) {
  remaining_budget_ += std::fmin(10 * estimate_cost(bits), max_extension);
}

Precision ApproxSampler::charge_budget(int i, int count, Precision bits) {
  check_interrupt();
  bits += guard_bits_[i];
  const bool is_within_limits =
      guard_bits_[i] <= max_extra_bits && radius_bits_[i] <= max_extra_bits;
  if (is_within_limits) remaining_budget_ -= count * functions_[i]->approx_cost(bits);
  if (is_within_limits && remaining_budget_ >= 0) return bits;
  throw Unproved(fmt::format(
      "the {} condition cannot be enclosed tightly enough within the work budget, at {} bits",
      names_[i], bits));
}

std::array<PointValue, 2> ApproxSampler::evaluate_values(const ComplexPair& x, Precision bits) {
  return {PointValue(*functions_[0], x, charge_budget(0, 1, bits)),
          PointValue(*functions_[1], x, charge_budget(1, 1, bits))};
}

Differences ApproxSampler::compute_differences(int i, const ComplexPair& x, long step_bits,
                                               Precision bits) {
  for (;;) {
    Differences f(*functions_[i], x, scale_, step_bits, charge_budget(i, 1, bits));
    if (f.value().ball().is_finite()) charge_budget(i, 2, bits);
    long missing_bits = 32;
    if (const Magnitude size = upper_norm(f.quotients()); size.is_finite()) {
      Magnitude noise = bound_radius(f.quotients()[0]);
      noise.update_max(bound_radius(f.quotients()[1]));
      missing_bits = bits - step_bits - (negative_log2(noise) - negative_log2(size));
      if (missing_bits <= (bits - step_bits) / 2) return f;
    }
    guard_bits_[i] += std::max(missing_bits + 4, guard_bits_[i] / 2);
  }
}

Linearisation ApproxSampler::linearise(const ComplexPair& x, long step_bits, Precision bits) {
  return {compute_differences(0, x, step_bits, bits), compute_differences(1, x, step_bits, bits)};
}

Variation ApproxSampler::enclose_variation(int i, const ComplexPair& x,
                                           const ApproxInverse& inverse, bool shrink) {
  std::optional<Variation> best;
  for (long& bits = radius_bits_[i];; bits += std::max(bits / 2, 2L)) {
    const auto found =
        Variation::enclose(*functions_[i], x, scale_, bits, charge_budget(i, 1, bits + 4));
    if (!found) continue;
    const long curvature = estimate_curvature_bits(inverse, i, *found);
    if (best && curvature >= estimate_curvature_bits(inverse, i, *best)) break;
    best = found;
    if (!shrink || curvature <= 2 * bits + 4) break;
  }
  radius_bits_[i] = best->radius_bits();
  return *best;
}

std::array<Variation, 2> ApproxSampler::enclose_variations(const ComplexPair& x,
                                                           const ApproxInverse& inverse,
                                                           bool shrink) {
  return {enclose_variation(0, x, inverse, shrink), enclose_variation(1, x, inverse, shrink)};
}

void ApproxSampler::update_guard_bits(const ApproxInverse& inverse, const PointValue& f0,
                                      const PointValue& f1, Precision bits) {
  for (int i = 0; i < 2; ++i) {
    const Complex& value = (i == 0 ? f0 : f1).ball();
    const long missing_bits =
        value.is_finite() ? bits - estimate_displacement_bits(inverse, i, bound_radius(value))
                          : 32 + guard_bits_[i] / 2;
    if (missing_bits > 0) guard_bits_[i] += missing_bits + 2;
  }
}

}  // namespace kerrball
