#include "kerrball/scattering/dense_output.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "kerrball/ball/lane_ball.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::scattering {
namespace {

constexpr long max_dense_degree = 200;

/// Teukolsky's equation in t, at x + h t:
///   delta^2 R'' + (s + 1) delta delta' R' + (kappa^2 - i s delta' kappa + delta mu) R = 0,
/// where delta = Delta / Delta(x), kappa = h K / Delta(x), mu = 2 i s kappa' - lambda h^2 /
/// Delta(x). The arrays are coefficients in t.
struct LocalEquation {
  LocalEquation(const Sector& sector, const Parameters& parameters, const Real& x, const Real& h) {
    const Complex& omega = parameters.omega;
    const Real a = sector.a.ball(x.precision()), d = horizon_gap(sector.a, x.precision());
    const Real r = x + 1 + ldexp(d, -1), scale = h / (x * (x + d)), quadratic = h * scale;
    const Complex c = a * omega, lambda = parameters.separation + c * (c - 2 * sector.m);
    delta = {Complex(1, x.precision()), (2 * x + d) * scale, quadratic};
    kappa = {((sqr(r) + sqr(a)) * omega - a * sector.m) * scale, 2 * r * quadratic * omega,
             h * quadratic * omega};
    mu = {2 * sector.s * times_i(kappa[1]) - lambda * quadratic, 4 * sector.s * times_i(kappa[2])};
    if (is_certainly_positive(h) && is_certainly_less(h, x))
      delta_lower = bound_abs_below((x - h) * (x + d - h) / (x * (x + d)));
  }

  std::array<Complex, 3> delta, kappa;
  std::array<Complex, 2> mu;
  Magnitude delta_lower;  ///< bounds delta on -1 <= t <= 1; 0 if there is no bound
};

Magnitude get_lane_magnitude(const LaneBound& bound, int lane) {
  return bound.lanes[lane] < HUGE_VAL ? Magnitude::from_double(bound.lanes[lane])
                                      : Magnitude::infinity();
}

/// The lanes are P and P' of the first solution, then of the second, where P(0) = 1.
template <int N>
class DensePolynomials {
 public:
  DensePolynomials(int s, const LocalEquation& equation, const ExpansionCentre& centre,
                   const Real& h, Precision bits)
      : x_(centre.x), inverse_h_(1 / h) {
    set_operator(s, equation);
    Lanes initial_derivative;
    for (int lane = 0; lane < lane_count; ++lane) {
      const AxisValue& solution = centre.solutions[lane / 2];
      initial_derivative.set_lane(lane, h * solution.log_derivative);
      scales_[lane] = FastBall<N>(lane % 2 == 0 ? solution.value : solution.value * inverse_h_);
    }
    const LaneBound residual = sum_recurrence(get_centre(initial_derivative), bits);

    // Gronwall's lemma, with k^2 >= b k + c.
    const Magnitude inverse = Magnitude(1) / equation.delta_lower;
    const Magnitude b = Magnitude(std::abs(s + 1)) * inverse *
                        (bound_abs(equation.delta[1]) + ldexp(bound_abs(equation.delta[2]), 1));
    LaneBound potential;
    for (const Lanes& coefficient : operator_[0]) potential += bound_abs(coefficient);
    const Magnitude c = get_lane_magnitude(potential, 0) * inverse * inverse;
    const Magnitude k = std::max(Magnitude(1), ldexp(b + sqrt(b * b + ldexp(c, 2)), -1));
    for (int lane = 0; lane < lane_count; ++lane) {
      errors_[lane] = exp(k) * (get_lane_magnitude(bound_radius(initial_derivative), lane) +
                                get_lane_magnitude(residual, lane) * inverse * inverse);
      if (equation.delta_lower.is_zero()) errors_[lane] = Magnitude::infinity();
    }
  }

  void append_values(std::vector<Complex>& balls, const Real& point) const {
    const Lanes t{Complex((point - x_) * inverse_h_)};
    const Lanes t2 = t * t, t3 = t2 * t;
    Lanes sum;
    for (std::size_t n = coefficients_.size(); n > 0; n -= 3) {
      sum = dot<Lanes>({{sum, t3},
                        {coefficients_[n - 1], t2},
                        {coefficients_[n - 2], t},
                        {coefficients_[n - 3], 1}},
                       Lanes::bits);
    }
    const bool is_inside = bound_abs(t).lanes[0] <= 1;
    for (int lane = 0; lane < lane_count; ++lane)
      balls.push_back(is_inside ? (sum.get_lane(lane, errors_[lane]) * scales_[lane]).ball()
                                : make_indeterminate());
  }

 private:
  using Lanes = LaneBall<N>;
  using Quartic = std::array<Lanes, 5>;

  static void add_product(Quartic& sum, std::span<const Lanes> p, std::span<const Lanes> q) {
    for (std::size_t i = 0; i < p.size(); ++i) {
      for (std::size_t j = 0; j < q.size(); ++j)
        sum[i + j] = dot<Lanes>({{sum[i + j], 1}, {p[i], q[j]}}, Lanes::bits);
    }
  }

