#include "kerrball/scattering/radial_profile.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include <fmt/format.h>

#include "kerrball/angular/eigenvalue.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/magnitude.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/scattering/approx_axis_route.hpp"
#include "kerrball/scattering/dense_output.hpp"
#include "kerrball/scattering/real_separation.hpp"
#include "kerrball/scattering/refine.hpp"
#include "kerrball/scattering/singularities.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace scattering {
namespace {

/// x = r - r_+. Near the horizon it is Delta / (r - r_-), in which Delta is exact.
std::vector<Real> compute_horizon_distances(const Spin& a, const std::vector<Rational>& radii,
                                            Precision precision) {
  const Real half_gap = horizon_half_gap(a, precision), horizon = 1 + half_gap;
  std::vector<Real> distances;
  distances.reserve(radii.size());
  for (const Rational& r : radii) {
    Real x = Real(r, precision) - horizon;
    if (arb_rel_accuracy_bits(x.raw()) < precision - 8)
      x = Real(r * (r - 2) + a.exact() * a.exact(), precision) /
          (Real(r - 1, precision) + half_gap);
    distances.push_back(std::move(x));
  }
  return distances;
}

/// Both solutions at distinct, increasing radii.
class ProfileSolver {
 public:
  ProfileSolver(const RadialProfile& profile, CutSide side, std::vector<Rational> radii,
                bool has_in)
      : label_(profile.label),
        sector_{label_.s, label_.m, profile.a},
        omega_(profile.omega),
        side_(side),
        radii_(std::move(radii)),
        has_in_(has_in) {
    if (!omega_.is_real()) harmonic_.emplace(label_, sector_.a.exact() * omega_);
  }

  /// R_up, its derivative, R_in and its derivative at each radius. If R_in does not exist, R_up
  /// replaces it.
  std::vector<Complex> enclose(Precision bits) const {
    const Precision precision = get_parameter_precision(bits);
    const Complex separation = harmonic_
                                   ? harmonic_->enclose(precision)
                                   : Complex(enclose_real_separation(
                                         label_, Real(sector_.a.exact() * omega_.re, precision)));
    if (!separation.is_finite()) return std::vector(4 * radii_.size(), separation);
    const Parameters parameters{omega_.ball(precision + count_denominator_bits(omega_.re)),
                                separation};
    const std::vector<Real> points = compute_horizon_distances(sector_.a, radii_, precision);
    const std::vector<PointCluster> clusters = plan_clusters(sector_, parameters, points, bits);
    std::vector<Real> centres;
    centres.reserve(clusters.size());
    for (const PointCluster& cluster : clusters) centres.push_back(points[cluster.centre]);
    const RealAxisSolutions solutions(sector_, parameters, side_, centres, bits);
    const std::vector<AxisValue> up = solutions.evaluate_up();
    const std::vector<AxisValue> in =
        has_in_ ? solutions.evaluate_in(compute_horizon_phase(sector_, precision)) : up;

    std::vector<Complex> balls;
    balls.reserve(4 * radii_.size());
    for (std::size_t i = 0; i < clusters.size(); ++i) {
      const auto cluster_points =
          std::span(points).subspan(clusters[i].first, clusters[i].end - clusters[i].first);
      if (cluster_points.size() > 1) {
        append_dense_output(balls, sector_, parameters,
                            {centres[i], clusters[i].half_width, {up[i], in[i]}}, cluster_points,
                            bits);
        continue;
      }
      for (const AxisValue* solution : {&up[i], &in[i]}) {
        balls.push_back(solution->value);
        balls.push_back(solution->value * solution->log_derivative);
      }
    }
    return balls;
  }

