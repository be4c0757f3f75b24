#include "kerrball/curves/excitation_series.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "kerrball/analytic/bernstein.hpp"
#include "kerrball/curves/down_wronskian.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::curves {
namespace {

/// V, and the difference quotients of H and W, at the midpoints of the nodes.
struct ExcitationSamples {
  std::vector<Complex> down;
  std::array<std::array<std::vector<Complex>, 2>, 2> quotients;
};

ExcitationSamples sample_factors(const NeighbourhoodBounds& neighbourhood,
                                 const std::vector<Real>& nodes, const ExcitationPlan& plan) {
  const SpinInterval& interval = neighbourhood.interval();
  ExcitationSamples samples;
  for (const Real& node : nodes) {
    check_interrupt();
    const Real t = node.midpoint();
    const Sector sector{interval.s, interval.m, interval.to_spin(t)};
    const ComplexPair point = evaluate(neighbourhood.centre(), t);
    samples.down.push_back(
        enclose_down_wronskian(sector, neighbourhood.radial(), point, plan.relative_bits));
    const auto f = make_wronskians(sector, point, plan.accuracy, &neighbourhood.radial());
    for (int i = 0; i < 2; ++i) {
      const ComplexPair quotients = difference_quotients(f[i], point, f[i](point), plan.step_bits);
      for (int j = 0; j < 2; ++j) samples.quotients[i][j].push_back(quotients[j]);
    }
  }
  return samples;
}

/// The values at the nodes of `degree`, from the terms up to that degree.
std::vector<Complex> approx_node_values(const ChebyshevPolynomial& polynomial, long degree) {
  std::vector<Complex> coefficients = polynomial.midpoint().coefficients();
  coefficients.resize(degree + 1);
  return ChebyshevPolynomial(std::move(coefficients)).evaluate_at_nodes();
}

}  // namespace

ExcitationFraction enclose_excitation_fraction(const NeighbourhoodBounds& neighbourhood,
                                               const Tube& tube, const ExcitationPlan& plan) {
  // The enclosures equal the bounded functions only where Re omega > 0, as in the tube.
  const Real step = power_of_two(-plan.step_bits);
  if (plan.degree < 1 || !is_certainly_less(max(step, tube.radius), tube.unique_radius)) {
    throw Unproved(
        fmt::format("step 2^-{} with degree {}: expected a positive degree and a step below {:.2g}",
                    plan.step_bits, plan.degree, tube.unique_radius.approx()));
  }
  const TubeBounds& bounds = neighbourhood.bounds();
  const SpinInterval& interval = neighbourhood.interval();
  const Real down_size = bound_down_wronskian(interval.s, interval.m, neighbourhood.radial(),
                                              neighbourhood.make_boundary_boxes());
  if (!down_size.is_finite())
    throw Unproved(
        fmt::format("the amplitude B_ref has no bound at nearby complex spins: expected a finite "
                    "bound around the spins from a = {} to {}",
                    interval.from.to_string(), interval.to.to_string()));

  const std::vector<Real> nodes = chebyshev_nodes(plan.degree, plan.precision);
  const ExcitationSamples samples = sample_factors(neighbourhood, nodes, plan);
  const BernsteinEllipse ellipse(bounds.rho);
  // `size` bounds the sampled function on the ellipse; it is within `distance` of the required one.
  const auto interpolate = [&](std::vector<Complex> values, const Real& size,
                               const Real& distance) {
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      values[k] = values[k]
                      .inflated(nodes[k].radius() * ellipse.bound_derivative(size))
                      .at(plan.relative_bits + 32);
    }
    return BoundedSeries{
        ChebyshevPolynomial::interpolate(values),
        upper_abs(ellipse.bound_interpolation_error(size, plan.degree) + distance)};
  };
  const Real polydisc_radius = Real::from_double(bounds.polydisc_radius, error_precision);
  const auto enclose_partial = [&](int i, int j) {
    return interpolate(samples.quotients[i][j], 2 * bounds.size[i] / polydisc_radius,
                       12 * bounds.size[i] * (tube.radius + step) / sqr(polydisc_radius));
  };
  const BoundedSeries down =
      interpolate(samples.down, down_size, 2 * down_size * tube.radius / polydisc_radius);
  const BoundedSeries angular_partial = enclose_partial(1, 1);
  const BoundedSeries determinant =
      enclose_partial(0, 0) * angular_partial - enclose_partial(0, 1) * enclose_partial(1, 0);
  const BoundedSeries twice_omega{Complex(2, 2) * neighbourhood.centre()[0], 2 * tube.radius};
  return {down * angular_partial, twice_omega * determinant};
}

BoundedSeries divide_fraction(const ExcitationFraction& fraction, const ExcitationPlan& plan) {
  std::vector<Complex> quotients = approx_node_values(fraction.numerator.polynomial, plan.degree);
  std::vector<Complex> inverses = approx_node_values(fraction.denominator.polynomial, plan.degree);
  Real min_inverse = power_of_two(1L << 40);
  for (long k = 0; k <= plan.degree; ++k) {
    inverses[k] = (1 / inverses[k]).midpoint();
    quotients[k] *= inverses[k];
    min_inverse = min(min_inverse, abs(inverses[k]));
  }
  ChebyshevPolynomial quotient = ChebyshevPolynomial::interpolate(quotients).midpoint();
  quotient = drop_small_terms(quotient, ldexp(quotient.bound(), -plan.relative_bits));
  const ChebyshevPolynomial inverse =
      drop_small_terms(ChebyshevPolynomial::interpolate(inverses).midpoint(), min_inverse / 16);
  Real error = bound_quotient_error(fraction.numerator, fraction.denominator, quotient, inverse);
  if (!error.is_finite())
    throw Unproved(fmt::format(
        "the derivative of B_inc is not proved to be non-zero with an interpolant of degree {}",
        plan.degree));
  return {std::move(quotient), std::move(error)};
}

}  // namespace kerrball::curves
