#include "kerrball/curves/approx_piece.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kerrball/curves/approx_roots.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::curves {
namespace {

constexpr long coarse_degree = 16;
constexpr double min_guess_error_bits = -40, max_guess_error_bits = -22;
constexpr double min_decay = 2.7, min_refined_decay = 2.2, max_decay = 40;
/// Limits on log2(bound / derivative): above the first, bisection is cheaper; above the second, the
/// proof is not attempted.
constexpr double split_excess_bits = 90, max_excess_bits = 600;

constexpr const char* slow_decay_message =
    "the Chebyshev coefficients decay too slowly: another mode may be close";
constexpr const char* no_bound_message =
    "the bound of the Wronskian at nearby complex spins is too large";

/// The rho of the ellipse through a = 1 or a = -1.
double compute_singular_rho(const SpinInterval& interval) {
  const Rational middle = abs(interval.from + interval.to) / 2;
  const double t = (2 * (1 - middle) / (interval.to - interval.from)).approx();
  return std::min(t + std::sqrt(t * t - 1), 1e9);
}

/// log2 of the k-th coefficients.
double get_coefficient_bits(const SeriesPair& series, long k) {
  return std::max(approx_log2(series[0].coefficients()[k]),
                  approx_log2(series[1].coefficients()[k]));
}

/// Drops the last coefficients that lie below 2^bits.
void trim_series(SeriesPair& series, double bits) {
  long degree = series[0].degree();
  while (degree > 1 && get_coefficient_bits(series, degree) < bits) --degree;
  series = {series[0].truncated(degree), series[1].truncated(degree)};
}

/// The decay ratio over the second half of the coefficients.
double estimate_tail_decay(const SeriesPair& series) {
  const long last = series[0].degree(), first = last / 2;
  if (last < 4) return max_decay;
  const auto get_envelope_bits = [&](long k) {
    return std::max(get_coefficient_bits(series, k), get_coefficient_bits(series, k - 1) - 2);
  };
  return std::exp2((get_envelope_bits(first) - get_envelope_bits(last)) /
                   static_cast<double>(last - first));
}

/// The contribution of the second half of the terms to omega on the ellipse.
double estimate_tail_sum(const SeriesPair& series, double rho) {
  double sum = 0;
  for (long k = std::max(4L, series[0].degree() / 2); k <= series[0].degree(); ++k)
    sum += std::exp2(approx_log2(series[0].coefficients()[k]) +
                     static_cast<double>(k) * std::log2(rho));
  return sum;
}

/// Small compared with r_+ - r_-, which sets the spacing of the poles.
double choose_polydisc_radius(const SpinInterval& interval, const SeriesPair& centre) {
  const double a = std::max(abs(interval.from), abs(interval.to)).approx();
  return std::min(approx_horizon_half_gap(a), std::abs(centre[0].coefficients()[0].approx())) / 16;
}

/// The ratios of the two bounds to the derivatives, and the resulting requirements, in bits.
struct PrecisionRequirements {
  PrecisionRequirements(const NeighbourhoodBounds& neighbourhood,
                        const std::vector<NodeRoot>& roots, double tolerance) {
    const TubeBounds& bounds = neighbourhood.bounds();
    for (const NodeRoot& root : roots) {
      const std::array factor = {
          approx_log2(neighbourhood.radial().compute_pole_factor(root.a, root.point[0])), 0.0};
      for (int i = 0; i < 2; ++i) {
        weight[i] = std::max(weight[i], root.weight[i] - factor[i] + 1);
        noise[i] = std::max(noise[i], root.noise[i] + factor[i]);
      }
    }
    excess =
        std::max(approx_log2(bounds.size[0]) + weight[0], approx_log2(bounds.size[1]) + weight[1]);
    curvature = excess + 5 - 2 * std::log2(bounds.polydisc_radius);
    residual = std::min(tolerance - 1, -curvature - 5);
    const auto degree = [&](double error) {
      return std::max(2.0,
                      (excess - error + std::log2(4 / (bounds.rho - 1))) / std::log2(bounds.rho));
    };
    value_degree = degree(residual - 2);
    jacobian_degree = degree(std::log2(bounds.polydisc_radius) - 5);
  }

