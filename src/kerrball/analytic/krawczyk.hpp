// Krawczyk's test for a zero of two analytic functions F = (f_0, f_1) of two complex variables,
// from function values only. Each enclosure below can be constructed only by evaluating its
// function, and records that function and its point. See docs/proofs/krawczyk.md.
#pragma once

#include <array>
#include <optional>
#include <utility>

#include "kerrball/analytic/function.hpp"
#include "kerrball/ball/magnitude.hpp"

namespace kerrball {

/// Variable j is measured in the unit 2^scale[j]. Steps, radii and derivatives are in these units,
/// and in the maximum norm, whose balls are polydiscs. Points are never scaled.
using Scale = std::array<long, 2>;

/// A function's value at the midpoint of `point`.
class PointValue {
 public:
  PointValue(const AnalyticFunction& f, const ComplexPair& point, Precision bits);

  AnalyticFunction::Identity function() const { return function_; }
  const ComplexPair& point() const { return point_; }
  const Complex& ball() const { return ball_; }

 private:
  friend class Differences;
  PointValue(AnalyticFunction::Identity function, ComplexPair point)
      : function_(function), point_(std::move(point)) {}

  AnalyticFunction::Identity function_;
  ComplexPair point_;
  Complex ball_;
};

/// A value f(x) and the quotients (f(x + h e_j) - f(x)) / h, with h = 2^-step_bits.
class Differences {
 public:
  Differences(const AnalyticFunction& f, const ComplexPair& point, const Scale& scale,
              long step_bits, Precision bits);

  const PointValue& value() const { return value_; }
  /// Not finite unless the value is.
  const ComplexPair& quotients() const { return quotients_; }
  const Scale& scale() const { return scale_; }
  long step_bits() const { return step_bits_; }

 private:
  PointValue value_;
  ComplexPair quotients_;
  Scale scale_;
  long step_bits_;
};

/// On the polydisc of radius 2^-radius_bits about centre(), the function is analytic and within
/// bound() of a constant. It is valid for any test that stays in the inner half of that polydisc.
class Variation {
 public:
  /// Centred on the midpoint of `centre`. Returns nullopt if the enclosure of f is not finite.
  static std::optional<Variation> enclose(const AnalyticFunction& f, const ComplexPair& centre,
                                          const Scale& scale, long radius_bits, Precision bits);

  AnalyticFunction::Identity function() const { return function_; }
  const ComplexPair& centre() const { return centre_; }
  const Scale& scale() const { return scale_; }
  long radius_bits() const { return radius_bits_; }
  const Magnitude& bound() const { return bound_; }
  /// Whether the inner half contains every point within `distance` of x.
  bool covers(const ComplexPair& x, const Magnitude& distance) const;

 private:
  Variation() = default;

  AnalyticFunction::Identity function_ = 0;
  ComplexPair centre_;
  Scale scale_{};
  long radius_bits_ = 0;
  Magnitude bound_;
};

/// The values and difference quotients of F at one point.
using Linearisation = std::array<Differences, 2>;

/// An exact matrix Y near the inverse of a Jacobian. Not finite if that is singular.
class ApproxInverse {
 public:
  /// `jacobian` is in row-major order.
  explicit ApproxInverse(const std::array<ComplexPair, 2>& jacobian);
  explicit ApproxInverse(const Linearisation& f)
      : ApproxInverse(std::array{f[0].quotients(), f[1].quotients()}) {}

  const Complex& entry(int i, int j) const { return entries_[i][j]; }
  ComplexPair operator*(const ComplexPair& v) const;

 private:
  std::array<ComplexPair, 2> entries_;
};

/// An upper bound of the maximum norm. Not finite unless both balls are.
Magnitude upper_norm(const ComplexPair& v);

/// Two balls that together contain a simple zero of two functions, and no other zero.
class Zero {
 public:
  const ComplexPair& balls() const { return balls_; }
  bool is_zero_of(const AnalyticFunction& f0, const AnalyticFunction& f1) const {
    return functions_[0] == f0.identity() && functions_[1] == f1.identity();
  }

 private:
  friend class Contraction;
  using Functions = std::array<AnalyticFunction::Identity, 2>;
  Zero(const Functions& functions, ComplexPair balls)
      : functions_(functions), balls_(std::move(balls)) {}

  Functions functions_;
  ComplexPair balls_;
};

/// The proof that T(z) = z - Y F(z) is a contraction of a polydisc about x into itself. F then has
/// exactly one zero in that polydisc, and the zero is simple.
class Contraction {
 public:
  /// With q >= |I - Y F'| on the polydisc of radius d, the test is |Y F(x)| + q d < d. Returns
  /// nullopt if it fails, or if the arguments differ in functions, point or scale.
  static std::optional<Contraction> prove(const Linearisation& f,
                                          const std::array<Variation, 2>& variations,
                                          const ApproxInverse& inverse);

  /// From the value of F at any point z of the polydisc, x included: the zero is within
  /// |Y F(z)| q / (1 - q) of T(z). Returns nullopt if z or the balls may extend outside the
  /// polydisc, or if these are not F's values at one point.
  std::optional<Zero> enclose_zero(const PointValue& f0, const PointValue& f1) const;

  const Magnitude& radius() const { return radius_; }
  const Magnitude& rate() const { return rate_; }

 private:
  Contraction(const Linearisation& f, const ApproxInverse& inverse);
  bool contains(const ComplexPair& z) const;

  Zero::Functions functions_;
  ComplexPair centre_;
  Scale scale_;
  ApproxInverse inverse_;
  Magnitude radius_;  ///< d
  Magnitude rate_;    ///< q
};

}  // namespace kerrball
