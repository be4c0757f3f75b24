#include "kerrball/projection/approx_contour.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "kerrball/projection/formula_values.hpp"
#include "kerrball/projection/growth_bound.hpp"

namespace kerrball::projection {
namespace {

using std::numbers::pi;

constexpr double default_corner = 0.625;
/// The logarithm of the factor by which a typical integrand must decay.
constexpr double typical_decay = 70;

}  // namespace

// The weight decays fastest along pi/2 - arg omega. The cap keeps the ray away from r = 0.
double ContourPlanner::get_steepest_angle() const {
  return std::min(pi / 2 + std::atan2(-omega_.imag(), std::abs(omega_.real())), 0.75 * pi);
}

std::optional<ContourPlanner::Ray> ContourPlanner::examine_ray(double angle) const {
  const std::complex<double> direction = std::polar(1.0, std::copysign(angle, omega_.real()));
  const double weight_rate = 2 * std::imag(omega_ * direction);
  // The minimum over the formulas; 0 if one of them has no bound.
  const auto compute_decay_rate = [&](long radius) {
    double decay_rate = HUGE_VAL;
    const auto has_decay = [&](const Complex& cosine) {
      for (const auto& bound : bound_growth(formulas_, Real(radius, 64), direction, cosine)) {
        const double rate = bound ? weight_rate - bound->rate.approx() : 0;
        if (!(rate > std::abs(omega_) / 32)) return false;
        decay_rate = std::min(decay_rate, rate);
      }
      return true;
    };
    return is_true_for_all_cosines(formulas_, has_decay) ? decay_rate : 0;
  };
  for (long radius = 8; radius <= max_far_radius; radius *= 2) {
    double decay_rate = compute_decay_rate(radius);
    if (decay_rate == 0) continue;
    // The bound at the smallest radius is marginal.
    if (decay_rate != weight_rate)
      decay_rate = std::max(decay_rate, compute_decay_rate(4 * radius));
    return Ray{direction, static_cast<double>(radius), decay_rate};
  }
  return std::nullopt;
}

double ContourPlanner::approx_peak_bits(double from, std::complex<double> direction,
                                        double length) const {
  constexpr int sample_count = 24;
  DiscEvaluator evaluator(formulas_);
  double peak = -HUGE_VAL;
  for (int j = 0; j <= sample_count; ++j) {
    const double fraction = static_cast<double>(j) / sample_count;
    const std::complex<double> x =
        from + from * std::expm1(fraction * std::log1p(length / from)) * direction;
    for (const Magnitude& value : evaluator.bound_moduli(SingleLimbBall::from_double(x),
                                                         SingleLimbBall::from_double(0.2345))) {
      peak = std::max(peak, static_cast<double>(value.exponent()) -
                                2 * std::imag(omega_ * x) / std::numbers::ln2);
    }
  }
  return peak;
}

std::optional<Contour> ContourPlanner::approx_default_contour() const {
  constexpr double max_growth_bits = 32;
  const std::optional<Ray> ray = examine_ray(get_steepest_angle());
  if (!ray || ray->decay_rate < std::abs(omega_) / 2 ||
      approx_peak_bits(default_corner, ray->direction, typical_decay / ray->decay_rate) >
          approx_peak_bits(default_corner, 1, 1) + max_growth_bits)
    return std::nullopt;
  return Contour{horizon_radius_, default_corner, ray->direction, ray->far_radius};
}

std::vector<Contour> ContourPlanner::approx_ranked_contours() const {
  struct Candidate {
    Contour contour;
    double length, peak_bits;
  };
  std::vector<Candidate> candidates;
  double min_peak_bits = HUGE_VAL;
  for (const double angle :
       {get_steepest_angle(), 0.0, pi / 8, 0.23 * pi, pi / 3, 0.45 * pi, 0.49 * pi}) {
    const std::optional<Ray> ray = examine_ray(angle);
    if (!ray) continue;
    const double length = std::max(ray->far_radius, typical_decay / ray->decay_rate);
    for (const double corner : {default_corner, 2.0, 5.0, 12.0, 30.0, 80.0, 200.0}) {
      const double peak_bits =
          std::max(approx_peak_bits(default_corner, 1, corner - default_corner),
                   approx_peak_bits(corner, ray->direction, length));
      candidates.push_back(
          {{horizon_radius_, corner, ray->direction, ray->far_radius}, corner + length, peak_bits});
      min_peak_bits = std::min(min_peak_bits, peak_bits);
      if (angle == 0) break;
    }
  }
  std::ranges::stable_sort(candidates, {}, [&](const Candidate& candidate) {
    return candidate.length * std::pow(100 + candidate.peak_bits - min_peak_bits, 2);
  });
  std::vector<Contour> contours;
  contours.reserve(candidates.size());
  for (const Candidate& candidate : candidates) contours.push_back(candidate.contour);
  return contours;
}

}  // namespace kerrball::projection
