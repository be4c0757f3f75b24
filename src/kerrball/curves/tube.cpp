#include "kerrball/curves/tube.hpp"

#include <vector>

#include <fmt/format.h>

#include "kerrball/analytic/bernstein.hpp"
#include "kerrball/analytic/newton_step.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/double_disc.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::curves {
namespace {

using SeriesMatrix = std::array<SeriesPair, 2>;

/// Only the first few digits of a residual or a derivative matter.
constexpr Precision sample_precision = 64;

/// At the nodes: each G_i(t, 0), and its quotients (G_i(t, h e_j) - G_i(t, 0)) / h.
struct NodeValues {
  std::array<std::vector<Complex>, 2> values;
  std::array<std::array<std::vector<Complex>, 2>, 2> quotients;
};

/// By Schwarz's lemma, a bound of the quotients on the whole ellipse.
Real bound_quotients(const TubeBounds& bounds, int i) {
  return 2 * bounds.size[i] / Real::from_double(bounds.polydisc_radius, error_precision);
}

/// The nodes are irrational, so each value is computed at a midpoint and inflated for the distance.
NodeValues sample_nodes(const SeriesPair& centre, const FunctionsAt& functions,
                        const TubeBounds& bounds, const TubePlan& plan) {
  const std::vector<Real> nodes =
      chebyshev_nodes(plan.jacobian_degree * plan.nodes_per_jacobian, plan.precision);
  const BernsteinEllipse ellipse(bounds.rho);
  NodeValues at_nodes;
  for (long k = 0; k < std::ssize(nodes); ++k) {
    check_interrupt();
    const Real t = nodes[k].midpoint();
    const auto inflate_to_node = [&](const Complex& value, const Real& size) {
      return value.inflated(nodes[k].radius() * ellipse.bound_derivative(size))
          .at(sample_precision);
    };
    const ComplexPair point = evaluate(centre, t);
    const std::array<PairFunction, 2> f = functions(t, point);
    for (int i = 0; i < 2; ++i) {
      const Complex value = f[i](point);
      at_nodes.values[i].push_back(inflate_to_node(value, bounds.size[i]));
      if (k % plan.nodes_per_jacobian != 0) continue;
      const ComplexPair quotients = difference_quotients(f[i], point, value, plan.step_bits);
      for (int j = 0; j < 2; ++j)
        at_nodes.quotients[i][j].push_back(
            inflate_to_node(quotients[j], bound_quotients(bounds, i)));
    }
  }
  return at_nodes;
}

/// Y: an exact polynomial that interpolates the inverses at the nodes. Any Y gives a valid test.
SeriesMatrix approx_inverse(const NodeValues& at_nodes) {
  const auto& q = at_nodes.quotients;
  Matrix2x2<std::vector<Complex>> entries;
  for (std::size_t k = 0; k < q[0][0].size(); ++k) {
    const auto inverse = approx_inverse_2x2({{{q[0][0][k], q[0][1][k]}, {q[1][0][k], q[1][1][k]}}});
    for (int i = 0; i < 2; ++i) {
      for (int j = 0; j < 2; ++j) entries[i][j].push_back(inverse[i][j]);
    }
  }
  const auto interpolate = [&](int i, int j) {
    return ChebyshevPolynomial::interpolate(entries[i][j]).midpoint();
  };
  return {{{interpolate(0, 0), interpolate(0, 1)}, {interpolate(1, 0), interpolate(1, 1)}}};
}

/// Bounds the polynomial on the filled ellipse E(rho), where |T_k| <= rho^k.
Real bound_on_ellipse(const ChebyshevPolynomial& polynomial, double rho) {
  if (rho == 1) return polynomial.bound();
  Real sum(0, error_precision);
  for (long k = polynomial.degree(); k >= 0; --k)
    sum = sum * Real::from_double(rho, error_precision) + upper_abs(polynomial.coefficients()[k]);
  return upper_abs(sum);
}

}  // namespace

ComplexPair evaluate(const SeriesPair& series, const Real& t) {
  return {series[0](t), series[1](t)};
}

ComplexPair difference_quotients(const PairFunction& f, const ComplexPair& x, const Complex& value,
                                 long step_bits) {
  const Complex step(power_of_two(-step_bits));
  return {ldexp(f({x[0] + step, x[1]}) - value, step_bits),
          ldexp(f({x[0], x[1] + step}) - value, step_bits)};
}

