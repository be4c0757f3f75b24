#include "kerrball/scattering/orbit.hpp"

#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/apply.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// Whether r > 1 and sqrt(r) (r - 3) + 2 a > 0. The map t -> t |t| is increasing.
bool is_outside_light_ring(const Rational& a, const Rational& r) {
  return r > 1 && r * (r - 3) * abs(r - 3) + 4 * a * abs(a) > 0;
}

Real enclose_cube_root(const Rational& x, Precision precision) {
  Real root(x, precision);
  if (x.sign() != 0) arb_root_ui(root.raw(), root.raw(), 3, precision);
  return root;
}

/// Bardeen, Press and Teukolsky (1972), equation 2.21. The last square root halves the accuracy
/// near a = 0, where its argument vanishes.
Real enclose_isco_radius(const Spin& a, Precision precision) {
  const Precision working_precision = 2 * precision + 16;
  const Real plus = enclose_cube_root(1 + a.exact(), working_precision);
  const Real minus = enclose_cube_root(1 - a.exact(), working_precision);
  const Real z1 = 1 + plus * minus * (plus + minus);
  const Real z2 = sqrt(3 * sqr(a.ball(working_precision)) + sqr(z1));
  return (3 + z2 - a.sign() * apply_arb<Real, arb_sqrtpos>((3 - z1) * (3 + z1 + 2 * z2)))
      .at(precision);
}

}  // namespace

std::string format_orbit_radius(const OrbitRadius& r) { return r ? r->to_string() : "isco"; }

CircularOrbit::CircularOrbit(Spin a, OrbitRadius r) : a_(std::move(a)), r_(std::move(r)) {
  if (!r_ && a_.exact() == 1) {
    throw BadInput(
        "r = isco is out of range at a = 1, where that orbit has the radius of the horizon: "
        "expected r > 1");
  }
  if (r_ && !is_outside_light_ring(a_.exact(), *r_)) {
    throw BadInput(
        fmt::format("r = {} is out of range: expected a radius outside the light ring, which for a "
                    "= {} is at r = {:.12g}",
                    quote(r_->to_string()), a_.to_string(),
                    2 + 2 * std::cos(2 * std::acos(-a_.exact().approx()) / 3)));
  }
  if (r_ && *r_ > Rational::power_of_ten(max_radius_exponent)) {
    throw BadInput(fmt::format("r = {} is out of range: expected r <= 1e{}", quote(r_->to_string()),
                               max_radius_exponent));
  }
}

Real CircularOrbit::enclose_radius(Precision precision) const {
  const FloatEnvironmentGuard float_environment;
  return r_ ? Real(*r_, precision) : enclose_isco_radius(a_, precision);
}

Real CircularOrbit::enclose_frequency(Precision precision) const {
  const FloatEnvironmentGuard float_environment;
  const Real radius = enclose_radius(precision);
  return 1 / (radius * sqrt(radius) + a_.ball(precision));
}

}  // namespace kerrball
