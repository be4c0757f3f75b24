#include "kerrball/radial/leaver/fraction.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "kerrball/analytic/nearby_lanes.hpp"
#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::leaver {
namespace {

// Leaver's equations (25) and (26), with M = 1 for his 2M = 1.
template <class Ball>
RecurrenceOf<Ball> make_radial_recurrence_in(const Sector& sector, const SpinBalls& spin,
                                             const Ball& omega, const Ball& separation) {
  const int s = sector.s;
  const Ball a(spin.a), b(spin.b);
  const Ball am = a * sector.m;
  const Ball i_omega = times_i(omega);
  const Ball i_xi = times_i(2 * omega - am) * Ball(spin.inverse_b);
  const Ball coupling = (1 - 4 * i_omega) * i_xi;
  const Ball c0 = 1 - s - 2 * i_omega - i_xi;
  const Ball c1 = -4 + i_omega * (8 + 4 * b) + 2 * i_xi;
  const Ball c2 = s + 3 - 6 * i_omega - i_xi;
  const Ball c3 = omega * (omega * (16 + 8 * b - sqr(a)) - 2 * am) - (s + 1) +
                  i_omega * (4 + 2 * b) - separation + coupling;
  const Ball c4 = s + 1 - 8 * sqr(omega) - (4 * s + 6) * i_omega - coupling;
  const Ball one(1, omega.precision()), minus_two(-2, omega.precision());
  return {{c0, c0 + 1, one}, {c3, c1 + 2, minus_two}, {c4 - c2 + 2, c2 - 3, one}};
}

Complex compute_decay(const SpinBalls& spin, const Complex& omega) {
  return sqrt((times_i(omega) * spin.b * -4).at(omega.precision()));
}

/// Whether alpha_n = (n + 1)(n + c0) might vanish at some n >= 0. There the two exponents at the
/// horizon differ by an integer, and a zero of the fraction need not be a mode.
bool is_possibly_resonant(const Complex& c0) {
  return !is_certainly_positive(c0.real()) && acb_contains_int(c0.raw()) != 0;
}

const Sector& require_subextremal(const Sector& sector) {
  if (sector.a.is_extremal())
    throw Unproved(fmt::format(
        "the continued fraction does not exist at |a| = 1: got a = {}, expected |a| < 1",
        sector.a.to_string()));
  return sector;
}

DepthPlanner plan_fraction(const Sector& sector, const SpinBalls& spin, const Complex& omega,
                           const Complex& separation) {
  if (omega.real().contains_zero() && !is_certainly_positive(omega.imag())) {
    throw Unproved(
        fmt::format("omega = {} lies on the branch cut of the continued fraction: expected Re "
                    "omega != 0 or Im omega > 0",
                    format_approx_complex(omega.approx())));
  }
  const ApproxRecurrence centre(
      make_radial_recurrence_in(sector, spin, SingleLimbBall(omega), SingleLimbBall(separation)));
  const std::complex<double> w = omega.approx(), b = spin.b.approx();
  return {centre, w, separation.approx(), (2.0 * w - spin.a.approx() * double(sector.m)) / b,
          std::sqrt(std::complex<double>(4 * w.imag(), -4 * w.real()) * b.real())};
}

/// Sufficient for every FastBall type.
constexpr Precision stored_spin_bits = 448;

}  // namespace

SpinBalls::SpinBalls(const Spin& spin, Precision precision)
    : a(spin.ball(precision)), b(horizon_half_gap(spin, precision)), inverse_b(1 / b) {}

Recurrence make_radial_recurrence(const Sector& sector, const Complex& omega,
                                  const Complex& separation) {
  return make_radial_recurrence_in(sector, {sector.a, omega.precision()}, omega, separation);
}

Complex compute_radial_decay(const Sector& sector, const Complex& omega) {
  return compute_decay({sector.a, omega.precision()}, omega);
}

RadialFraction::RadialFraction(const Sector& sector, const Complex& omega,
                               const Complex& separation)
    : sector_(require_subextremal(sector)),
      spin_(sector.a, stored_spin_bits),
      plan_(plan_fraction(sector, spin_, omega, separation)) {}

double RadialFraction::approx_cost(Precision bits) const {
  bits += plan_.lost_bits();
  const double order = DepthPlanner::choose_order(bits);
  return approx_fraction_cost(plan_.estimate_depth(bits) + 50 + order * (1.5 + order / 10), bits);
}

