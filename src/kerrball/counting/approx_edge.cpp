#include "kerrball/counting/approx_edge.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kerrball/kerr/horizons.hpp"

namespace kerrball::counting {
namespace {

/// The distance to the vertical half-line of the poles, which starts at omega = m Omega_H.
double compute_pole_distance(const Sector& sector, std::complex<double> omega) {
  const double pole_real_part =
      sector.m * sector.a.exact().approx() / (2 + 2 * approx_horizon_half_gap(sector.a));
  return std::hypot(omega.real() - pole_real_part, std::max(0.0, omega.imag()));
}

}  // namespace

// Near |a| = 1, the spacing of the poles and of many modes is (r_+ - r_-) / 4.
double approx_box_radius(const Sector& sector, std::complex<double> omega) {
  const double max_distance =
      std::max(2 * approx_horizon_half_gap(sector.a), compute_pole_distance(sector, omega));
  return std::max(1e-12, std::min({0.15, std::abs(omega) / 5, max_distance / 5}));
}

std::optional<double> approx_rho(const Sector& sector, std::complex<double> from,
                                 std::complex<double> to) {
  constexpr int samples = 48;
  const std::complex<double> middle = (from + to) / 2.0, half = (to - from) / 2.0;
  const double max_distance =
      std::max(10 * approx_horizon_half_gap(sector.a), compute_pole_distance(sector, middle) / 3);
  if (std::abs(half) > std::min({0.4, 0.6 * std::abs(middle), max_distance})) return std::nullopt;
  for (const double rho : {4.0, 3.0, 2.25}) {
    double clearance = INFINITY;
    for (int j = 0; j < samples; ++j) {
      const std::complex<double> z = std::polar(rho, 2 * std::numbers::pi * j / samples);
      const std::complex<double> omega = middle + half * (z + 1.0 / z) / 2.0;
      clearance = std::min(clearance, omega.real() < 0 ? std::abs(omega.imag()) : std::abs(omega));
    }
    if (clearance > std::abs(middle) / 4) return rho;
  }
  return std::nullopt;
}

// Near pole n, integration from the horizon amplifies the radii by about two bits per pole above
// it. Farther from the line of poles, the integration path takes another direction.
long approx_guard_bits(const Sector& sector, std::complex<double> omega) {
  const double gap = 2 * approx_horizon_half_gap(sector.a), depth = std::max(0.0, -omega.imag());
  const double poles_above = depth * (4 + 2 * gap) / gap;
  const bool is_near = compute_pole_distance(sector, omega) < depth / 6;
  return 48 + (is_near ? std::lround(std::min(2.5 * poles_above, 2000.0)) : 0);
}

double approx_margin(const Spin& a, double strip) {
  return std::min({0x1p-11, strip / 4, std::max(0x1p-30, approx_horizon_half_gap(a) / 32)});
}

}  // namespace kerrball::counting
