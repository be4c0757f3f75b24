#include "kerrball/radial/wide/pole_free.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <random>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/radial/wide/approx_path.hpp"
#include "kerrball/radial/wronskian.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::wide {
namespace {

using ComplexDouble = std::complex<double>;

struct DoubleSolution {
  ComplexDouble z, y, derivative;
};

/// The equation at the discs' centres, solved in doubles with no bounds.
struct DoubleEquation {
  explicit DoubleEquation(const ScaledEquation& e)
      : nu(e.power), p0(e.p0.centre), p1(e.p1.centre), p2(e.p2.centre), q0(e.q0.centre) {}

  DoubleSolution sum_horizon_series(ComplexDouble z) const {
    DoubleSolution sum{z, 1, 0};
    ComplexDouble previous = 0, term = 1;
    for (int count = 0; count < 300; ++count) {
      const double n = count;
      const ComplexDouble next =
          -((n * (n - 1) + p1 * n + q0) * term + p2 * (n - 1 + nu) * z * previous) * z /
          ((n + 1) * (n + p0));
      previous = term, term = next;
      sum.y += term, sum.derivative += (n + 1) * term / z;
    }
    return sum;
  }

  DoubleSolution sum_infinity_series(ComplexDouble z) const {
    ComplexDouble previous = 0, term = std::pow(z, -nu);
    DoubleSolution sum{z, term, -nu * term / z};
    for (int count = 0; count < 30; ++count) {
      const double j = count + nu;
      const ComplexDouble next =
          ((j * (j + 1) - p1 * j + q0) * term + (j - 1) * (j - p0) * previous / z) /
          (z * p2 * (count + 1.0));
      previous = term, term = next;
      sum.y += term, sum.derivative -= (j + 1) * term / z;
    }
    return sum;
  }

  DoubleSolution take_step(const DoubleSolution& from, ComplexDouble h) const {
    const ComplexDouble z = from.z, p = p0 + z * (p1 + z * p2), dp = p1 + 2.0 * z * p2,
                        q = q0 + nu * p2 * z;
    ComplexDouble low = 0, middle = from.y, high = from.derivative * h;
    DoubleSolution sum{z + h, middle + high, high / h};
    for (int count = 0; count < 30; ++count) {
      const double n = count;
      const ComplexDouble next =
          -((n + 1) * (n * (2.0 * z + 1.0) + p) * high +
            h * ((n * (n - 1) + dp * n + q) * middle + h * p2 * (n - 1 + nu) * low)) *
          h / ((n + 1) * (n + 2) * z * (z + 1.0));
      low = middle, middle = high, high = next;
      sum.y += next, sum.derivative += (n + 2) * next / h;
    }
    return sum;
  }

  DoubleSolution outgoing(const Path& path) const {
    const ComplexDouble start = path.corners[0];
    DoubleSolution y =
        sum_infinity_series(start * (1 + (100 + std::abs(q0)) / std::abs(p2 * start)));
    for (const ComplexDouble corner : path.corners) {
      while (std::abs(corner - y.z) > 1e-9) {
        const double max_length = 0.2 * std::min(std::abs(y.z), std::abs(y.z + 1.0));
        const double length = std::min({max_length, 3 / std::abs(p2), std::abs(corner - y.z)});
        y = take_step(y, (corner - y.z) * (length / std::abs(corner - y.z)));
      }
    }
    return y;
  }

