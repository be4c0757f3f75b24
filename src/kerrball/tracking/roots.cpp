#include "kerrball/tracking/roots.hpp"

#include <algorithm>
#include <array>

#include "kerrball/analytic/approx_eigensolver.hpp"
#include "kerrball/tracking/radial.hpp"
#include "kerrball/tracking/spheroidal.hpp"

namespace kerrball::labelling {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;
/// The cost limit of one evaluation: some tens of milliseconds.
constexpr double max_evaluation_cost = 6e6;
/// The approximate spacing of overtones at a = 0, used as the upper limit of every gap.
constexpr double max_gap = 0.25;

/// Reduces the imaginary part of a logarithm to [-pi, pi].
ComplexDouble to_principal_branch(ComplexDouble logarithm) {
  return {logarithm.real(), std::remainder(logarithm.imag(), two_pi)};
}

/// log g(centre + z) for small z.
class ModeFunction {
 public:
  ModeFunction(const Family& family, const Root& centre)
      : family_(family),
        a_(spin_from_angle(centre.theta)),
        matrix_(family, a_ * magnitude(centre.omega)),
        centre_(centre) {
    centre_.separation = matrix_.find_eigenvalue(a_ * centre.omega, centre.separation);
    centre_.angular_gap = matrix_.estimate_gap();
    derivative_ = a_ * matrix_.eigenvalue_derivative();
  }

  /// Raises the level until two evaluations at z agree, and returns one. Must be called first.
  std::optional<ComplexDouble> calibrate(ComplexDouble z, double tolerance) {
    const RadialRecurrence radial = make_recurrence(z);
    if (!std::isfinite(std::norm(last_separation_))) return std::nullopt;
    for (int level = std::max(centre_.level - 1, 0); level <= max_level; ++level) {
      plan_ = radial.make_plan(level);
      if (plan_.cost() > max_evaluation_cost) break;
      const ComplexDouble value = radial.evaluate_log(plan_);
      if (magnitude(to_principal_branch(value - radial.reevaluate_log(plan_))) < tolerance)
        return value;
    }
    return std::nullopt;
  }

  ComplexDouble evaluate_log(ComplexDouble z) { return make_recurrence(z).evaluate_log(plan_); }

  /// The point centre + z, with A extrapolated from the last evaluation.
  Root make_root(ComplexDouble z) const {
    Root root = centre_;
    root.omega += z;
    root.separation = last_separation_ + derivative_ * (z - last_z_);
    root.level = plan_.level;
    root.cost = plan_.cost();
    return root;
  }

 private:
  RadialRecurrence make_recurrence(ComplexDouble z) {
    const ComplexDouble omega = centre_.omega + z;
    last_z_ = z;
    last_separation_ = a_ == 0 || z == 0.0 ? centre_.separation
                                           : matrix_.find_eigenvalue(
                                                 a_ * omega, centre_.separation + derivative_ * z);
    return {family_, centre_.theta, omega, last_separation_};
  }