  void set_operator(int s, const LocalEquation& e) {
    const std::array delta{Lanes(e.delta[0]), Lanes(e.delta[1]), Lanes(e.delta[2])};
    const std::array kappa{Lanes(e.kappa[0]), Lanes(e.kappa[1]), Lanes(e.kappa[2])};
    const Lanes spin_factor(-s * Complex::i(64));
    add_product(operator_[2], delta, delta);
    add_product(operator_[1], delta, std::array{(s + 1) * delta[1], (2 * s + 2) * delta[2]});
    add_product(operator_[0], kappa, kappa);
    add_product(operator_[0], kappa,
                std::array{spin_factor * delta[1], 2 * (spin_factor * delta[2])});
    add_product(operator_[0], delta, std::array{Lanes(e.mu[0]), Lanes(e.mu[1])});
  }

  /// 1 / ((n + 1) (n + 2)).
  static const Lanes& get_reciprocal(long n) {
    static const std::vector<Lanes> reciprocals = [] {
      std::vector<Lanes> table;
      for (long j = 0; j <= max_dense_degree; ++j)
        table.emplace_back(1 / Complex((j + 1) * (j + 2), 256));
      return table;
    }();
    return reciprocals.at(n);
  }

  /// Chooses exact coefficients for P, and returns a bound of |L P| on -1 <= t <= 1.
  LaneBound sum_recurrence(const Lanes& initial_derivative, Precision bits) {
    // series[order][n + 4] is the coefficient of t^n in that derivative of P. It is 0 until it is
    // set.
    std::array<std::vector<Lanes>, 3> series;
    for (std::vector<Lanes>& terms : series) {
      terms.reserve(bits);
      terms.resize(7);
    }
    auto& [p, p1, p2] = series;
    p[4] = Lanes(1, Lanes::bits);
    p[5] = p1[4] = initial_derivative;
    // The coefficient of t^n in L P, without that of P'', whose factor is 1.
    const auto compute_partial_residual = [&](long n) {
      for (std::vector<Lanes>& terms : series) terms.resize(n + 7);
      const auto convolve = [&](int order, int first) {
        const Lanes *f = &operator_[order][first], *y = &series[order][n + 4 - first];
        return dot<Lanes>({{f[0], y[0]}, {f[1], y[-1]}, {f[2], y[-2]}, {f[3], y[-3]}}, Lanes::bits);
      };
      return dot<Lanes>({{convolve(2, 1), 1},
                         {convolve(1, 0), 1},
                         {convolve(0, 1), 1},
                         {operator_[0][0], series[0][n + 4]}},
                        Lanes::bits);
    };
    LaneBound residual;
    long n = 0;
    for (int small_count = 0; small_count < 2 && n < max_dense_degree; ++n) {
      const Lanes next = -compute_partial_residual(n) * get_reciprocal(n);
      residual += bound_radius(next) * LaneBound((n + 1) * (n + 2));
      p[n + 6] = get_centre(next);
      p1[n + 5] = (n + 2) * p[n + 6];
      p2[n + 4] = (n + 1) * p1[n + 5];
      small_count = bound_abs(p2[n + 4]).exponent() < 4 - bits ? small_count + 1 : 0;
    }
    // P has the degree n + 1, so L P has six more terms.
    for (long j = n; j < n + 6; ++j) residual += bound_abs(compute_partial_residual(j));

    Lanes is_value;
    for (const int lane : {0, 2}) is_value.set_lane(lane, std::complex<double>(1));
    const Lanes is_derivative = Lanes(1, Lanes::bits) - is_value;
    coefficients_.resize((n + 4) / 3 * 3);
    for (long j = 0; j < n + 2; ++j)
      coefficients_[j] =
          dot<Lanes>({{p[j + 4], is_value}, {p1[j + 4], is_derivative}}, Lanes::bits);
    return residual;
  }

  Real x_, inverse_h_;
  std::array<Quartic, 3> operator_;  ///< the factors of R, R' and R''
  std::vector<Lanes> coefficients_;  ///< their count is a multiple of 3
  std::array<Magnitude, lane_count> errors_;
  std::array<FastBall<N>, lane_count> scales_;
};

template <int N>
void append_in_lanes(std::vector<Complex>& balls, const Sector& sector,
                     const Parameters& parameters, const ExpansionCentre& centre,
                     std::span<const Real> points, Precision bits) {
  const Real h = Real::from_double(centre.half_width, centre.x.precision());
  const DensePolynomials<N> polynomials(sector.s, LocalEquation(sector, parameters, centre.x, h),
                                        centre, h, bits);
  for (const Real& point : points) {
    check_interrupt();
    polynomials.append_values(balls, point);
  }
}

}  // namespace

void append_dense_output(std::vector<Complex>& balls, const Sector& sector,
                         const Parameters& parameters, const ExpansionCentre& centre,
                         std::span<const Real> points, Precision bits) {
  const FloatEnvironmentGuard float_environment;
  constexpr Precision guard_bits = get_lane_bits(4) - max_dense_output_bits;
  const auto append = bits + guard_bits <= get_lane_bits(2)   ? append_in_lanes<2>
                      : bits + guard_bits <= get_lane_bits(3) ? append_in_lanes<3>
                                                              : append_in_lanes<4>;
  append(balls, sector, parameters, centre, points, bits);
}

}  // namespace kerrball::scattering
