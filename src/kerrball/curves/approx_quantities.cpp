#include "kerrball/curves/approx_quantities.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "kerrball/analytic/bernstein.hpp"
#include "kerrball/curves/approx_roots.hpp"
#include "kerrball/curves/down_wronskian.hpp"
#include "kerrball/curves/excitation_series.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::curves {
namespace {

/// The tube of a derivative is proved on this ellipse.
constexpr double derivative_rho = 1 + 0x1p-6;
/// The tube of mixing coefficients is narrower by this many bits.
constexpr long mixing_guard_bits = 20;
constexpr double max_down_excess_bits = 600;

/// Raises the degree so that the interpolation error on the inner ellipse stays the same.
void extend_to_inner_ellipse(PieceProposal& proposal) {
  const double rho = proposal.neighbourhood.bounds().rho;
  proposal.plan.inner_rho = derivative_rho;
  proposal.plan.jacobian_degree =
      std::lround(std::ceil(static_cast<double>(proposal.plan.jacobian_degree) * std::log(rho) /
                            std::log(rho / derivative_rho)));
}

/// Base-2 logarithms, from three points of the piece.
struct ExcitationScales {
  explicit ExcitationScales(const NeighbourhoodBounds& neighbourhood) {
    const SpinInterval& interval = neighbourhood.interval();
    const double bound = approx_log2(bound_down_wronskian(
        interval.s, interval.m, neighbourhood.radial(), neighbourhood.make_boundary_boxes()));
    RootFinder finder(interval);
    for (const Real& t : chebyshev_nodes(2, 128)) {
      const NodeRoot root = finder.find_root(t, neighbourhood.centre(), -80);
      const double down = approx_log2(enclose_down_wronskian(
          {interval.s, interval.m, root.a}, neighbourhood.radial(), root.point, 16));
      const double factor =
          approx_log2(neighbourhood.radial().compute_pole_factor(root.a, root.point[0]));
      excess = std::max(excess, bound - down);
      size = std::max(size, down + root.weight[0] - factor - approx_log2(root.point[0]));
    }
    if (!std::isfinite(bound + size)) excess = INFINITY;
  }

