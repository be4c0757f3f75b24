#include "kerrball/angular/fraction.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "kerrball/analytic/nearby_lanes.hpp"
#include "kerrball/ball/fast_ball.hpp"

namespace kerrball {
namespace {

// Leaver's equation (20). His k1 and k2 are |m - s| / 2 and |m + s| / 2, and k is their sum.
template <class Ball>
RecurrenceOf<Ball> make_angular_recurrence_for(const Sector& sector, const Ball& c,
                                               const Ball& separation, Precision precision) {
  const auto to_ball = [&](long n) { return Ball(n, precision); };
  const long s = sector.s;
  const long two_k1 = std::labs(sector.m - s);
  const long k = lowest_l(sector.s, sector.m);
  const Ball constant = k * (k + 1) - s * (s + 1) - c * (c + 2 * (two_k1 + s + 1)) - separation;
  return {{to_ball(-2 * (two_k1 + 1)), to_ball(-2 * (two_k1 + 2)), to_ball(-2)},
          {constant, 2 * k + 1 - 4 * c, to_ball(1)},
          {2 * (k + s) * c, 2 * c, to_ball(0)}};
}

template <class Ball>
RecurrenceOf<Ball> make_angular_recurrence_in(const Sector& sector, const Complex& omega,
                                              const Complex& separation, Precision precision) {
  return make_angular_recurrence_for(sector, Ball(omega * sector.a.ball(precision)),
                                     Ball(separation), precision);
}

// If |beta_n| > |alpha_n| / 4 + 4 |gamma_n|, step n maps the disc |r| <= 1/4 into itself. The
// difference is bounded below by a quadratic, which stays positive if it is positive, increasing
// and convex at n = depth.
template <class Ball>
bool is_quarter_disc_invariant(const RecurrenceOf<Ball>& recurrence, long depth) {
  const auto& [alpha, beta, gamma] = recurrence;
  std::array<Magnitude, 3> rest;
  for (int i = 0; i < 3; ++i) {
    rest[i] = ldexp(bound_abs(alpha[i]), -2) + ldexp(bound_abs(gamma[i]), 2);
  }
  const Magnitude n(depth);
  return (rest[2] * n + rest[1]) * n + rest[0] <
             bound_real_below(evaluate_quadratic(beta, depth, error_precision)) &&
         ldexp(rest[2], 1) * n + rest[1] < bound_real_below(beta[2] * (2 * depth) + beta[1]) &&
         rest[2] < bound_real_below(beta[2]);
}

template <class AnyDisc>
AnyDisc make_quarter_disc() {
  return inflated(AnyDisc(), ldexp(Magnitude(1), -2));
}

}  // namespace

Recurrence make_angular_recurrence(const Sector& sector, const Complex& omega,
                                   const Complex& separation) {
  return make_angular_recurrence_in<Complex>(sector, omega, separation, omega.precision());
}

std::optional<Disc> enclose_angular_tail(const Recurrence& recurrence, long depth) {
  if (!is_quarter_disc_invariant(recurrence, depth)) return std::nullopt;
  return make_quarter_disc<Disc>();
}

AngularFraction::AngularFraction(const Sector& sector, const Complex& omega,
                                 const Complex& separation)
    : sector_(sector),
      centre_(make_angular_recurrence_in<SingleLimbBall>(sector, omega, separation, 64)) {
  constexpr long max_depth = 1L << 24;
  const auto recurrence = make_angular_recurrence_in<SingleLimbBall>(sector, omega, separation, 64);
  while (min_depth_ < max_depth && !is_quarter_disc_invariant(recurrence, min_depth_)) {
    min_depth_ += 4 + min_depth_ / 8;
  }
  const double l = std::sqrt(std::abs(separation.approx())) + 1;
  const double first_row = std::max(1.0, l - lowest_l(sector.s, sector.m) + 1);
  last_row_ = min_depth_;
  while (last_row_ > first_row && centre_.estimate_damping(last_row_) > 1.5) --last_row_;
  for (damping_bits_ = {0}; damping_bits_.back() < 128 && damping_bits_.size() < 64;) {
    damping_bits_.push_back(damping_bits_.back() +
                            centre_.estimate_damping(last_row_ + std::ssize(damping_bits_)));
  }
}

long AngularFraction::approx_depth(Precision bits) const {
  long rows = std::lower_bound(damping_bits_.begin(), damping_bits_.end() - 1, bits + 8) -
              damping_bits_.begin();
  for (double damping_bits = damping_bits_[rows]; damping_bits < bits + 8;) {
    damping_bits += centre_.estimate_damping(last_row_ + ++rows);
  }
  return std::max(last_row_ + 1 + rows, min_depth_ + 2);
}

double AngularFraction::approx_cost(Precision bits) const {
  return approx_fraction_cost(approx_depth(bits) + 10, bits);
}

Complex AngularFraction::enclose(const Complex& omega, const Complex& separation,
                                 Precision bits) const {
  const Precision precision = get_fraction_precision(bits);
  return dispatch_default_ball(precision, [&]<class Ball>(std::type_identity<Ball>) {
    const Precision working = get_working_precision<Ball>(precision);
    const auto recurrence = make_angular_recurrence_in<Ball>(sector_, omega.at(working),
                                                             separation.at(working), working);
    const long first_depth = approx_depth(bits);
    for (long depth = first_depth; depth <= 8 * first_depth; depth *= 2) {
      if (!is_quarter_disc_invariant(recurrence, depth)) continue;
      return enclose_determinant(recurrence, last_row_, depth, make_quarter_disc<DiscOf<Ball>>(),
                                 working);
    }
    return make_indeterminate();
  });
}

NearbyValues AngularFraction::enclose_nearby(const NearbyPoints& points, Precision bits) const {
  const Precision precision = get_fraction_precision(bits);
  std::optional<NearbyValues> values;
  if (precision <= max_nearby_precision) {
    const auto [omega, separation] = enclose_hull(points);
    const long depth = approx_depth(bits);
    if (is_quarter_disc_invariant(
            make_angular_recurrence_in<SingleLimbBall>(sector_, omega, separation, 64), depth)) {
      values =
          evaluate_in_lanes(points, precision, [&]<class Lanes>(const Lanes& w, const Lanes& a) {
            const Lanes c = w * Lanes(Complex(sector_.a.ball(Lanes::bits + 8)));
            return evaluate_determinant(make_angular_recurrence_for(sector_, c, a, precision),
                                        last_row_, depth, make_quarter_disc<Lanes>(), precision);
          });
    }
  }
  return values ? std::move(*values) : ModeCondition::enclose_nearby(points, bits);
}

}  // namespace kerrball