 private:
  HarmonicLabel label_;
  Sector sector_;
  ComplexRational omega_;
  CutSide side_;
  std::vector<Rational> radii_;
  bool has_in_;
  std::optional<SpheroidalEigenvalue> harmonic_;  ///< for complex omega
};

/// The pair of balls from `index`, if both exist and have the digits.
std::optional<RadialValue> select_radial_value(const std::vector<Complex>& balls, std::size_t index,
                                               long digits, std::string& causes) {
  if (index >= balls.size() || !is_refined(balls[index], digits) ||
      !is_refined(balls[index + 1], digits))
    return std::nullopt;
  constexpr long max_binary_exponent = RadialProfile::max_exponent * 3322 / 1000;
  if (std::labs(Magnitude::from_ball(balls[index].raw()).exponent()) <= max_binary_exponent)
    return RadialValue{balls[index], balls[index + 1]};
  // The cause omits r, so that equal causes of different radii are merged.
  run_recording_failure(causes, [&] {
    throw Unproved(fmt::format(
        "|R| is outside the range 1e-{0} to 1e{0}: expected |{1}| within that range at each r",
        RadialProfile::max_exponent, index % 4 == 0 ? "R_up" : "R_in"));
  });
  return std::nullopt;
}

void enclose_profile(RadialProfile& profile, long digits, CutSide side) {
  const Sector sector{profile.label.s, profile.label.m, profile.a};
  require_off_cuts(sector, profile.omega, side);
  run_recording_failure(profile.cause, [&] {
    require_off_poles(sector, profile.omega);
    require_phase(sector);
  });

  std::vector<RadialPoint*> sorted_points;
  sorted_points.reserve(profile.points.size());
  for (RadialPoint& point : profile.points) sorted_points.push_back(&point);
  std::stable_sort(sorted_points.begin(), sorted_points.end(),
                   [](const RadialPoint* p, const RadialPoint* q) { return p->r < q->r; });
  std::vector<Rational> radii;
  for (const RadialPoint* point : sorted_points) {
    if (radii.empty() || radii.back() != point->r) radii.push_back(point->r);
  }

  const bool has_in = profile.cause.empty();
  const ProfileSolver solver(profile, side, radii, has_in);
  const std::vector<Complex> balls =
      refine_list_to_digits("a radial solution or its derivative", digits, profile.cause,
                            [&](Precision bits) { return solver.enclose(bits); });
  std::size_t index = 0;
  for (RadialPoint* point : sorted_points) {
    if (radii[index] != point->r) ++index;
    point->up = select_radial_value(balls, 4 * index, digits, profile.cause);
    if (has_in) point->in = select_radial_value(balls, 4 * index + 2, digits, profile.cause);
  }
}

}  // namespace
}  // namespace scattering

void validate_radii(const Spin& a, const std::vector<Rational>& radii) {
  if (radii.empty()) throw BadInput("r is empty: expected at least one radius");
  const auto [smallest, largest] = std::minmax_element(radii.begin(), radii.end());
  const Rational offset =
      *smallest - 1 - Rational::power_of_ten(RadialProfile::min_distance_exponent);
  if (offset < 0 || offset * offset < 1 - a.exact() * a.exact()) {
    throw BadInput(
        fmt::format("r = {} is out of range: expected a radius at least 1e{} outside the horizon, "
                    "which for a = {} is at r = {:.12g}",
                    quote(smallest->to_string()), RadialProfile::min_distance_exponent,
                    a.to_string(), outer_horizon(a, 64).approx()));
  }
  if (*largest > Rational::power_of_ten(RadialProfile::max_radius_exponent)) {
    throw BadInput(fmt::format("r = {} is out of range: expected r <= 1e{}",
                               quote(largest->to_string()), RadialProfile::max_radius_exponent));
  }
}

RadialProfile prove_radial_profile(const HarmonicLabel& label, const Spin& a,
                                   const ComplexRational& omega, const std::vector<Rational>& radii,
                                   long digits, CutSide side) {
  const FloatEnvironmentGuard float_environment;
  validate(label);
  validate_frequency(omega);
  require_spheroidicity_in_range(a.exact() * omega);
  validate_radii(a, radii);
  require_digits(digits);
  RadialProfile profile{label, a, omega};
  profile.points.reserve(radii.size());
  for (const Rational& r : radii) profile.points.push_back({r});
  scattering::run_recording_failure(profile.cause,
                                    [&] { scattering::enclose_profile(profile, digits, side); });
  return profile;
}

}  // namespace kerrball