  double excess = 0;  ///< the bound of V over its value
  double size = 0;    ///< max(1, |B|)
};

ExcitationPlan make_excitation_plan(const PieceProposal& proposal, long step_bits,
                                    Precision relative_bits) {
  const BernsteinEllipse ellipse(proposal.neighbourhood.bounds().rho);
  const double radius_bits = std::log2(proposal.neighbourhood.bounds().polydisc_radius);
  ExcitationPlan plan{.degree = ellipse.approx_degree(static_cast<double>(step_bits) + radius_bits),
                      .step_bits = step_bits,
                      .precision = proposal.plan.precision + relative_bits,
                      .relative_bits = relative_bits,
                      .accuracy = proposal.accuracy};
  for (Accuracy& accuracy : plan.accuracy) {
    accuracy.bits += relative_bits;
    accuracy.radius_bits -= static_cast<double>(relative_bits);
  }
  return plan;
}

/// The errors of the factors are their coarse bounds times the tube's radius, so the tube is
/// refined once its ellipse is chosen.
ProvedPiece prove_with_excitation(const PieceProposal& first, const CoarseInterpolant& interpolant,
                                  const Real& tube_tolerance, const Real& tolerance,
                                  bool has_derivative) {
  NeighbourhoodBounds neighbourhood = first.neighbourhood;
  ExcitationScales scales(neighbourhood);
  // Near extremality V grows rapidly off the real axis, so a thinner ellipse may cost less.
  const auto estimate_cost = [&](const ExcitationScales& candidate, double rho) {
    return std::pow(candidate.excess + 16 - approx_log2(tolerance), 2.5) / std::log(rho);
  };
  while (scales.excess > static_cast<double>(first.plan.step_bits) &&
         neighbourhood.bounds().rho > 1.5) {
    const TubeBounds& bounds = neighbourhood.bounds();
    auto reduced_rho_neighbourhood =
        NeighbourhoodBounds::try_compute(neighbourhood.interval(), neighbourhood.centre(),
                                         std::pow(bounds.rho, 0.7), bounds.polydisc_radius);
    if (!reduced_rho_neighbourhood) break;
    const ExcitationScales reduced_rho_scales(*reduced_rho_neighbourhood);
    if (estimate_cost(reduced_rho_scales, reduced_rho_neighbourhood->bounds().rho) >
        estimate_cost(scales, bounds.rho))
      break;
    neighbourhood = std::move(*reduced_rho_neighbourhood);
    scales = reduced_rho_scales;
  }
  if (!(scales.excess < max_down_excess_bits))
    throw Unproved(
        fmt::format("the bound of the amplitude B_ref at nearby complex spins is too large: its "
                    "excess is {:.0f} bits, expected below {}",
                    scales.excess, max_down_excess_bits));
  const long excess_bits =
      std::max(first.plan.step_bits - 4,
               std::lround(scales.excess - std::log2(neighbourhood.bounds().polydisc_radius)));
  Precision relative_bits = std::lround(scales.size - approx_log2(tolerance)) + 12;
  for (int attempt = 0; attempt < 2; ++attempt) {
    const long step_bits =
        std::max(excess_bits + relative_bits, -std::lround(approx_log2(tube_tolerance)));
    PieceProposal proposal = propose_piece(neighbourhood.interval(), interpolant,
                                           power_of_two(-step_bits), true, &neighbourhood);
    if (has_derivative) extend_to_inner_ellipse(proposal);
    const ExcitationPlan plan = make_excitation_plan(proposal, step_bits, relative_bits);
    ProvedPiece piece =
        ProvedPiece::prove(proposal.neighbourhood, proposal.plan, proposal.accuracy, &plan);
    const Real error = piece.excitation() ? piece.excitation()->error : make_unbounded();
    if (is_certainly_less(error, 4 * tolerance)) return piece;
    relative_bits += std::lround(std::min(approx_log2(error / tolerance), 200.0)) + 6;
  }
  throw Unproved(
      fmt::format("the error bound of the excitation factor exceeds the requested digits: expected "
                  "a bound below 2^{:.0f} from a = {} to {}",
                  approx_log2(tolerance) + 2, neighbourhood.interval().from.to_string(),
                  neighbourhood.interval().to.to_string()));
}

}  // namespace

ProvedPiece prove_piece_to_digits(const SpinInterval& interval,
                                  const CoarseInterpolant& interpolant, long digits,
                                  const CurveQuantities& quantities, bool force) {
  const Real tolerance(Rational::power_of_ten(-digits) / 8, error_precision);
  Real max_radius = 4 * tolerance;
  if (quantities.derivative) {
    max_radius *= Real((interval.to - interval.from) / 2, error_precision) /
                  BernsteinEllipse(derivative_rho).bound_derivative(Real(1, error_precision));
  }
  if (quantities.mixing) max_radius = min(max_radius, ldexp(tolerance, -mixing_guard_bits));
  const Real tube_tolerance = max_radius / (quantities.derivative ? 16 : 4);

  const auto prove = [&] {
    PieceProposal proposal = propose_piece(interval, interpolant, tube_tolerance, force);
    if (quantities.excitation) {
      return prove_with_excitation(proposal, interpolant, tube_tolerance, tolerance,
                                   quantities.derivative);
    }
    if (quantities.derivative) extend_to_inner_ellipse(proposal);
    return ProvedPiece::prove(proposal.neighbourhood, proposal.plan, proposal.accuracy);
  };
  ProvedPiece piece = prove();
  if (!is_certainly_less(piece.tube().radius, max_radius))
    throw Unproved(fmt::format("the tube around the mode is too wide for {} digits", digits));
  return piece;
}

}  // namespace kerrball::curves