// On |z| <= R / 2, with R = polydisc_radius, each first derivative of G_k has the Lipschitz
// constant 12 size / R^2. A quotient is a mean of that derivative over points within h of 0.
TubeEstimates estimate_tube(const SeriesPair& centre, const FunctionsAt& functions,
                            const TubeBounds& bounds, const TubePlan& plan) {
  const Real polydisc_radius = Real::from_double(bounds.polydisc_radius, error_precision);
  const Real step = power_of_two(-plan.step_bits);
  if (plan.jacobian_degree < 1 || plan.nodes_per_jacobian < 1 ||
      !is_certainly_less(2 * step, polydisc_radius))
    throw Unproved(fmt::format(
        "step 2^-{} with degrees {} and {}: expected positive degrees and a step below {:g}",
        plan.step_bits, plan.jacobian_degree, plan.nodes_per_jacobian, bounds.polydisc_radius / 2));
  const double rho_ratio =
      plan.inner_rho == 1 ? bounds.rho : round_down(bounds.rho / plan.inner_rho);
  if (!(plan.inner_rho >= 1 && rho_ratio > 1)) {
    throw Unproved(fmt::format("inner_rho = {} is out of range: expected 1 <= inner_rho < {}",
                               plan.inner_rho, bounds.rho));
  }
  const NodeValues at_nodes = sample_nodes(centre, functions, bounds, plan);
  const SeriesMatrix inverse = approx_inverse(at_nodes);
  SeriesPair value;
  SeriesMatrix jacobian;
  for (int i = 0; i < 2; ++i) {
    value[i] = ChebyshevPolynomial::interpolate(at_nodes.values[i]);
    for (int j = 0; j < 2; ++j)
      jacobian[i][j] = ChebyshevPolynomial::interpolate(at_nodes.quotients[i][j]);
  }

  // On the inner ellipse, the interpolation error is that on [-1, 1] for the ratio of the two rho.
  const BernsteinEllipse ellipse(rho_ratio);
  const auto bound = [&](const ChebyshevPolynomial& p) {
    return bound_on_ellipse(p, plan.inner_rho);
  };
  TubeEstimates maxima;
  for (int i = 0; i < 2; ++i) {
    const SeriesPair& row = inverse[i];
    Real residual = bound(row[0] * value[0] + row[1] * value[1]);
    Real contraction_defect, curvature;
    for (int k = 0; k < 2; ++k) {
      const ChebyshevPolynomial identity({Complex(i == k ? 1 : 0, 2)});
      const Real weight = bound(row[k]);
      residual += weight * ellipse.bound_interpolation_error(bounds.size[k], value[k].degree());
      contraction_defect += bound(row[0] * jacobian[0][k] + row[1] * jacobian[1][k] - identity);
      contraction_defect +=
          2 * weight *
          ellipse.bound_interpolation_error(bound_quotients(bounds, k), plan.jacobian_degree);
      curvature += 24 * weight * bounds.size[k] / sqr(polydisc_radius);
    }
    maxima = {upper_abs(max(maxima.residual, residual)),
              upper_abs(max(maxima.contraction_defect, contraction_defect + curvature * step)),
              upper_abs(max(maxima.curvature, curvature))};
  }
  return maxima;
}

// The map z - Y G(t, z) contracts the polydisc of radius r into itself if residual + rate r < r.
Tube prove_tube(const TubeEstimates& estimates, double polydisc_radius) {
  const auto& [residual, contraction_defect, curvature] = estimates;
  const Real r = min(Real::from_double(polydisc_radius / 2, error_precision),
                     (1 - contraction_defect) / (2 * curvature))
                     .lower();
  const Real rate = contraction_defect + curvature * r;
  if (!is_certainly_positive(r))
    throw Unproved(
        fmt::format("the Jacobian is not proved invertible (|I - Y J| <= {:.2g}, expected below "
                    "1): another mode may be close",
                    contraction_defect.approx()));
  if (!is_certainly_less(residual + rate * r, r))
    throw Unproved(fmt::format(
        "the residual {:.2g} of the polynomial is too large for a contraction of radius {:.2g}",
        residual.approx(), r.approx()));
  // The zero is within residual / (1 - rate), where the contraction rate is smaller.
  const Real first_radius = residual / (1 - rate);
  return {upper_abs(residual / (1 - contraction_defect - curvature * first_radius)), r};
}

}  // namespace kerrball::curves
