#include "kerrball/curves/piece.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "kerrball/analytic/ellipse_boundary.hpp"
#include "kerrball/angular/wronskian.hpp"
#include "kerrball/curves/excitation_series.hpp"
#include "kerrball/radial/wronskian.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::curves {
namespace {

constexpr long ellipse_arcs = 48;
constexpr long max_interval_arcs = 1 << 14;

/// Boxes that cover a(t) and P(t) + z, for t on the boundary and |z| <= polydisc_radius.
std::vector<ParameterBox> make_boxes(const EllipseBoundary& edge, const SpinInterval& interval,
                                     const SeriesPair& centre, double polydisc_radius) {
  constexpr Precision precision = 64;
  const auto spins = edge.enclose_values(
      ChebyshevPolynomial({Real((interval.to + interval.from) / 2, precision),
                           Real((interval.to - interval.from) / 2, precision)}));
  const auto omegas = edge.enclose_values(centre[0]), separations = edge.enclose_values(centre[1]);
  std::vector<ParameterBox> boxes;
  for (std::size_t k = 0; k < spins.size(); ++k)
    boxes.push_back(
        {spins[k], omegas[k].inflated(polydisc_radius), separations[k].inflated(polydisc_radius)});
  return boxes;
}

/// Whether `condition` is true at every real t, within `polydisc_radius` of the polynomial.
bool is_satisfied_in_tube(const NeighbourhoodBounds& neighbourhood, double polydisc_radius,
                          const auto& condition) {
  for (long arcs = 64; arcs <= max_interval_arcs; arcs *= 4) {
    const EllipseBoundary interval(1, arcs);
    if (std::ranges::all_of(
            make_boxes(interval, neighbourhood.interval(), neighbourhood.centre(), polydisc_radius),
            condition))
      return true;
  }
  return false;
}

/// Zeros with Re omega <= 0, and zeros of the pole factors, are not modes.
void require_only_modes(const NeighbourhoodBounds& neighbourhood, const Real& radius) {
  const double polydisc_radius = DoubleDisc(radius).abs_upper();
  if (!is_satisfied_in_tube(neighbourhood, polydisc_radius,
                            [&](const ParameterBox& box) { return box.omega.real_lower() > 0; }))
    throw Unproved(
        fmt::format("the tube around the mode intersects the imaginary axis: expected Re omega > 0 "
                    "within the radius {:.2g} from a = {} to {}",
                    polydisc_radius, neighbourhood.interval().from.to_string(),
                    neighbourhood.interval().to.to_string()));
  if (!is_satisfied_in_tube(neighbourhood, polydisc_radius, [&](const ParameterBox& box) {
        return neighbourhood.radial().is_pole_free(box);
      }))
    throw Unproved(
        fmt::format("the tube around the mode may contain a pole of the horizon series: expected "
                    "no pole within the radius {:.2g} from a = {} to {}",
                    polydisc_radius, neighbourhood.interval().from.to_string(),
                    neighbourhood.interval().to.to_string()));
}

PairFunction wrap_with_retries(auto function, Accuracy accuracy) {
  return [=](const ComplexPair& z) mutable {
    for (int retries = 0;; ++retries) {
      Complex value = function(z, accuracy.bits);
      const double missing_bits = approx_log2(value.radius()) - accuracy.radius_bits;
      if (!(missing_bits > 0) || retries == 2) return value;
      accuracy.bits += 8 + std::lround(std::min(missing_bits, 64.0));
    }
  };
}

}  // namespace

Spin SpinInterval::to_spin(const Real& t) const {
  return Spin((from + to + (to - from) * t.exact_midpoint()) / 2);
}

Real SpinInterval::to_coordinate(const Rational& a, Precision precision) const {
  return {(2 * a - from - to) / (to - from), precision};
}

std::array<PairFunction, 2> make_wronskians(const Sector& sector, const ComplexPair& near,
                                            const std::array<Accuracy, 2>& accuracy,
                                            const PoleFreeWronskian* pole_free) {
  const auto radial = [=, f = std::shared_ptr(make_wronskian_condition(sector, near[0], near[1]))](
                          const ComplexPair& z, Precision bits) {
    const Complex value = f->enclose(z[0], z[1], bits);
    return pole_free != nullptr ? value * pole_free->compute_pole_factor(sector.a, z[0]) : value;
  };
  const auto angular = [=](const ComplexPair& z, Precision bits) {
    return angular_wronskian(sector.s, sector.m, z[0] * sector.a.ball(z[0].precision()), z[1],
                             bits);
  };
  return {wrap_with_retries(radial, accuracy[0]), wrap_with_retries(angular, accuracy[1])};
}

