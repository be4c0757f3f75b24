#include "kerrball/scattering/approx_axis_route.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kerrball/kerr/horizons.hpp"
#include "kerrball/radial/ode/approx_step_planner.hpp"
#include "kerrball/scattering/dense_output.hpp"

namespace kerrball::scattering {
namespace {

/// The ratio between an entry point and the nearest end of the list. A step of length 0 has no
/// finite bound.
constexpr double entry_ratio = 1.03125;
/// Outside the region in which the horizon dominates the equation.
constexpr double min_entry = 0.5625;

/// Moves x slightly if it is very close to one of the increasing points.
double avoid_points(double x, std::span<const Real> points) {
  for (const Real& point : points) {
    if (std::abs(point.approx() - x) < 0x1p-20 * x) x = point.approx() * (1 + 0x1p-19);
  }
  return x;
}

}  // namespace

MarkedPath plan_path_through(const ode::Equation& equation, double from,
                             std::span<const Real> points, Precision bits) {
  constexpr std::size_t batch_size = 1000;  // the planner limits the steps of one call
  MarkedPath path;
  for (std::size_t first = 0; first < points.size(); first += batch_size) {
    const auto batch = points.subspan(first, std::min(batch_size, points.size() - first));
    std::vector<std::complex<double>> corners;
    for (const Real& x : batch) corners.emplace_back(x.approx());
    const ode::Path planned = ode::approx_path(equation, from, corners, bits);
    auto step = planned.begin();
    for (const Real& x : batch) {
      // Distinct points can round to the same double, and then have no planned step.
      if (from == x.approx()) path.steps.push_back({from, bits});
      for (; from != x.approx(); ++step) {
        path.steps.push_back(*step);
        from = step->to.real();
      }
      path.indices.push_back(path.steps.size() - 1);
    }
  }
  return path;
}

// Near the horizon, the ratio of R_in to the other solution is exp(-Re(p0) zeta), up to a power of
// x.
ode::MatchingPath choose_ingoing_entry(const ode::Equation& ingoing, std::span<const Real> points) {
  const double x = std::min(8.0, points.front().approx() / entry_ratio);
  const double zeta = ode::RoutePoint::from_x(x, ingoing.d.approx()).zeta.real();
  const bool is_dominant_inward = -ingoing.p0.approx().real() * zeta > 8;
  return {{}, is_dominant_inward ? avoid_points(std::max(x, min_entry), points) : x};
}

// R_up is dominant inward in the centrifugal barrier, and outward beyond it if Im omega < 0.
ode::MatchingPath choose_outgoing_entry(const ode::Equation& outgoing,
                                        std::span<const Real> points) {
  const std::complex<double> omega = -times_i(outgoing.p2).approx() / 2.0;
  const double barrier_end = std::sqrt(std::abs(outgoing.q0.approx())) / std::abs(omega);
  double x = points.back().approx() * entry_ratio;
  if (-omega.imag() * x > 2)
    x = std::min(x, std::max(barrier_end, points.front().approx() / entry_ratio));
  x = avoid_points(std::max(x, min_entry), points);
  // The ray of a damped solution lies behind the horizons, which the corner avoids.
  if (-omega.imag() > 0.6 * std::abs(omega.real())) return {{x * std::complex(0.3, 1.1)}, x};
  return {{}, x};
}

std::vector<PointCluster> plan_clusters(const Sector& sector, const Parameters& parameters,
                                        std::span<const Real> points, Precision bits) {
  constexpr std::size_t min_cluster_size = 3;
  const double a = sector.a.exact().approx(), d = 2 * approx_horizon_half_gap(sector.a);
  const std::complex<double> omega = parameters.omega.approx();
  const double barrier = std::sqrt(
      std::abs(parameters.separation.approx() + a * omega * (a * omega - 2.0 * sector.m)));
  // The error bound grows exponentially with the half-width times the local wave number.
  const auto get_max_width = [&](double x) {
    const double r = x + 1 + d / 2, delta = x * (x + d);
    const double wave_number =
        std::abs((r * r + a * a) * omega - a * sector.m) / delta + barrier / std::sqrt(delta);
    return bits > max_dense_output_bits ? 0 : std::min(x / 4, 2 / wave_number);
  };
  std::vector<double> x;
  x.reserve(points.size());
  for (const Real& point : points) x.push_back(point.approx());
  std::vector<PointCluster> clusters;
  for (std::size_t first = 0; first < x.size(); first = clusters.back().end) {
    std::size_t centre = first;
    while (centre + 1 < x.size() && x[centre + 1] - x[first] < get_max_width(x[centre + 1]) &&
           x[centre + 1] - x[first] <= x.back() - x[centre + 1])
      ++centre;
    const double max_width = get_max_width(x[centre]);
    std::size_t end = centre + 1;
    while (end < x.size() && x[end] - x[centre] < max_width) ++end;
    const double width = std::max({x[centre] - x[first], x[end - 1] - x[centre], max_width / 16});
    const bool is_valid_cluster = end - first >= min_cluster_size && width > 0x1p-40 * x[centre];
    clusters.push_back(is_valid_cluster ? PointCluster{first, centre, end, 1.001 * width}
                                        : PointCluster{first, first, first + 1, 0});
  }
  return clusters;
}

std::optional<AsymptoticSeries> plan_asymptotic_series(const ode::Equation& equation, int power,
                                                       double x, int route_sign, Precision bits) {
  const std::complex<double> steepest = -std::conj(equation.p2.approx());
  // The smallest term is about exp(-|p2| x).
  if (std::abs(steepest) * x < 0.7 * static_cast<double>(bits)) return std::nullopt;
  const double angle = std::min(std::abs(std::arg(steepest)), 2 * std::numbers::pi / 3);
  const std::complex<double> direction = std::polar(1.0, route_sign * angle);
  auto terms = ode::approx_infinity_terms(equation, power, x, direction, bits);
  if (!terms) return std::nullopt;
  return AsymptoticSeries{direction, std::move(*terms)};
}

double approx_far_zone_start(const ode::Equation& outgoing, Precision bits) {
  return std::max(8.0, 6 * static_cast<double>(bits) / std::abs(outgoing.p2.approx()));
}

}  // namespace kerrball::scattering
