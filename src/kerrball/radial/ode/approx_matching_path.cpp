#include "kerrball/radial/ode/approx_matching_path.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>

#include "kerrball/analytic/approx_eigensolver.hpp"

namespace kerrball::ode {
namespace {

/// The WKB solutions are exp(int (-p +- sqrt(Q)) / (2 Delta)), with the quartic Q = p^2 - 4 Delta
/// q. For Re omega < 0 the equation is conjugated, so that all paths lie in the upper half-plane.
class WkbPhase {
 public:
  using Point = std::complex<double>;

  explicit WkbPhase(const Equation& e)
      : d_(e.d.approx()),
        c_{e.p0.approx(), e.p1.approx(), e.p2.approx(), e.q0.approx(), e.q1.approx()} {
    if (c_[2].imag() < 0) {
      for (Point& c : c_) c = std::conj(c);
    }
  }

  /// The zeros of Q.
  std::vector<Point> find_turning_points() const {
    const auto& [p0, p1, p2, q0, q1] = c_;
    return approx_polynomial_roots({p2 * p2, 2.0 * p1 * p2 - 4.0 * q1,
                                    p1 * p1 + 2.0 * p0 * p2 - 4.0 * (q0 + d_ * q1),
                                    2.0 * p0 * p1 - 4.0 * d_ * q0, p0 * p0});
  }

  /// Traces one of the three curves from a turning point on which the ratio of the two solutions
  /// has constant modulus. Returns nullopt unless it ends on the positive real axis.
  std::optional<std::vector<Point>> trace_level_curve(Point turning_point, int curve_index) const {
    using std::numbers::pi;
    constexpr double step_length = 0.02;
    const Point derivative = quartic(turning_point + 1e-6) / std::pow(delta(turning_point), 2);
    Point direction = std::polar(1.0, (pi * (2 * curve_index + 1) - std::arg(derivative)) / 3);
    std::vector<Point> curve{turning_point, turning_point + step_length * direction};
    while (curve.size() < 400 && curve.back().imag() > 0) {
      const Point middle = curve.back() + step_length / 2 * direction;
      const Point level =
          std::polar(1.0, pi / 2 - std::arg(std::sqrt(quartic(middle)) / delta(middle)));
      direction = std::real(level / direction) > 0 ? level : -level;
      curve.push_back(curve.back() + step_length * direction);
    }
    if (curve.back().imag() <= 0 && curve.back().real() > 0.25) return curve;
    return std::nullopt;
  }

 private:
  Point delta(Point x) const { return x * (x + d_); }
  Point quartic(Point x) const {
    const Point p = c_[0] + x * (c_[1] + x * c_[2]);
    return p * p - 4.0 * delta(x) * (c_[3] + x * c_[4]);
  }

  double d_;
  std::array<Point, 5> c_;
};

/// The shortest level curve from a turning point to the real axis; empty if none is found.
std::vector<WkbPhase::Point> find_zero_curve(const WkbPhase& phase) {
  std::vector<WkbPhase::Point> shortest;
  for (const WkbPhase::Point turning_point : phase.find_turning_points()) {
    for (int curve_index = 0; curve_index < 3 && turning_point.imag() > 0; ++curve_index) {
      auto curve = phase.trace_level_curve(turning_point, curve_index);
      if (curve && (shortest.empty() || curve->size() < shortest.size()))
        shortest = std::move(*curve);
    }
  }
  return shortest;
}

}  // namespace

MatchingPath choose_matching_path(const Equation& outgoing) {
  const WkbPhase::Point twice_omega = -times_i(outgoing.p2).approx();
  const bool is_highly_damped = -twice_omega.imag() > 0.6 * std::abs(twice_omega.real());
  const auto curve = std::abs(twice_omega) > 5 ? find_zero_curve(WkbPhase(outgoing))
                                               : std::vector<WkbPhase::Point>();
  if (curve.empty()) {
    // The location of that curve for a highly damped Schwarzschild mode.
    MatchingPath default_path{{}, 0.5625};
    if (is_highly_damped) default_path.corners = {{0.17, 0.62}};
    return default_path;
  }
  MatchingPath matching_path{{}, curve.back().real()};
  if (!is_highly_damped) matching_path.corners.push_back(curve.front() + WkbPhase::Point(1, 2));
  for (std::size_t i = 0; i + 10 < curve.size(); i += 20) {
    const double clearance = curve[i].real() < 0 ? 0.4 : 0;  // from both horizons
    matching_path.corners.emplace_back(curve[i].real(), std::max(curve[i].imag(), clearance));
  }
  return matching_path;
}

}  // namespace kerrball::ode
