// Paths of transfer matrices in SIMD lanes, against single steps at a higher precision.
#include "kerrball/radial/ode/transfer.hpp"

#include <numeric>

#include <boost/test/unit_test.hpp>

#include "kerrball/radial/ode/approx_route.hpp"
#include "tests/radial/ode/cases.hpp"

namespace kerrball::testing::wronskian_tests {
using namespace ode;
namespace {

bool is_anywhere(const Complex& /*x*/) { return true; }

SolutionState make_path_start(std::complex<double> x, const Complex& log_derivative) {
  return {to_ball(x), Disc(1, 512), Disc(log_derivative.at(512))};
}

SolutionState take_reference_steps(const Equation& e, SolutionState state, const Path& path) {
  for (const PathStep& step : path) state = take_step(e, state, step.get_vertex(), 260);
  return state;
}

Path plan_random_path(std::mt19937_64& generator, const Equation& e, std::complex<double> from,
                      Precision bits) {
  return approx_path(e, from, {from * std::polar(draw_uniform(generator, 0.2, 4), 0.3)}, bits);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(transfer_matrices)

BOOST_AUTO_TEST_CASE(path_is_valid_and_tight_for_each_limb_count) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(8, 80, 2000); ++trial) {
    const auto [bits, limb_count] =
        std::array<std::pair<int, int>, 4>{{{8, 2}, {74, 2}, {120, 3}, {165, 4}}}[trial % 4];
    const Equation e = RandomPoint(generator).outgoing();
    const auto from = std::polar(draw_uniform(generator, 1, 8), draw_uniform(generator, -1, 1));
    const SolutionState start = make_path_start(from, draw_point(generator, 0.1, 2));
    const Path path = plan_random_path(generator, e, from, bits);
    BOOST_TEST(prepare_lane_steps(e, start.x, path).front().limb_count == limb_count);
    const SolutionState end = propagate_along_path(e, start, path, is_anywhere);
    BOOST_TEST(are_consistent(end, take_reference_steps(e, start, path)));
    if (bits > 8) BOOST_TEST(approx_log2(end.value.radius / abs(end.value.centre)) < 20 - bits);
  }
}

BOOST_AUTO_TEST_CASE(path_contains_every_equation_and_start_in_its_balls) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(5, 60, 2000); ++trial) {
    const RandomPoint p(generator);
    const auto from = std::polar(draw_uniform(generator, 1, 8), draw_uniform(generator, -1, 1));
    const Complex log_derivative = draw_point(generator, 0.1, 2);
    const SolutionState start = make_path_start(from, log_derivative);
    const Path path = plan_random_path(generator, p.outgoing(), from, 70);
    BOOST_TEST(
        are_consistent(propagate_along_path(p.inflate(45).outgoing(), start, path, is_anywhere),
                       take_reference_steps(p.corner(45, generator).outgoing(), start, path)));

    SolutionState wide = start;
    wide.log_derivative.radius = power_of_two(trial % 2 == 0 ? -4 : -30);
    const Complex edge =
        log_derivative +
        to_ball(std::polar(0.9999, draw_uniform(generator, -3, 3))) * wide.log_derivative.radius;
    const Path first_step(path.begin(), path.begin() + 1);
    BOOST_TEST(are_consistent(
        propagate_along_path(p.outgoing(), wide, first_step, is_anywhere),
        take_reference_steps(p.outgoing(), make_path_start(from, edge.midpoint()), first_step)));
  }
}

// y = exp(c x) solves x (x + 1) y'' - c x (x + 1) y' = 0, and attains Gronwall's bound.
BOOST_AUTO_TEST_CASE(truncation_error_is_enclosed) {
  Equation e = make_zero_equation(1);
  e.p1 = e.p2 = Complex(-3, 256);
  for (const Precision bits : {-10, -5, 0, 5, 20}) {
    const SolutionState end =
        propagate_along_path(e, make_path_start(100, Complex(3, 64)), {{101, bits}}, is_anywhere);
    BOOST_TEST(disc_contains(end.value, exp(Complex(3, 256))));
    BOOST_TEST(disc_contains(end.log_derivative, Complex(3, 256)));
  }
}

BOOST_AUTO_TEST_CASE(states_are_returned_at_exact_vertices_across_ball_types) {
  auto generator = make_seeded_generator();
  const Equation e = RandomPoint(generator).outgoing();
  const SolutionState start = make_path_start(3, to_ball({0.3, 0.7}));
  Path path;
  for (const Precision bits : {70, 70, 70, 70, 70, 120, 200, 70, 160, 70}) {
    const Complex x = Complex(31 + std::ssize(path), 300) / 10;
    path.push_back({x.approx(), bits, x});
  }
  path.push_back(path.back());
  path.back().exact = *path.back().exact + power_of_two(-40);
  std::vector<std::size_t> indices(path.size() - 1);
  std::iota(indices.begin(), indices.end(), 1);
  const auto states = propagate_to_vertices(e, start, path, is_anywhere, indices);
  BOOST_REQUIRE(states.size() == indices.size());
  SolutionState expected = take_reference_steps(e, start, {path[0]});
  for (const std::size_t i : indices) {
    expected = take_reference_steps(e, expected, {path[i]});
    BOOST_TEST(
        (states[i - 1].x.contains(*path[i].exact) && are_consistent(states[i - 1], expected)));
    BOOST_TEST(approx_log2(states[i - 1].log_derivative.radius) < -60);
  }
}

BOOST_AUTO_TEST_CASE(path_is_rejected_from_the_first_invalid_vertex) {
  auto generator = make_seeded_generator();
  const Equation e = RandomPoint(generator).outgoing();
  const SolutionState start = make_path_start(3, to_ball({0.3, 0.7}));
  const std::array<std::size_t, 3> indices{0, 1, 2};
  const auto is_above_axis = [](const Complex& x) { return is_certainly_positive(x.imag()); };
  for (const std::complex<double> second : {std::complex{3.0, -0.1}, {-1, 0.1}, {NAN, 1}}) {
    const Path path{{{3, 0.2}, 70}, {second, 70}, {{3, 0.3}, 70}};
    const auto states = propagate_to_vertices(e, start, path, is_above_axis, indices);
    BOOST_TEST((states[0].is_finite() && !states[1].is_finite() && !states[2].is_finite()));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::wronskian_tests
