// Tests that the Wronskian is a single function of omega and A on one sheet, for any route.
#include <boost/test/unit_test.hpp>

#include "kerrball/radial/ode/solutions.hpp"
#include "kerrball/radial/wronskian.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/radial/ode/cases.hpp"

namespace kerrball::testing::wronskian_tests {
using namespace ode;
namespace {

RouteTarget make_target(const Equation& outgoing) {
  return {choose_matching_path(outgoing), 60, 12};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(wronskian_function)

BOOST_AUTO_TEST_CASE(function_does_not_depend_on_the_route) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(2, 30, 1000); ++trial) {
    const RandomPoint p(generator);
    const auto f = make_wronskian_condition(p.sector, p.omega, p.separation);
    const RandomPoint ball = p.inflate(60), corner = p.corner(60, generator);
    const Complex fine = f->enclose(corner.omega, corner.separation, 200);
    const Complex wide = f->enclose(ball.omega, ball.separation, 64);
    BOOST_TEST((wide.is_finite() && wide.contains(fine)));
    BOOST_TEST(f->enclose(corner.omega, corner.separation, 30).overlaps(fine));
    BOOST_TEST(approx_log2(fine.radius()) < approx_log2(fine) - 80);
  }
}

// At small omega the outgoing solution dominates the sensitivity. The ingoing solution dominates
// where its first term -q0 / p0 is near 0 / 0.
BOOST_AUTO_TEST_CASE(each_input_radius_propagates_to_both_solutions) {
  const Sector sector{0, 1, Spin::parse("0.6")};
  const Complex near_pole = to_ball({1.0 / 6 + 1e-12, -2.0 / 9}), zero(0, 64);
  const Complex no_residue = make_ingoing_equation(sector, near_pole, zero, 256).q0.midpoint();
  for (const auto& [omega, separation] :
       {std::pair{to_ball({1e-6, -1e-6}), to_ball(6)}, {near_pole, no_residue}}) {
    const auto f = make_wronskian_condition(sector, omega, separation);
    const Real radius = power_of_two(-100).at(256);
    const Complex wide_omega = f->enclose(omega.inflated(radius), separation, 250);
    const Complex wide_separation = f->enclose(omega, separation.inflated(radius), 250);
    BOOST_TEST((wide_omega.is_finite() && wide_separation.is_finite()));
    BOOST_TEST(wide_omega.contains(f->enclose(omega + radius, separation, 250)));
    BOOST_TEST(wide_separation.contains(f->enclose(omega, separation + radius, 250)));
  }
}

BOOST_AUTO_TEST_CASE(wronskian_includes_all_four_radii) {
  const Equation e = make_zero_equation(0);
  const Disc two(Complex(2, 64), Real(1, 64));
  const SolutionState solution{to_ball(1), two, two};
  // At x = 1 it is y_in y_out (y_out'/y_out - y_in'/y_in - 2).
  BOOST_TEST(scaled_wronskian(e, solution, solution).contains(Complex(-36, 64)));
  BOOST_TEST(!scaled_wronskian(e, solution, {to_ball(2), two, two}).is_finite());
}

BOOST_AUTO_TEST_CASE(function_does_not_depend_on_the_matching_point) {
  const Sector sector{-2, 1, Spin::parse("0.6")};
  const Complex omega = to_ball({0.5, -0.2}), separation(4, 64);
  const Complex far_omega = to_ball({4.3, -0.1}), far_separation(456, 64);
  BOOST_TEST(
      choose_matching_path(make_outgoing_equation(sector, far_omega, far_separation, 64)).match !=
      choose_matching_path(make_outgoing_equation(sector, omega, separation, 64)).match);
  const Complex here =
      make_wronskian_condition(sector, omega, separation)->enclose(omega, separation, 80);
  const Complex there =
      make_wronskian_condition(sector, far_omega, far_separation)->enclose(omega, separation, 80);
  BOOST_TEST(here.overlaps(there));
  BOOST_TEST(approx_log2(here - there) < approx_log2(here) - 40);
}

// The principal sheet is the continuation of the upper half-plane, on both sides of both axes. A
// change of sheet at any of these points would make f discontinuous.
BOOST_AUTO_TEST_CASE(function_is_continuous_off_its_cuts) {
  using Point = std::complex<double>;
  const Complex separation = to_ball({3.7, 0.2});
  for (const char* spin : {"0.6", "1"}) {
    const Sector sector{-2, 2, Spin::parse(spin)};
    for (const auto& [where, across] : {std::pair{Point(0, 0.4), Point(1, 0)},
                                        {Point(1, 0.4), Point(1, 0)},
                                        {Point(0.5, 0), Point(0, 1)},
                                        {Point(-0.5, 0), Point(0, 1)},
                                        {Point(1.5, 0), Point(0, 1)}}) {
      const auto f = [&](Point omega) {
        return make_wronskian_condition(sector, to_ball(omega), separation)
            ->enclose(to_ball(omega), separation, 40);
      };
      const Complex value = f(where + 1e-9 * across);
      BOOST_TEST(approx_log2(value - f(where - 1e-9 * across)) < approx_log2(value) - 20,
                 "a = " << spin << ", omega = " << where);
    }
  }
}

BOOST_AUTO_TEST_CASE(rejects_the_cuts) {
  const Complex separation(4, 64), near_axis = to_ball({1e-4, -0.6});
  const auto f = make_wronskian_condition({-2, 2, Spin()}, near_axis, separation);
  BOOST_TEST(f->enclose(near_axis, separation, 60).is_finite());
  BOOST_TEST(!f->enclose(near_axis.inflated(power_of_two(-12)), separation, 60).is_finite());
  BOOST_TEST(!f->enclose(to_ball({0, -0.6}), separation, 60).is_finite());

  const Sector extremal{-2, 2, Spin::parse("1")};
  const Complex near_half_m = to_ball({0.9, -0.3});
  const auto g = make_wronskian_condition(extremal, near_half_m, separation);
  BOOST_TEST(g->enclose(near_half_m, separation, 60).is_finite());
  BOOST_TEST(!g->enclose(near_half_m.inflated(power_of_two(-3)), separation, 60).is_finite());

  CHECK_THROWS_WITH(g->enclose(to_ball({1, -0.3}), separation, 60), Unproved,
                    "cannot bound the horizon series");

  // Only the short steps for a wide ball exceed the step limit here, so enclose() must not throw.
  const Complex beside = to_ball({0.9965, -1});
  const auto h = make_wronskian_condition(extremal, beside, separation);
  BOOST_TEST(!h->enclose(beside.inflated(power_of_two(-20)), separation, 24).is_finite());

  const auto get_failure_cause = [&](std::complex<double> omega) -> std::string {
    try {
      make_wronskian_condition(extremal, to_ball(omega), separation);
    } catch (const Unproved& failure) {
      return failure.what();
    }
    return "";
  };
  BOOST_TEST(get_failure_cause({1, -0.3}).find("m/2") != std::string::npos);
  BOOST_TEST(get_failure_cause({0, -0.3}).find("imaginary axis") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(routes_off_the_principal_sheet_are_rejected) {
  const Sector sector{-2, 2, Spin::parse("0.5")};
  const Complex omega = to_ball({0.1, -1}), separation(4, 64);
  const Equation out = make_outgoing_equation(sector, omega, separation, 256);
  Route route = plan_infinity_route(out, -3, make_target(out));
  BOOST_TEST(solve_outgoing(out, -3, route).is_finite());
  Route below = route;
  below.steps.push_back({{0.56, -0.1}, 60});
  BOOST_TEST(!solve_outgoing(out, -3, below).is_finite());
  Route behind = route;
  behind.steps.clear();
  for (double y = route.start.imag() / 2; behind.steps.size() < 8; y /= 2)
    behind.steps.push_back({{route.start.real(), y}, 60});
  BOOST_TEST(solve_outgoing(out, -3, behind).is_finite());
  behind.steps.push_back({route.start.real(), 60});  // on the cut
  BOOST_TEST(!solve_outgoing(out, -3, behind).is_finite());
  // The same solution decays below the negative axis too, but on another sheet.
  route.start = std::conj(route.start);
  route.steps.clear();
  BOOST_TEST(evaluate_infinity_series(out, -3, to_ball(route.start), route.term_bits).is_finite());
  BOOST_TEST(!solve_outgoing(out, -3, route).is_finite());

  const Equation in = make_ingoing_equation(sector, omega, separation, 256);
  route = plan_horizon_route(in, make_target(out));
  const SolutionState direct = solve_ingoing(in, route);
  // A loop around the horizon has no effect. A loop that may enclose the inner horizon is rejected.
  const double match = direct.x.real().approx();
  for (int k = 1; k <= 20; ++k) route.steps.push_back({std::polar(match, 0.3 * k), 60});
  route.steps.push_back({match, 60});
  BOOST_TEST(are_consistent(direct, solve_ingoing(in, route)));
  for (int k = 1; k <= 8; ++k) route.steps.push_back({std::polar(match + 0.06 * k, 0.3 * k), 60});
  BOOST_TEST(solve_ingoing(in, route).is_finite());
  route.steps.push_back({{-0.9, 0.6}, 60});
  BOOST_TEST(!solve_ingoing(in, route).is_finite());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::wronskian_tests
