// Evaluates a function at nearby points in the lanes of a LaneBall.
#pragma once

#include <optional>
#include <type_traits>

#include "kerrball/analytic/function.hpp"
#include "kerrball/ball/lane_ball.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {

/// Two balls that contain all the points.
inline ComplexPair enclose_hull(const NearbyPoints& points) {
  ComplexPair hull = points[0];
  for (int j = 0; j < 2; ++j) {
    for (std::size_t i = 1; i < points.size(); ++i)
      acb_union(hull[j].raw(), hull[j].raw(), points[i][j].raw(), hull[j].precision());
  }
  return hull;
}

/// The highest precision at which three lanes are faster than three evaluations in a FastBall.
inline constexpr Precision max_nearby_precision = LaneBall<3>::bits;

/// Calls function(x, y) with a LaneBall type of that precision, whose lanes contain the points.
/// Returns nullopt unless every lane of the result is finite.
std::optional<NearbyValues> evaluate_in_lanes(const NearbyPoints& points, Precision precision,
                                              const auto& function) {
  const FloatEnvironmentGuard float_environment;
  const auto evaluate = [&]<class Lanes>(std::type_identity<Lanes>) -> std::optional<NearbyValues> {
    Lanes x(points[0][0]), y(points[0][1]);
    for (int i = 1; i < std::ssize(points); ++i) {
      if (acb_equal(points[i][0].raw(), points[0][0].raw()) == 0) x.set_lane(i, points[i][0]);
      if (acb_equal(points[i][1].raw(), points[0][1].raw()) == 0) y.set_lane(i, points[i][1]);
    }
    const Lanes result = function(x, y);
    if (!result.is_finite()) return std::nullopt;
    NearbyValues values;
    for (int i = 0; i < std::ssize(points); ++i) values[i] = result.get_lane(i).ball();
    return values;
  };
  return precision <= LaneBall<2>::bits ? evaluate(std::type_identity<LaneBall<2>>())
                                        : evaluate(std::type_identity<LaneBall<3>>());
}

}  // namespace kerrball
