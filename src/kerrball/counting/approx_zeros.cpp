#include "kerrball/counting/approx_zeros.hpp"

#include <cmath>
#include <numbers>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/quadrature.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::counting {
namespace {

using Point = std::complex<double>;

/// The sums of weight z^k, for k = 0, 1, ..., where z is omega scaled to about the unit disc.
class PowerSums {
 public:
  PowerSums(const Rectangle& rectangle, long max_power)
      : centre_(rectangle.centre_point()),
        radius_(rectangle.approx_radius()),
        sums_(max_power + 1) {}

  void add_term(Point omega, Point weight) {
    for (Point& sum : sums_) {
      sum += weight;
      weight *= (omega - centre_) / radius_;
    }
  }

  /// The omega that have these sums, by Newton's identities.
  std::vector<Point> compute_roots() const {
    constexpr Precision bits = 128;
    const long degree = std::ssize(sums_) - 1;
    std::vector<Point> c{1};
    for (long k = 1; k <= degree; ++k) {
      Point next = 0;
      for (long j = 1; j <= k; ++j) next -= sums_[j] * c[k - j];
      c.push_back(next / static_cast<double>(k));
    }
    Matrix polynomial(1, degree + 1, bits), found(1, degree, bits);
    for (long k = 0; k <= degree; ++k)
      polynomial.set(0, k, Complex::from_double(c[degree - k], bits));
    _acb_poly_find_roots(found.entry(0, 0), polynomial.entry(0, 0), nullptr, degree + 1, 200, bits);
    std::vector<Point> omega(degree);
    for (long k = 0; k < degree; ++k) omega[k] = centre_ + radius_ * found.get(0, k).approx();
    return omega;
  }

 private:
  Point centre_;
  double radius_;
  std::vector<Point> sums_;
};

/// Integrates d log Phi along one contour segment by adaptive Gauss-Legendre quadrature.
class LogDerivative {
 public:
  LogDerivative(const Sector& sector, long sheet_count, const ContourSegment& contour_segment)
      : segment_(contour_segment.segment()), sheets_(static_cast<double>(sheet_count)) {
    for (const QuadratureNode& node : compute_gauss_legendre(12, 64))
      rule_.push_back({node.x.approx(), node.weight.approx()});
    const Real scale = contour_segment.polynomial().bound();
    for (const Complex& c : contour_segment.polynomial().coefficients())
      series_.push_back((c / scale).approx());
    for (long n = contour_segment.poles().first; n <= contour_segment.poles().last; ++n)
      poles_.push_back(wronskian_pole(sector, n).approx());
  }

  void integrate_adaptively(double low, double high, int depth, PowerSums& sums) const {
    const double middle = (low + high) / 2;
    const Point discrepancy = apply_gauss_rule(low, high) - apply_gauss_rule(low, middle) -
                              apply_gauss_rule(middle, high);
    const double noise = 1e-14 / std::abs(evaluate_with_derivative(middle)[0]);
    if (depth > 0 && std::abs(discrepancy) > 1e-11 + noise) {
      integrate_adaptively(low, middle, depth - 1, sums);
      integrate_adaptively(middle, high, depth - 1, sums);
    } else {
      apply_gauss_rule(low, middle, &sums);
      apply_gauss_rule(middle, high, &sums);
    }
  }

 private:
  /// By Clenshaw's recurrence and its derivative.
  std::array<Point, 2> evaluate_with_derivative(double t) const {
    std::array<Point, 2> next{}, after_next{};
    for (long k = std::ssize(series_) - 1; k >= 0; --k) {
      const double factor = k == 0 ? 1 : 2;
      after_next = {factor * t * next[0] - after_next[0] + series_[k],
                    factor * (t * next[1] + next[0]) - after_next[1]};
      std::swap(next, after_next);
    }
    return next;
  }

  Point apply_gauss_rule(double low, double high, PowerSums* sums = nullptr) const {
    Point total = 0;
    for (const auto& [x, weight] : rule_) {
      const double t = (low + high + x * (high - low)) / 2;
      const Point omega = segment_.approx_at(t);
      const auto [value, derivative] = evaluate_with_derivative(t);
      Point term = derivative / value;
      for (const Point pole : poles_)
        term -= sheets_ * (segment_.to - segment_.from) / (2.0 * (omega - pole));
      term *= weight * (high - low) / Point(0, 4 * std::numbers::pi);
      if (sums != nullptr) sums->add_term(omega, term);
      total += term;
    }
    return total;
  }

  Segment segment_;
  double sheets_;
  std::vector<std::array<double, 2>> rule_;
  std::vector<Point> series_, poles_;
};

}  // namespace

std::vector<Point> approx_zeros(const Sector& sector, long sheet_count, const ZeroCount& count,
                                const std::vector<Point>& known) {
  constexpr int max_bisection_depth = 24;
  const long unknown_count = count.zero_count() - std::ssize(known);
  if (unknown_count <= 0) return {};
  PowerSums sums(count.rectangle(), unknown_count);
  for (const ContourSegment& contour_segment : count.edge()) {
    check_interrupt();
    LogDerivative(sector, sheet_count, contour_segment)
        .integrate_adaptively(-1, 1, max_bisection_depth, sums);
  }
  for (const Complex& pole : count.poles())
    sums.add_term(pole.approx(), static_cast<double>(sheet_count));
  for (const Point zero : known) sums.add_term(zero, -1);
  return sums.compute_roots();
}

}  // namespace kerrball::counting