  double nu;
  ComplexDouble p0, p1, p2, q0;
};

ComplexDouble approx_wronskian(int s, int m, const ParameterBox& point, const PoleRange& poles) {
  const auto out = ScaledEquation::make_outgoing(s, m, point),
             in = ScaledEquation::make_ingoing(s, m, point);
  const DoubleEquation e(out);
  const auto [z, y, dy] = e.outgoing(approx_path(out, in, poles));
  const DoubleSolution u = DoubleEquation(in).sum_horizon_series(z);
  ComplexDouble f = z * (z + 1.0) * (u.y * dy - y * u.derivative) +
                    (e.p0 - 1.0 + z * (e.p1 - 2.0 + z * e.p2)) * u.y * y;
  for (long n = poles.first; n <= poles.last; ++n) f *= in.p0.centre + static_cast<double>(n);
  return f * std::pow(out.d.centre, 1 - out.power);
}

std::vector<ParameterBox> make_omega_ring(double a, ComplexDouble centre, double radius) {
  std::vector<ParameterBox> boxes;
  boxes.reserve(63);
  for (int k = 0; k < 63; ++k)
    boxes.push_back({a, DoubleDisc(centre + std::polar(radius, 0.1 * k), 0.051 * radius), 4});
  return boxes;
}

bool has_bound(const ScaledEquation& e, const Path& path) {
  return std::isfinite(bound_outgoing_moduli(e, path).value);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(pole_free)

BOOST_AUTO_TEST_CASE(matches_the_pointwise_wronskian_at_real_spins) {
  for (const int s : {-2, 0, 1}) {
    for (const int side : {1, -1}) {
      const ComplexDouble omega(0.25, -0.75);
      const auto h = PoleFreeWronskian::bound_on(s, side, side,
                                                 make_omega_ring(0.5, {side * 0.25, -0.75}, 0.4));
      BOOST_TEST_REQUIRE(h.has_value());
      BOOST_TEST(h->poles().first <= h->poles().last);
      const Spin a(Rational(1, 2));
      const Complex w = Complex::from_double({side * 0.25, -0.75}, 128), four(4, 128);
      const Complex value = make_wronskian_condition({s, side, a}, w, four)->enclose(w, four, 100) *
                            h->compute_pole_factor(a, w);
      const ComplexDouble in_doubles = approx_wronskian(s, 1, {0.5, omega, 4}, h->poles());
      BOOST_TEST(std::abs((side > 0 ? in_doubles : std::conj(in_doubles)) / value.approx() - 1.0) <
                 1e-6);
      BOOST_TEST(is_certainly_less(abs(value), h->bound()));
    }
  }
}

BOOST_AUTO_TEST_CASE(bound_is_valid_and_moderately_tight_at_complex_spins) {
  auto generator = testing::make_seeded_generator();
  std::uniform_real_distribution<double> uniform(-1, 1);
  const auto draw_near = [&](ComplexDouble centre, double radius) {
    return centre + radius * ComplexDouble(uniform(generator), uniform(generator));
  };
  for (int trial = 0; trial < testing::select_by_effort(40, 200, 5000); ++trial) {
    const int s = trial % 5 - 2, m = trial % 7 - 3;
    const double gap = std::pow(10.0, -1 - uniform(generator));
    const ParameterBox box{{1.0 - gap * draw_near(1, 0.4), gap / 1000},
                           {draw_near({0.5, -0.4}, 0.35), 1e-3},
                           {draw_near(4, 6), 0.01}};
    const auto h = PoleFreeWronskian::bound_on(s, m, 1, {&box, 1});
    BOOST_TEST_REQUIRE(h.has_value());
    const ParameterBox point{draw_near(box.a.centre, gap / 1500), draw_near(box.omega.centre, 7e-4),
                             draw_near(box.separation.centre, 0.007)};
    const double excess = h->bound().approx() / std::abs(approx_wronskian(s, m, point, h->poles()));
    BOOST_TEST_REQUIRE(excess >= 1);
    BOOST_TEST_REQUIRE(excess < 1e12);
  }
}

// One coefficient at a time is large, so that each term of the bound is nearly attained.
BOOST_AUTO_TEST_CASE(moduli_bounds_are_valid_on_short_paths) {
  auto generator = testing::make_seeded_generator();
  std::uniform_real_distribution<double> uniform(-1, 1);
  int bounded = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    const auto draw_coefficient = [&](int which, double size) {
      return std::polar(trial % 4 == which ? size : 0.2, 3.2 * uniform(generator));
    };
    const ComplexDouble p2(0, 2);
    const ScaledEquation e{
        trial % 3 - 1,          1, draw_coefficient(0, 20), p2 + draw_coefficient(1, 5), p2,
        draw_coefficient(2, 10)};
    Path path{{ComplexDouble(0, 6)}};
    if (trial % 5 > 1)
      path.corners.emplace_back(3 * uniform(generator), 4 + 2 * uniform(generator));
    if (trial % 5 == 4) path.far_segments = 1;
    const Moduli bound = bound_outgoing_moduli(e, path);
    if (!std::isfinite(bound.value)) continue;
    ++bounded;
    const DoubleSolution y = DoubleEquation(e).outgoing(path);
    BOOST_TEST_REQUIRE(std::abs(y.y) <= bound.value);
    BOOST_TEST_REQUIRE(std::abs(y.derivative) <= bound.derivative);
  }
  BOOST_TEST(bounded > 1200);
}

BOOST_AUTO_TEST_CASE(ray_bound_includes_each_term_of_the_proof) {
  const ComplexDouble p2(0, 2);
  const ScaledEquation e{-3, 1, 5, p2 + 1.0, p2, 5};
  const double kappa = 2 - (1 + 0.5) / 9 - 0.6, beta = 6 + (10 + 1.5) * 10 / 9;
  const double y = 1000 * std::exp(beta / (kappa * 10));
  const Moduli bound = bound_outgoing_moduli(e, {{ComplexDouble(0, 10)}});
  const auto close = boost::test_tools::tolerance(1e-6);
  BOOST_TEST(bound.value == y, close);
  BOOST_TEST(bound.derivative == y * (beta / (kappa * 100) + 0.3), close);
  BOOST_TEST(!has_bound(e, {{ComplexDouble(0, 0.5)}}));
}

BOOST_AUTO_TEST_CASE(step_bound_covers_its_full_length_and_all_coefficients) {
  const auto make_equation = [](const DoubleDisc& p2) {
    return ScaledEquation{1, 1, 0.3, 1, p2, 1};
  };
  const Path sideways{{{0, 10}, {40, 10}}};
  BOOST_TEST(bound_outgoing_moduli(make_equation({ComplexDouble(0, 2), 0.5}), sideways).value >=
             bound_outgoing_moduli(make_equation(ComplexDouble(-0.49, 2)), sideways).value);
  const auto make_path_at_height = [](double height) {
    return Path{{{0, 10}, {1, height}, {-0.3, height}}};
  };
  BOOST_TEST(has_bound(make_equation(ComplexDouble(0, 2)), make_path_at_height(0.3)));
  BOOST_TEST(!has_bound(make_equation(ComplexDouble(0, 2)), make_path_at_height(1e-9)));
}

BOOST_AUTO_TEST_CASE(bound_includes_every_box) {
  const ParameterBox small{0.5, ComplexDouble(0.5, -0.1), 4},
      large{0.5, ComplexDouble(0.5, -0.1), -2000};
  const double value = std::abs(approx_wronskian(-2, 2, large, {}));
  for (int index = 0; index < 5; ++index) {
    std::vector boxes(5, small);
    boxes[index] = large;
    BOOST_TEST(PoleFreeWronskian::bound_on(-2, 2, 1, boxes).value().bound().approx() >= value);
  }
}

BOOST_AUTO_TEST_CASE(bound_has_each_factor_of_the_formula) {
  const ParameterBox box{DoubleDisc(0.9, 0.01), ComplexDouble(0.5, -0.1), 4};
  for (const int s : {-2, 2}) {
    const auto out = ScaledEquation::make_outgoing(s, 2, box),
               in = ScaledEquation::make_ingoing(s, 2, box);
    const Path path = approx_path(out, in, {0, 3});
    const ComplexDouble z = path.corners.back();
    const ComplexDouble in_doubles =
        out.p0.centre - 1.0 + z * (out.p1.centre - 2.0 + z * out.p2.centre);
    const Real bracket = bound_bilinear_form(
        bound_series(in.make_horizon_series(), std::abs(z), {0, 3}),
        bound_outgoing_moduli(out, path), std::abs(in_doubles), std::abs(z * (z + 1.0)));
    for (const double a : {0.89, 0.91}) {
      BOOST_TEST(bound_wronskian(out, in, {0, 3}, path).approx() >=
                 bracket.approx() * std::pow(4 - 4 * a * a, -s));
    }
  }
}

BOOST_AUTO_TEST_CASE(rejects_paths_that_leave_the_sheet) {
  const ScaledEquation e = ScaledEquation::make_outgoing(0, 0, {0.0, ComplexDouble(0.1, -1), 2});
  const ComplexDouble start(-30, 10);
  BOOST_TEST(has_bound(e, {{start, {0, 2}, {1, 1}, {1, -1}}}));
  BOOST_TEST(!has_bound(e, {{start, {-4, 2}, {-4, -2}}}));
  BOOST_TEST(!has_bound(e, {{std::conj(start)}}));
  BOOST_TEST(!has_bound(e, {{{30, 10}}}));
  BOOST_TEST(!has_bound(e, {{start, {0, 2}}, 2}));
}

BOOST_AUTO_TEST_CASE(finds_poles_inside_the_boundary) {
  // At a = 0 and s = -2 the factors are n + 3 - 4 i omega.
  const auto h = PoleFreeWronskian::bound_on(-2, 2, 1, make_omega_ring(0, {0, -2}, 0.35));
  BOOST_TEST_REQUIRE(h.has_value());
  BOOST_TEST(h->poles().first == 4);
  BOOST_TEST(h->poles().last == 6);
  BOOST_TEST(!h->is_pole_free({0.0, DoubleDisc({0.005, -2}, 0.01), 4}));
  BOOST_TEST(h->is_pole_free({0.0, DoubleDisc({0.02, -2}, 0.01), 4}));
}

BOOST_AUTO_TEST_CASE(rejects_branch_points_inside_the_boundary) {
  BOOST_TEST(!PoleFreeWronskian::bound_on(-2, 2, 1, make_omega_ring(0.5, {0.1, -0.1}, 0.3)));
  std::vector<ParameterBox> round_one;
  round_one.reserve(63);
  for (int k = 0; k < 63; ++k)
    round_one.push_back(
        {DoubleDisc(1.0 + std::polar(0.1, 0.1 * k), 0.0051), ComplexDouble(0.9, -0.1), 4});
  BOOST_TEST(!PoleFreeWronskian::bound_on(-2, 2, 1, round_one));
  BOOST_TEST(!PoleFreeWronskian::bound_on(-2, 2, 1, {}));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::wide