// The deepest steps need fewer limbs, because the later steps damp their errors.
template <class Ball>
std::pair<long, DiscOf<Ball>> RadialFraction::propagate_at_low_precision(
    const RecurrenceOf<Ball>& recurrence, long depth, const DiscOf<Ball>& tail,
    Precision bits) const {
  using ShortBall = FastBall<2>;
  if constexpr (std::same_as<Ball, FastBall<3>>) {
    const long reduced_depth =
        plan_.estimate_damping_depth(get_fraction_precision(bits) + 4 - ShortBall::bits);
    if (reduced_depth > plan_.inversion() && reduced_depth + 100 < depth) {
      const auto [alpha, beta, gamma] = recurrence.template enclose_in<ShortBall>();
      const IndexRange sweep{depth - 1, depth - reduced_depth, -1};
      return {reduced_depth,
              Ball(propagate_disc(alpha, beta, gamma, sweep, ShortBall(tail.disc()), 0).disc())};
    }
  }
  return {depth, tail};
}

template <class Ball>
std::optional<std::pair<long, DiscOf<Ball>>> RadialFraction::enclose_tail(
    const RecurrenceOf<Ball>& recurrence, const Complex& u, Precision bits, Precision order_bits,
    long min_depth) const {
  if (!is_certainly_positive(u.real()) ||
      is_possibly_resonant(enclose_as<Complex>(recurrence.alpha[0]))) {
    return std::nullopt;
  }
  const NollertSeries<Ball> series(recurrence, Ball(u), DepthPlanner::choose_order(order_bits));
  const double limit = std::min(30 * plan_.estimate_depth(bits), DepthPlanner::max_depth);
  for (double n = std::max<double>(plan_.estimate_depth(bits, series.bound()), min_depth);
       n <= limit; n = std::ceil(1.3 * n)) {
    const long depth = std::max(std::lround(n), plan_.inversion() + 1);
    if (auto tail = series.enclose_tail(depth)) return std::pair(depth, std::move(*tail));
  }
  return std::nullopt;
}

template <class Ball>
Complex RadialFraction::enclose_in(const SpinBalls& spin, const Complex& omega,
                                   const Complex& separation, Precision bits) const {
  const auto recurrence = make_radial_recurrence_in(sector_, spin, Ball(omega), Ball(separation));
  const auto tail = enclose_tail(recurrence, compute_decay(spin, omega), bits, bits, 0);
  if (!tail) return make_indeterminate();
  const auto [depth, ratio] =
      propagate_at_low_precision(recurrence, tail->first, tail->second, bits);
  return enclose_inverted_fraction(recurrence, plan_.inversion(), depth, ratio, omega.precision());
}

// One tail, enclosed on the hull, serves every point. The steps must also damp the hull's radius.
std::optional<NearbyValues> RadialFraction::enclose_with_shared_tail(const NearbyPoints& points,
                                                                     Precision bits) const {
  const Precision precision = get_fraction_precision(bits);
  if (precision > max_nearby_precision) return std::nullopt;
  const auto [omega, separation] = enclose_hull(points);
  const Precision hull_bits = std::min(-(bound_radius(omega) + bound_radius(separation)).exponent(),
                                       SingleLimbBall::bits - 6);
  const long min_depth = plan_.estimate_damping_depth(bits - hull_bits + plan_.lost_bits());
  if (static_cast<double>(min_depth) > 2 * plan_.estimate_depth(bits) + 100) return std::nullopt;
  const auto tail = enclose_tail(
      make_radial_recurrence_in(sector_, spin_, SingleLimbBall(omega), SingleLimbBall(separation)),
      compute_decay(spin_, omega.at(64)), bits, std::min(bits, hull_bits + min_depth / 16),
      min_depth);
  if (!tail) return std::nullopt;
  return evaluate_in_lanes(points, precision, [&]<class Lanes>(const Lanes& w, const Lanes& a) {
    return evaluate_inverted_fraction(make_radial_recurrence_in(sector_, spin_, w, a),
                                      plan_.inversion(), tail->first, Lanes(tail->second.ball()),
                                      precision);
  });
}

NearbyValues RadialFraction::enclose_nearby(const NearbyPoints& points, Precision bits) const {
  std::optional<NearbyValues> values = enclose_with_shared_tail(points, bits + plan_.lost_bits());
  return values ? std::move(*values) : ModeCondition::enclose_nearby(points, bits);
}

Complex RadialFraction::enclose(const Complex& omega, const Complex& separation,
                                Precision bits) const {
  bits += plan_.lost_bits();
  const Precision precision = get_fraction_precision(bits);
  return dispatch_default_ball(precision, [&]<class Ball>(std::type_identity<Ball>) {
    const Precision working = get_working_precision<Ball>(precision);
    const Complex w = omega.at(working), a = separation.at(working);
    return working <= stored_spin_bits ? enclose_in<Ball>(spin_, w, a, bits)
                                       : enclose_in<Ball>({sector_.a, working}, w, a, bits);
  });
}

}  // namespace kerrball::leaver
