// Plans the integration of the radial solutions along the real axis, in doubles. Not trusted.
#pragma once

#include <complex>
#include <optional>
#include <span>
#include <vector>

#include "kerrball/scattering/radial_solutions.hpp"

namespace kerrball::scattering {

/// A path with some of its vertices marked.
struct MarkedPath {
  ode::Path steps;
  std::vector<std::size_t> indices;
};

/// Plans steps along the real axis from `from` through `points`. The step indices[i] ends on the
/// double nearest to points[i].
MarkedPath plan_path_through(const ode::Equation& equation, double from,
                             std::span<const Real> points, Precision bits);

/// Where y_in and y_up join the real axis, for increasing points x. Each solution is propagated
/// from there in the directions in which it is dominant.
ode::MatchingPath choose_ingoing_entry(const ode::Equation& ingoing, std::span<const Real> points);
ode::MatchingPath choose_outgoing_entry(const ode::Equation& outgoing,
                                        std::span<const Real> points);

/// The points from `first` to before `end`, which lie within `half_width` of the point `centre`.
struct PointCluster {
  std::size_t first, centre, end;
  double half_width;
};

/// Partitions increasing points. A cluster has one point, or enough to repay a Taylor polynomial.
std::vector<PointCluster> plan_clusters(const Sector& sector, const Parameters& parameters,
                                        std::span<const Real> points, Precision bits);

/// The series at infinity of one solution, evaluated on the real axis.
struct AsymptoticSeries {
  std::complex<double> direction;  ///< of its half-line
  ode::TermBits term_bits;
};

/// Returns nullopt if x is too small. On the cut of the solution, the imaginary part of the
/// direction has the sign `route_sign`.
std::optional<AsymptoticSeries> plan_asymptotic_series(const ode::Equation& equation, int power,
                                                       double x, int route_sign, Precision bits);

/// The x beyond which Taylor steps cost more than the series at infinity.
double approx_far_zone_start(const ode::Equation& outgoing, Precision bits);

}  // namespace kerrball::scattering
