#include "kerrball/projection/contour.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/projection/approx_contour.hpp"
#include "kerrball/projection/formula_values.hpp"
#include "kerrball/projection/growth_bound.hpp"
#include "kerrball/projection/pole_bound.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::projection {
namespace {

constexpr long max_cover_cells = 200000;
/// The smallest cell, relative to its distance from x = 0.
constexpr double min_cell_size = 1e-8;

struct CoverCell {
  PolarRegion region;
  double cosine = 0, cosine_radius = 1;
};

std::string format_obstacle(const FormulaSet& formulas, const Obstacle& obstacle, const Spin& a) {
  const std::complex<double> r = obstacle.offset + 1.0 + approx_horizon_half_gap(a);
  std::string text = r.imag() == 0 ? fmt::format("r = {:.6g}", r.real())
                                   : fmt::format("r = {}", format_approx_complex(r));
  if (formulas.has_cosine) text += fmt::format(", x = {:.6g}", obstacle.cosine);
  return text;
}

double choose_horizon_radius(const FormulaSet& formulas, const Spin& a) {
  constexpr int max_halvings = 24;
  // At most half of the distance to the singular points x = -d and x = -L.
  double radius =
      0.999 * std::min(approx_horizon_half_gap(a), 0.5 + approx_horizon_half_gap(a) / 2);
  for (int attempt = 0; attempt < max_halvings; ++attempt, radius /= 2) {
    const auto has_only_poles = [&](const Complex& cosine) {
      return std::ranges::all_of(bound_poles(formulas, radius, SingleLimbBall(cosine)),
                                 [](const PoleBound& bound) { return bound.range.is_finite(); });
    };
    if (is_true_for_all_cosines(formulas, has_only_poles)) return radius;
  }
  return 0;
}

}  // namespace

std::optional<Obstacle> find_obstacle(const FormulaSet& formulas, const PolarRegion& region) {
  DiscEvaluator evaluator(formulas);
  std::vector<CoverCell> stack{{region}};
  for (long count = 0; !stack.empty(); ++count) {
    if (count % 256 == 255) check_interrupt();
    CoverCell cell = stack.back();
    stack.pop_back();
    PolarRegion& part = cell.region;
    const double distance = (part.min_distance + part.max_distance) / 2;
    const double angle = (part.min_angle + part.max_angle) / 2;
    const std::complex<double> centre = part.corner + std::polar(distance, angle);
    // |t exp(i phi) - distance exp(i angle)|^2 <= (t - distance)^2 + t distance (phi - angle)^2.
    const double radial = part.max_distance - distance;
    const double angular = std::sqrt(part.max_distance * distance) * (part.max_angle - angle);
    const double radius = std::hypot(radial, angular) + 1e-12 * (part.corner + part.max_distance);
    const auto is_holomorphic = [&](double offset_radius, double cosine_radius) {
      return std::ranges::all_of(
          evaluator.bound_moduli(
              inflated(SingleLimbBall::from_double(centre), Magnitude::from_double(offset_radius)),
              inflated(SingleLimbBall::from_double(cell.cosine),
                       Magnitude::from_double(cosine_radius))),
          &Magnitude::is_finite);
    };
    if (is_holomorphic(radius, cell.cosine_radius)) continue;

    const double size = radius / std::abs(centre);
    bool is_cosine_split = false;
    if (formulas.has_cosine) {
      const bool is_offset_valid = is_holomorphic(radius, 0);
      is_cosine_split = is_offset_valid == is_holomorphic(0, cell.cosine_radius)
                            ? cell.cosine_radius > size
                            : is_offset_valid;
    }
    if (count >= max_cover_cells || (is_cosine_split ? cell.cosine_radius : size) < min_cell_size)
      return Obstacle{centre, cell.cosine};
    CoverCell other = cell;
    if (is_cosine_split) {
      other.cosine_radius = cell.cosine_radius /= 2;
      cell.cosine -= cell.cosine_radius;
      other.cosine += cell.cosine_radius;
    } else if (radial > angular) {
      part.max_distance = other.region.min_distance = distance;
    } else {
      part.max_angle = other.region.min_angle = angle;
    }
    stack.insert(stack.end(), {other, cell});
  }
  return std::nullopt;
}

Contour choose_contour(const FormulaSet& formulas, const Spin& a, std::complex<double> omega) {
  for (const FormulaNode& node : formulas.nodes) {
    if (!node.value.is_finite())
      throw Unproved(
          fmt::format("a constant subexpression is not finite at a = {}", a.to_string()));
  }
  const auto require_real_interval = [&](double from, double to) {
    if (const auto obstacle = find_obstacle(formulas, {0, from, to, 0, 0})) {
      throw Unproved(
          fmt::format("cannot prove that the expression is analytic at {}, outside the horizon",
                      format_obstacle(formulas, *obstacle, a)));
    }
  };
  const double horizon_radius = choose_horizon_radius(formulas, a);
  if (horizon_radius == 0) {
    if (formulas.has_cosine) require_real_interval(1, 2);
    throw Unproved(
        "cannot prove that the expression is analytic or has a pole at the horizon, r = r_plus");
  }

  std::optional<Obstacle> first_obstacle;
  const auto try_contour = [&](const Contour& contour) {
    const auto has_growth_bound = [&](const Complex& cosine) {
      return std::ranges::all_of(bound_growth(formulas, Real::from_double(contour.far_radius, 64),
                                              contour.direction, cosine),
                                 [](const auto& bound) { return bound.has_value(); });
    };
    if (!is_true_for_all_cosines(formulas, has_growth_bound)) return false;
    require_real_interval(horizon_radius / 4, contour.corner);
    const double angle = std::arg(contour.direction);
    const auto obstacle =
        find_obstacle(formulas, {contour.corner, 0, contour.far_radius + contour.corner,
                                 std::min(angle, 0.0), std::max(angle, 0.0)});
    if (!first_obstacle) first_obstacle = obstacle;
    return !obstacle;
  };
  const ContourPlanner planner(formulas, omega, horizon_radius);
  if (const auto contour = planner.approx_default_contour(); contour && try_contour(*contour))
    return *contour;
  for (const Contour& contour : planner.approx_ranked_contours()) {
    if (try_contour(contour)) return contour;
  }
  require_real_interval(horizon_radius / 4, max_far_radius);
  if (first_obstacle) {
    throw Unproved(fmt::format(
        "cannot prove that the expression is analytic at {}, between the contour and the real axis",
        format_obstacle(formulas, *first_obstacle, a)));
  }
  throw Unproved(
      "cannot prove that the expression is analytic near r = infinity (sigma = 0), with a growth "
      "for which the "
      "integral converges");
}

}  // namespace kerrball::projection