  /// The number of enclosures times their precision.
  double estimate_cost() const { return (value_degree + 2 * jacobian_degree) * (64 - residual); }

  std::array<double, 2> weight = {-INFINITY, -INFINITY};  ///< the columns of the inverse Jacobian
  std::array<double, 2> noise = {-INFINITY,
                                 -INFINITY};  ///< log2 of a radius, plus the requested bits
  double excess, curvature, residual;
  double value_degree, jacobian_degree;
};

/// Shrinks the ellipse while the estimated cost decreases.
std::pair<double, PrecisionRequirements> choose_ellipse(const SpinInterval& interval,
                                                        const CoarseInterpolant& interpolant,
                                                        const NodeRoot& root, double tolerance) {
  std::optional<std::pair<double, PrecisionRequirements>> best;
  for (double rho = std::min(0.72 * interpolant.rho, 12.0); rho > 1.3; rho = std::pow(rho, 0.75)) {
    const auto neighbourhood = NeighbourhoodBounds::try_compute(
        interval, interpolant.centre, rho, choose_polydisc_radius(interval, interpolant.centre));
    if (!neighbourhood) continue;
    const PrecisionRequirements requirements(*neighbourhood, {root}, tolerance);
    if (best && requirements.estimate_cost() >= best->second.estimate_cost()) break;
    best.emplace(rho, requirements);
    if (requirements.excess < -tolerance * 0.7) break;
  }
  if (!best || !(best->second.excess < max_excess_bits)) throw Unproved(no_bound_message);
  return *best;
}

/// The degree at which the coefficients should be below 2^bits.
long estimate_degree(const SeriesPair& series, double decay, double bits) {
  const long last = series[0].degree();
  const double size = std::max(get_coefficient_bits(series, last),
                               get_coefficient_bits(series, last - 1) - std::log2(decay));
  return last + std::lround(std::max(0.0, size - bits) / std::log2(decay));
}

TubePlan make_tube_plan(const PrecisionRequirements& requirements, double rho) {
  // The inverse Jacobian must be resolved too.
  const double min_degree = std::max(requirements.jacobian_degree, 14 / std::log2(rho));
  const double multiple = std::max(1.0, std::round(requirements.value_degree / min_degree));
  return {.jacobian_degree =
              std::lround(std::ceil(std::max(min_degree, requirements.value_degree / multiple))),
          .nodes_per_jacobian = std::lround(multiple),
          .step_bits = std::lround(requirements.curvature) + 4,
          .precision = std::lround(requirements.excess - requirements.residual) + 64};
}

/// Interpolation may amplify the radii of the values by twice their number.
std::array<Accuracy, 2> choose_accuracy(const PrecisionRequirements& requirements) {
  std::array<Accuracy, 2> accuracy;
  for (int i = 0; i < 2; ++i) {
    const double radius =
        requirements.residual - requirements.weight[i] - std::log2(requirements.value_degree) - 4;
    accuracy[i] = {std::lround(requirements.noise[i] - radius) + 3, radius};
  }
  return accuracy;
}

}  // namespace

std::vector<Spin> get_interpolation_spins(const SpinInterval& interval) {
  std::vector<Spin> spins;
  for (const Real& t : chebyshev_nodes(coarse_degree, 64)) spins.push_back(interval.to_spin(t));
  return spins;
}

