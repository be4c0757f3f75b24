#include "kerrball/collocation/approx_resolution.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

/// Whether f has a zero within about |step| / 2 of z: only there does |f| have a sharp local
/// minimum.
bool has_local_minimum(const Complex& z, const Real& step, const auto& f) {
  check_interrupt();
  const auto size = [&](const Complex& point) { return abs(f(point).midpoint().at(64)); };
  const Real twice = 2 * size(z);
  return is_certainly_less(twice, size(z + step)) && is_certainly_less(twice, size(z - step));
}

/// Bisection, assuming that accuracy increases with the size. The result satisfies `is_sufficient`.
std::optional<int> find_min_points(int min_points, int max_points, const auto& is_sufficient) {
  std::vector<int> sizes;
  for (int n = min_points; n < max_points; n += std::max(1, n / 5)) sizes.push_back(n);
  sizes.push_back(std::max(min_points, max_points));
  std::optional<int> best_size;
  for (std::size_t low = 0, high = sizes.size(); low < high;) {
    const std::size_t middle = (low + high) / 2;
    if (is_sufficient(sizes[middle])) {
      best_size = sizes[high = middle];
      continue;
    }
    low = middle + 1;
    // A small maximum is cheap to test, and is usually insufficient for a high overtone.
    if (!best_size && low < high && max_points <= 400) {
      if (!is_sufficient(sizes.back())) break;
      best_size = sizes[--high];
    }
  }
  return best_size;
}

}  // namespace

ApproxResolution::ApproxResolution(const CollocationProblem& problem, const Grid& largest,
                                   double tolerance)
    : problem_(problem), largest_(largest), tolerance_(std::min(tolerance, 1e-3)) {}

const BandPencil& ApproxResolution::pencil(Axis axis, int points) const {
  const std::lock_guard lock(mutex_);
  auto found = pencils_.find({axis, points});
  if (found == pencils_.end()) {
    // The determinant cancels by up to half a bit for each row.
    const Precision precision = 96 + points / 2 - std::ilogb(tolerance_);
    const Coefficients coefficients = problem_.coefficients(precision);
    const Pencil& axis_pencil = axis == Axis::sigma ? coefficients.radial : coefficients.angular;
    found = pencils_.try_emplace({axis, points}, axis_pencil, axis, points, precision).first;
  }
  return found->second;
}

std::optional<Grid> ApproxResolution::find_grid(const Complex& omega,
                                                const Complex& separation) const {
  const Complex s = eigenvalue_from_omega(omega, problem_.sector.a).midpoint();
  const Complex constant = separation.midpoint();
  const auto scale_by_tolerance = [&](double size) {
    return Complex::from_double(tolerance_ * size, s.precision()).real();
  };
  const std::optional<int> n1 = find_min_points(problem_.grid.n1, largest_.n1, [&](int points) {
    return has_local_minimum(s, scale_by_tolerance(std::abs(s.approx())), [&](const Complex& z) {
      return pencil(Axis::sigma, points).determinant(z, constant);
    });
  });
  if (!n1) return std::nullopt;
  const std::optional<int> n2 = find_min_points(problem_.grid.n2, largest_.n2, [&](int points) {
    return has_local_minimum(
        constant, scale_by_tolerance(std::max(1.0, std::abs(constant.approx())) / 2),
        [&](const Complex& z) { return pencil(Axis::x, points).determinant(s, z); });
  });
  if (!n2) return std::nullopt;
  return Grid{*n1, *n2};
}

}  // namespace kerrball