  Family family_;
  double a_;
  SpheroidalMatrix matrix_;
  Root centre_;
  ComplexDouble derivative_;  ///< dA / d omega
  RadialRecurrence::Plan plan_;
  ComplexDouble last_z_;
  ComplexDouble last_separation_;
};

/// g = (w - root) exp(q[0] + q[1] w + q[2] w^2 + q[3] w^3).
struct LocalModel {
  ComplexDouble root;
  std::array<ComplexDouble, 4> q;
};

constexpr std::array<ComplexDouble, 4> fourth_roots_of_unity{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};

/// Fits the model to log g at w = 0 and at the fourth roots of unity.
LocalModel fit_model(ComplexDouble at_centre, const std::array<ComplexDouble, 4>& on_circle) {
  LocalModel model{};
  for (int round = 0; round < 3; ++round) {
    std::array<ComplexDouble, 4> y;
    for (int k = 0; k < 4; ++k) {
      const ComplexDouble offset = fourth_roots_of_unity[k] - model.root;
      y[k] = on_circle[k] - ComplexDouble(std::log(std::norm(offset)) / 2, std::arg(offset));
    }
    // The moduli determine the linear term, which then fixes the branches of the logarithms.
    const ComplexDouble linear((y[0] - y[2]).real() / 2, (y[3] - y[1]).real() / 2);
    const ComplexDouble base = y[0] - linear;
    model.q = {base, linear};
    for (int k = 1; k < 4; ++k) {
      const ComplexDouble rest =
          to_principal_branch(y[k] - linear * fourth_roots_of_unity[k] - base) / 4.0;
      for (int j = 0; j < 4; ++j) model.q[j] += rest * std::conj(fourth_roots_of_unity[j * k % 4]);
    }
    model.root = -std::exp(at_centre - model.q[0]);
  }
  return model;
}

/// Near a = 1, roots accumulate on the line Re omega = m Omega_H. Their terms cancel in the sums
/// that estimate the gap, so the distance to them is computed from their known position and
/// spacing.
double estimate_accumulation_distance(const Family& family, const Root& root) {
  const double epsilon = std::sin(root.theta);
  const double line = family.m * spin_from_angle(root.theta) / (2 + 2 * epsilon);
  return std::hypot(root.omega.real() - line, epsilon / (2 + 2 * epsilon));
}

/// Corrects a root whose gap is not known yet.
std::optional<Root> correct_root_and_gap(const Family& family, Root root) {
  constexpr int max_rounds = 8;
  for (int round = 0; round < max_rounds; ++round) {
    const std::optional<Root> found = correct_root(family, root);
    if (!found) {
      root.gap /= 3;
      continue;
    }
    if (found->gap > 0.7 * root.gap && found->gap < 3 * root.gap) return found;
    const double gap = std::min(found->gap, 8 * root.gap);
    root = *found;
    root.gap = gap;
  }
  return std::nullopt;
}

/// The numbers whose j-th powers sum to sums[j - 1].
std::vector<ComplexDouble> from_power_sums(const std::vector<ComplexDouble>& sums) {
  const std::size_t count = sums.size();
  std::vector<ComplexDouble> polynomial{1};  // by Newton's identities, from the highest power down
  for (std::size_t k = 1; k <= count; ++k) {
    ComplexDouble sum = 0;
    for (std::size_t j = 1; j <= k; ++j) sum += polynomial[k - j] * sums[j - 1];
    polynomial.push_back(-sum / static_cast<double>(k));
  }
  return approx_polynomial_roots(polynomial);
}

ComplexDouble root_of_unity(std::size_t k, std::size_t count) {
  return std::polar(1.0, two_pi * static_cast<double>(k) / static_cast<double>(count));
}

/// Finds the roots in the unit disc by the argument principle, from log g at equispaced points on
/// the unit circle. Returns nullopt if there are too few points to unwrap the phase.
std::optional<std::vector<ComplexDouble>> find_roots_from_boundary(
    std::vector<ComplexDouble> logs) {
  constexpr long max_roots = 6;
  const std::size_t count = logs.size();
  const auto points = static_cast<double>(count);
  std::vector<ComplexDouble> w(count);
  ComplexDouble linear = 0;
  for (std::size_t k = 0; k < count; ++k) {
    w[k] = root_of_unity(k, count);
    linear += (logs[k] - logs[0]).real() * std::conj(w[k]) * (2 / points);
  }
  for (std::size_t k = 0; k < count; ++k) logs[k] -= linear * w[k];
  std::vector<ComplexDouble> unwrapped{0};
  for (std::size_t k = 0; k < count; ++k) {
    const ComplexDouble change = to_principal_branch(logs[(k + 1) % count] - logs[k]);
    if (!(magnitude(change) < 0.9)) return std::nullopt;
    unwrapped.push_back(unwrapped.back() + change);
  }
  const long winding = std::lround(unwrapped.back().imag() / two_pi);
  if (winding < 0 || winding > max_roots) return std::nullopt;
  // log(1 - root / w) = -sum of (root / w)^j / j.
  std::vector<ComplexDouble> sums(winding);
  for (std::size_t k = 0; k < count; ++k) {
    const ComplexDouble periodic =
        unwrapped[k] - unwrapped.back() * (static_cast<double>(k) / points);
    for (std::size_t j = 1; j <= sums.size(); ++j) {
      sums[j - 1] -= periodic * w[j * k % count] * (static_cast<double>(j) / points);
    }
  }
  return from_power_sums(sums);
}

std::optional<std::vector<Root>> find_roots_in_circle(const Family& family, const Root& centre,
                                                      double radius) {
  constexpr std::size_t max_points = 128;
  ModeFunction g(family, centre);
  const std::optional<ComplexDouble> first = g.calibrate(radius, 1e-5);
  if (!first) return std::nullopt;
  std::vector<ComplexDouble> logs{*first};
  while (logs.size() < max_points) {
    std::vector<ComplexDouble> finer;
    for (std::size_t k = 0; k < logs.size(); ++k) {
      finer.push_back(logs[k]);
      finer.push_back(g.evaluate_log(radius * root_of_unity(2 * k + 1, 2 * logs.size())));
    }
    logs = std::move(finer);
    const auto offsets = logs.size() < 16 ? std::nullopt : find_roots_from_boundary(logs);
    if (!offsets) continue;
    std::vector<Root> roots;
    for (const ComplexDouble offset : *offsets) {
      g.evaluate_log(radius * offset);
      Root start = g.make_root(radius * offset);
      start.gap = radius;
      const std::optional<Root> root = correct_root_and_gap(family, start);
      const auto is_same = [&](const Root& other) {
        return magnitude(other.omega - root->omega) < root->gap / 4;
      };
      if (!root || std::any_of(roots.begin(), roots.end(), is_same)) break;
      roots.push_back(*root);
    }
    if (roots.size() == offsets->size()) return roots;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Root> correct_root(const Family& family, const Root& predicted) {
  const double radius = predicted.gap / 8;
  ModeFunction g(family, predicted);
  const std::optional<ComplexDouble> first = g.calibrate(radius, 3e-6);
  if (!first) return std::nullopt;
  std::array<ComplexDouble, 4> on_circle{*first};
  for (int k = 1; k < 4; ++k) on_circle[k] = g.evaluate_log(radius * fourth_roots_of_unity[k]);
  const auto [w, q] = fit_model(g.evaluate_log(0), on_circle);
  if (!(magnitude(w) < 0.7)) return std::nullopt;

  // One more evaluation validates the model and improves the root.
  const ComplexDouble residual =
      std::exp(g.evaluate_log(radius * w) - (q[0] + w * (q[1] + w * (q[2] + w * q[3]))));
  if (!(magnitude(residual) < 0.02 * magnitude(w) + 1e-4)) return std::nullopt;
  Root root = g.make_root(radius * (w - residual));
  root.inverse_squares = -(2.0 * q[2] + 6.0 * q[3] * w) / (radius * radius);
  root.inverse_cubes = -3.0 * q[3] / (radius * radius * radius);
  root.gap = std::min({1 / std::sqrt(magnitude(root.inverse_squares)),
                       1 / std::cbrt(magnitude(root.inverse_cubes)), magnitude(root.omega) / 2,
                       estimate_accumulation_distance(family, root), max_gap});
  return root;
}

std::optional<std::vector<Root>> find_roots_in_disc(const Family& family, const Root& centre,
                                                    double radius) {
  // Retry with a larger radius, since a root may lie on the circle.
  for (const double radius_factor : {1.0, 1.13, 1.29}) {
    if (auto roots = find_roots_in_circle(family, centre, radius_factor * radius)) return roots;
  }
  return std::nullopt;
}

}  // namespace kerrball::labelling