NeighbourhoodBounds::NeighbourhoodBounds(SpinInterval interval, SeriesPair centre,
                                         PoleFreeWronskian radial, TubeBounds bounds)
    : interval_(std::move(interval)),
      centre_(std::move(centre)),
      radial_(std::move(radial)),
      bounds_(std::move(bounds)) {}

std::optional<NeighbourhoodBounds> NeighbourhoodBounds::try_compute(const SpinInterval& interval,
                                                                    SeriesPair centre, double rho,
                                                                    double polydisc_radius) {
  if (!(interval.from < interval.to && rho > 1 && polydisc_radius > 0)) return std::nullopt;
  centre = {centre[0].midpoint(), centre[1].midpoint()};
  const auto edge =
      make_boxes(EllipseBoundary(rho, ellipse_arcs), interval, centre, polydisc_radius);
  auto radial = PoleFreeWronskian::bound_on(interval.s, interval.m, /*side=*/1, edge);
  const Real angular = bound_angular_wronskian(interval.s, interval.m, edge);
  if (!radial || !angular.is_finite()) return std::nullopt;
  return NeighbourhoodBounds(interval, std::move(centre), *radial,
                             {rho, polydisc_radius, {radial->bound(), angular}});
}

std::vector<ParameterBox> NeighbourhoodBounds::make_boundary_boxes() const {
  return make_boxes(EllipseBoundary(bounds_.rho, ellipse_arcs), interval_, centre_,
                    bounds_.polydisc_radius);
}

ProvedPiece::ProvedPiece(const NeighbourhoodBounds& neighbourhood, Tube tube)
    : interval_(neighbourhood.interval()),
      centre_(neighbourhood.centre()),
      tube_(std::move(tube)) {}

ProvedPiece ProvedPiece::prove(const NeighbourhoodBounds& neighbourhood, const TubePlan& plan,
                               const std::array<Accuracy, 2>& accuracy,
                               const ExcitationPlan* excitation_plan) {
  // The enclosed Wronskian equals the bounded one only where Re omega > 0.
  require_only_modes(neighbourhood, power_of_two(-plan.step_bits));
  const SpinInterval& interval = neighbourhood.interval();
  const FunctionsAt functions = [&](const Real& t, const ComplexPair& point) {
    return make_wronskians({interval.s, interval.m, interval.to_spin(t)}, point, accuracy,
                           &neighbourhood.radial());
  };
  const TubeBounds& bounds = neighbourhood.bounds();
  Tube tube = prove_tube(estimate_tube(neighbourhood.centre(), functions, bounds, plan),
                         bounds.polydisc_radius);
  require_only_modes(neighbourhood, tube.unique_radius);
  ProvedPiece piece(neighbourhood, std::move(tube));
  piece.inner_rho_ = plan.inner_rho;
  if (excitation_plan != nullptr) {
    piece.excitation_ =
        divide_fraction(enclose_excitation_fraction(neighbourhood, piece.tube_, *excitation_plan),
                        *excitation_plan);
  }
  return piece;
}

ComplexPair ProvedPiece::evaluate_centre(const Rational& a) const {
  if (a < interval_.from || a > interval_.to) return {make_indeterminate(), make_indeterminate()};
  return evaluate(centre_,
                  interval_.to_coordinate(a, centre_[0].coefficients()[0].precision() + 32));
}

ComplexPair ProvedPiece::at(const Rational& a) const {
  const auto [omega, separation] = evaluate_centre(a);
  return {omega.inflated(tube_.radius), separation.inflated(tube_.radius)};
}

bool ProvedPiece::is_in_uniqueness_region(const Rational& a, const ComplexPair& balls) const {
  const ComplexPair centre = evaluate_centre(a);
  return is_certainly_less(upper_abs(balls[0] - centre[0]), tube_.unique_radius) &&
         is_certainly_less(upper_abs(balls[1] - centre[1]), tube_.unique_radius);
}

}  // namespace kerrball::curves