CoarseInterpolant::CoarseInterpolant(const SpinInterval& interval,
                                     const std::vector<ModeGuess>& guesses) {
  std::array<std::vector<Complex>, 2> values;
  for (const ModeGuess& guess : guesses) {
    values[0].push_back(guess.omega);
    values[1].push_back(guess.separation);
  }
  centre = {ChebyshevPolynomial::interpolate(values[0]),
            ChebyshevPolynomial::interpolate(values[1])};
  // The last coefficients show how good the guesses are, unless they are still falling.
  const double last = std::max(get_coefficient_bits(centre, coarse_degree),
                               get_coefficient_bits(centre, coarse_degree - 1));
  const double scale = std::max(0.0, get_coefficient_bits(centre, 0));
  trim_series(centre,
              std::clamp(last + 4, scale + min_guess_error_bits, scale + max_guess_error_bits));
  decay = std::min(estimate_tail_decay(centre), max_decay);
  rho = std::min(decay, compute_singular_rho(interval));
}

// The bound along the coarse interpolant sets the required accuracy. Accurate roots are still
// needed: a high overtone may oscillate with an amplitude far below the error of the guesses.
PieceProposal propose_piece(const SpinInterval& interval, const CoarseInterpolant& interpolant,
                            const Real& tolerance, bool force,
                            const NeighbourhoodBounds* previous) {
  if (!(interpolant.decay > min_decay)) throw Unproved(slow_decay_message);
  const double tolerance_bits = approx_log2(tolerance);
  RootFinder finder(interval);
  const NodeRoot middle = finder.find_root(Real(0, 64), interpolant.centre, -20);
  auto [rho, requirements] =
      previous == nullptr ? choose_ellipse(interval, interpolant, middle, tolerance_bits)
                          : std::pair{previous->bounds().rho,
                                      PrecisionRequirements(*previous, {middle}, tolerance_bits)};
  if (!force && requirements.excess > split_excess_bits - tolerance_bits / 4)
    throw Unproved(no_bound_message);

  const double excess_limit = 1.25 * requirements.excess + 30;
  SeriesPair centre = previous == nullptr ? interpolant.centre : previous->centre();
  double decay =
      centre[0].degree() < 4 ? max_decay : std::min(interpolant.decay, 2 * interpolant.rho);
  if (previous != nullptr)
    decay = std::clamp(estimate_tail_decay(centre) * 0.9, min_refined_decay, max_decay);
  double target_bits = std::min(requirements.residual, -requirements.curvature - 9) - 3;
  for (int attempt = 0; attempt < 4; ++attempt) {
    const long degree = estimate_degree(centre, decay, target_bits) + attempt + 1;
    const std::vector<NodeRoot> roots = finder.find_roots(degree, centre, target_bits - 4);
    centre = interpolate_roots(roots);
    trim_series(centre, target_bits - 2);
    decay = std::clamp(estimate_tail_decay(centre), 1.0, max_decay);
    const double dropped = centre[0].degree() < degree
                               ? target_bits - 2
                               : get_coefficient_bits(centre, degree) - std::log2(decay);
    if (dropped > requirements.residual - 3) {
      if (decay < min_refined_decay) break;
      continue;
    }
    const double polydisc_radius = choose_polydisc_radius(interval, centre);
    while (rho > 2 && estimate_tail_sum(centre, rho) > polydisc_radius / 4) rho *= 0.9;
    auto neighbourhood = NeighbourhoodBounds::try_compute(interval, centre, rho, polydisc_radius);
    if (!neighbourhood) throw Unproved(no_bound_message);
    requirements = PrecisionRequirements(*neighbourhood, roots, tolerance_bits);
    if (!(requirements.excess < excess_limit)) throw Unproved(no_bound_message);
    if (dropped < requirements.residual - 3 && target_bits < requirements.residual)
      return {std::move(*neighbourhood), make_tube_plan(requirements, rho),
              choose_accuracy(requirements)};
    target_bits = std::min(target_bits, requirements.residual - 5);
    decay = std::max(decay, min_refined_decay);
  }
  throw Unproved(slow_decay_message);
}

}  // namespace kerrball::curves
