#include "kerrball/analytic/krawczyk.hpp"

#include "kerrball/analytic/newton_step.hpp"
#include "kerrball/ball/bounds.hpp"

namespace kerrball {
namespace {

bool is_same_point(const ComplexPair& x, const ComplexPair& y) {
  return acb_equal(x[0].raw(), y[0].raw()) != 0 && acb_equal(x[1].raw(), y[1].raw()) != 0;
}

Magnitude scaled_distance(const ComplexPair& x, const ComplexPair& y, const Scale& scale) {
  return upper_norm({ldexp(x[0] - y[0], -scale[0]), ldexp(x[1] - y[1], -scale[1])});
}

bool is_consistent(const Linearisation& f, const std::array<Variation, 2>& variations) {
  for (int i = 0; i < 2; ++i) {
    if (variations[i].function() != f[i].value().function()) return false;
    if (variations[i].scale() != f[0].scale() || f[i].scale() != f[0].scale()) return false;
  }
  return is_same_point(f[0].value().point(), f[1].value().point()) &&
         f[0].step_bits() == f[1].step_bits();
}

/// By Cauchy's estimate, on the inner half of a polydisc of radius rho the pure and mixed second
/// derivatives are at most 8 and 4 times bound / rho^2.
Magnitude bound_lipschitz_constant(const Variation& variation) {
  return ldexp(Magnitude(12) * variation.bound(), 2 * variation.radius_bits());
}

/// An upper bound of |I - Y J| for every J whose entries in row i are within jacobian_error[i] of
/// the quotients.
Magnitude bound_contraction_rate(const Linearisation& f, const ApproxInverse& y,
                                 const std::array<Magnitude, 2>& jacobian_error) {
  Magnitude rate;
  for (int i = 0; i < 2; ++i) {
    Magnitude row_sum;
    for (int j = 0; j < 2; ++j) {
      const Complex entry =
          y.entry(i, 0) * f[0].quotients()[j] + y.entry(i, 1) * f[1].quotients()[j];
      row_sum += upper_norm({entry - (i == j ? 1 : 0), Complex()});
      row_sum += Magnitude(2) * bound_abs(y.entry(i, j)) * jacobian_error[j];
    }
    rate.update_max(row_sum);
  }
  return rate;
}

}  // namespace

PointValue::PointValue(const AnalyticFunction& f, const ComplexPair& point, Precision bits)
    : function_(f.identity()),
      point_{point[0].midpoint(), point[1].midpoint()},
      ball_(f.enclose(point_[0], point_[1], bits)) {}

Differences::Differences(const AnalyticFunction& f, const ComplexPair& point, const Scale& scale,
                         long step_bits, Precision bits)
    : value_(f.identity(), {point[0].midpoint(), point[1].midpoint()}),
      quotients_{make_indeterminate(), make_indeterminate()},
      scale_(scale),
      step_bits_(step_bits) {
  NearbyPoints points{value_.point(), value_.point(), value_.point()};
  for (int j = 0; j < 2; ++j) points[j + 1][j] += Complex(power_of_two(scale[j] - step_bits));
  const NearbyValues values = f.enclose_nearby(points, bits);
  value_.ball_ = values[0];
  for (int j = 0; j < 2 && values[0].is_finite(); ++j)
    quotients_[j] = ldexp(values[j + 1] - values[0], step_bits);
}

std::optional<Variation> Variation::enclose(const AnalyticFunction& f, const ComplexPair& centre,
                                            const Scale& scale, long radius_bits, Precision bits) {
  Variation variation;
  variation.function_ = f.identity();
  variation.centre_ = {centre[0].midpoint(), centre[1].midpoint()};
  variation.scale_ = scale;
  variation.radius_bits_ = radius_bits;
  const auto enclose_coordinate = [&](int j) {
    return variation.centre_[j].inflated(power_of_two(scale[j] - radius_bits));
  };
  variation.bound_ = bound_radius(f.enclose(enclose_coordinate(0), enclose_coordinate(1), bits));
  if (!variation.bound_.is_finite()) return std::nullopt;
  return variation;
}

bool Variation::covers(const ComplexPair& x, const Magnitude& distance) const {
  return scaled_distance(x, centre_, scale_) + distance < ldexp(Magnitude(1), -radius_bits_ - 1);
}

ApproxInverse::ApproxInverse(const std::array<ComplexPair, 2>& jacobian)
    : entries_(approx_inverse_2x2(jacobian)) {}

ComplexPair ApproxInverse::operator*(const ComplexPair& v) const {
  return multiply_2x2(entries_, v);
}

Magnitude upper_norm(const ComplexPair& v) {
  Magnitude norm = bound_abs(v[0]);
  norm.update_max(bound_abs(v[1]));
  return norm;
}

Contraction::Contraction(const Linearisation& f, const ApproxInverse& inverse)
    : functions_{f[0].value().function(), f[1].value().function()},
      centre_(f[0].value().point()),
      scale_(f[0].scale()),
      inverse_(inverse) {}

std::optional<Contraction> Contraction::prove(const Linearisation& f,
                                              const std::array<Variation, 2>& variations,
                                              const ApproxInverse& inverse) {
  if (!is_consistent(f, variations)) return std::nullopt;
  Contraction map(f, inverse);
  const Magnitude step = ldexp(Magnitude(1), -f[0].step_bits());
  const Magnitude residual =
      upper_norm(inverse * ComplexPair{f[0].value().ball(), f[1].value().ball()});
  map.radius_ = ldexp(residual, 1) + step;
  // A quotient is a mean of first derivatives at points within radius + step of any point of P(d).
  std::array<Magnitude, 2> jacobian_error;
  for (int i = 0; i < 2; ++i) {
    if (!variations[i].covers(map.centre_, map.radius_)) return std::nullopt;
    jacobian_error[i] = bound_lipschitz_constant(variations[i]) * (map.radius_ + step);
  }
  map.rate_ = bound_contraction_rate(f, inverse, jacobian_error);
  if (!(residual + map.rate_ * map.radius_ < map.radius_)) return std::nullopt;
  return map;
}

bool Contraction::contains(const ComplexPair& z) const {
  return scaled_distance(z, centre_, scale_) < radius_;
}

std::optional<Zero> Contraction::enclose_zero(const PointValue& f0, const PointValue& f1) const {
  const ComplexPair& point = f0.point();
  if (functions_ != Zero::Functions{f0.function(), f1.function()}) return std::nullopt;
  if (!is_same_point(point, f1.point()) || !contains(point)) return std::nullopt;
  const ComplexPair correction = inverse_ * ComplexPair{f0.ball(), f1.ball()};
  const Real error =
      (upper_norm(correction) * rate_ / subtract_lower(Magnitude(1), rate_)).to_real();
  ComplexPair zero;
  for (int j = 0; j < 2; ++j) zero[j] = point[j] - ldexp(correction[j].inflated(error), scale_[j]);
  if (!contains(zero)) return std::nullopt;
  return Zero(functions_, std::move(zero));
}

}  // namespace kerrball
