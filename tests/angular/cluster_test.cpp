#include "kerrball/angular/cluster.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/angular/eigenvalue.hpp"
#include "kerrball/ball/bounds.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/random_balls.hpp"

namespace kerrball::testing::cluster_tests {
namespace {

using Point = std::complex<double>;

/// The eigenvalues of s = -2, m = 2 and l = 2, 3 coincide here, to five decimals.
constexpr Point branch_point(0.03037, -2.95210);

Complex to_ball(Point z) { return Complex::from_double(z, 128); }

/// Proved eigenvalues, from the lowest up to about `last_l`.
std::vector<Complex> enclose_eigenvalues(int s, int m, Point c, int last_l) {
  const SpheroidalBlock wide(s, m, lowest_l(s, m), last_l + 12);
  std::vector<Complex> eigenvalues;
  for (const SpheroidalBlock::Guess& guess : wide.approx_eigenvalues(c)) {
    if (guess.l > last_l) continue;
    const auto found = isolate_eigenvalue({s, guess.l, m}, to_ball(c), to_ball(guess.value));
    BOOST_REQUIRE(found);
    eigenvalues.push_back(found->value);
  }
  return eigenvalues;
}

/// Checks that no eigenvalue is excluded and that each isolated box contains exactly one.
void check_discs(int s, int m, int first_l, int last_l, const Complex& centre, double radius,
                 Point c) {
  const EigenvalueDiscs discs =
      SpheroidalBlock(s, m, first_l, last_l).enclose(centre, Real::from_double(radius, 64));
  const std::vector<Complex> eigenvalues = enclose_eigenvalues(s, m, c, last_l + 3);
  for (const Complex& eigenvalue : eigenvalues) BOOST_TEST(!discs.excludes(eigenvalue));
  for (std::size_t i = 0; i < discs.boxes.size(); ++i) {
    EigenvalueDiscs others = discs;
    others.boxes.erase(others.boxes.begin() + static_cast<long>(i));
    if (!others.excludes(discs.boxes[i])) continue;
    BOOST_TEST(std::ranges::count_if(eigenvalues, [&](const Complex& eigenvalue) {
                 return discs.boxes[i].overlaps(eigenvalue);
               }) == 1);
  }
}

Complex track_by_determinants(int s, int l, int m, Point c) {
  const Complex exact = to_ball(c);
  return SpheroidalEigenvalue({s, l, m},
                              {exact.real().exact_midpoint(), exact.imag().exact_midpoint()})
      .enclose(60);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(eigenvalue_discs)

BOOST_AUTO_TEST_CASE(discs_contain_the_eigenvalues_at_random_boundary_points) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(10, 40, 400); ++trial) {
    const int s = static_cast<int>(draw_integer(generator, -2, 2));
    const int m = static_cast<int>(draw_integer(generator, -3, 3));
    const int first = lowest_l(s, m) + 3 * (trial % 2);
    const Point c = leaver_tests::draw_point(generator, trial % 3 == 0 ? 3 : 0.7).approx();
    const double radius = trial % 4 < 2 ? 0 : 0.2;
    check_discs(s, m, first, first + 3 + trial % 7, to_ball(c), radius,
                c + std::polar(0.999 * radius, 1.0 * trial));
  }
}

BOOST_AUTO_TEST_CASE(each_term_of_the_radius_is_needed) {
  check_discs(0, 0, 0, 9, to_ball(0), 0.5, 0.5);        // the second-order term
  check_discs(-2, 2, 2, 11, to_ball(0), 0.01, 0.01);    // the derivative of 2 c s x
  check_discs(0, 0, 0, 11, to_ball(1), 0.01, 1.01);     // the derivative of c^2 x^2
  check_discs(0, 0, 4, 7, to_ball(1), 0, 1);            // omitted rows, shifted down
  check_discs(0, 0, 4, 7, to_ball({0, 1}), 0, {0, 1});  // shifted up
  check_discs(0, 0, 4, 7, to_ball(0), 0.3, 0.3);        // shifted by the radius
  // For m = 0 the width of the ball reaches the diagonal only in second order.
  check_discs(-2, 0, 2, 11, Real(0, 128).inflated(power_of_two(-3)), 0, 0.125);
  // Next to a branch point, where the basis is nearly singular.
  const Point near = branch_point + 0.001;
  for (const Point corner : {Point(1, 1), Point(-1, 1), Point(1, -1), Point(-1, -1)})
    check_discs(-2, 2, 2, 22, to_ball(near).inflated(power_of_two(-8)), 0, near + corner / 257.0);
}

// A norm bound is never attained, so eigenvalues cannot detect that it is too small. The boundary
// rows of this block's orthonormal eigenbasis have absolute row sums up to 1.171166 (LAPACK).
BOOST_AUTO_TEST_CASE(half_planes_include_row_norm_and_basis_norm) {
  const EigenvalueDiscs discs = SpheroidalBlock(0, 0, 4, 9).enclose(to_ball(4), Real());
  const double row_sum = std::sqrt(5.0) * 16, stretch = 1.171166;
  BOOST_TEST(std::abs(discs.upper_half_plane.approx() - (110 - stretch * row_sum)) < 1e-4);
  BOOST_TEST(std::abs(discs.lower_half_plane.value().approx() - (12 + stretch * row_sum)) < 1e-4);
  const Real above =
      SpheroidalBlock(-2, 2, 2, 5).enclose(to_ball(0), power_of_two(-1)).upper_half_plane;
  BOOST_TEST(std::abs(above.approx() - (40 - std::sqrt(5.0) * 0.5 * 4.5)) < 1e-4);
}

BOOST_AUTO_TEST_CASE(block_matches_the_infinite_matrix) {
  constexpr double c = 0.01;
  const std::vector<Complex> eigenvalues = enclose_eigenvalues(0, 1, c, 7);
  for (const SpheroidalBlock::Guess& guess : SpheroidalBlock(0, 1, 3, 6).approx_eigenvalues(c))
    BOOST_TEST(std::abs(guess.value - eigenvalues.at(guess.l - 1).approx()) < c * c * c * c);
}

BOOST_AUTO_TEST_CASE(basis_inverse_includes_the_residual) {
  const auto contains = [](const DoubleDisc& disc, double x) {
    return std::abs(disc.centre - x) <= disc.radius && disc.radius < 1;
  };
  // The residual is 7/16, and the inverse differs from the transpose by 7/12.
  BOOST_TEST(contains(invert_by_transpose({{0.75}}).value()[0][0], 4.0 / 3));
  const DiscRows shear = invert_by_transpose({{1.0, 0.125}, {0.0, 1.0}}).value();
  BOOST_TEST((contains(shear[0][1], -0.125) && contains(shear[1][0], 0)));
  BOOST_TEST(!invert_by_transpose({{0.7}}));
  BOOST_TEST(!invert_by_transpose({{1.0, 0.0}, {0.0, DoubleDisc::indeterminate()}}));
}

// At c = 25 the eigenvalues of s = m = 0 form pairs that coincide in double precision.
BOOST_AUTO_TEST_CASE(discs_are_tight_for_degenerate_pairs) {
  const EigenvalueDiscs discs = SpheroidalBlock(0, 0, 0, 70).enclose(to_ball(25), Real());
  const Complex expected = track_by_determinants(0, 0, 0, 25);
  BOOST_TEST(std::ranges::count_if(discs.boxes, [&](const Complex& box) {
               return box.overlaps(expected) && box.radius().approx() < 1e-6;
             }) == 2);
}

BOOST_AUTO_TEST_CASE(discs_are_tight) {
  const EigenvalueDiscs discs = SpheroidalBlock::create_around(-2, 2, 2, 2, 1)
                                    .enclose(to_ball({0.5, -0.5}), power_of_two(-7));
  const Complex expected = track_by_determinants(-2, 2, 2, {0.5, -0.5});
  BOOST_TEST(std::ranges::any_of(discs.boxes, [&](const Complex& box) {
    return box.contains(expected) && box.radius().approx() < 0.1;
  }));
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(eigenvalue_clusters)

BOOST_AUTO_TEST_CASE(line_tracking_agrees_with_determinant_tracking) {
  for (const Point c : {Point(0.3, -4), Point(-0.2, -4), Point(2.5, 0.5)}) {
    for (const int l : {2, 3}) {
      const Complex found =
          EigenvalueCluster::track_along_line(-2, 2, {l}, to_ball(c)).enclose_at(to_ball(1))[0];
      BOOST_TEST(found.overlaps(track_by_determinants(-2, l, 2, c)));
    }
  }
}

BOOST_AUTO_TEST_CASE(region_tracking_keeps_its_sheet_behind_a_branch_point) {
  const auto cluster =
      EigenvalueCluster::track_over_region(-2, 2, {2}, to_ball(1), {-0.3, 0.9, -4, -3.3});
  for (const auto& [c, l] : {std::pair{Point(0.8, -3.5), 2}, {Point(-0.2, -3.5), 3}}) {
    const Complex expected = track_by_determinants(-2, l, 2, c);
    BOOST_TEST(cluster.enclose_at(to_ball(c))[0].overlaps(expected));
    BOOST_TEST(cluster.contains(to_ball(c), expected));
    BOOST_TEST(!cluster.contains(to_ball(c), track_by_determinants(-2, 5 - l, 2, c)));
    BOOST_TEST(!cluster.contains(to_ball(c), to_ball(1e4)));
    BOOST_TEST(!cluster.contains(to_ball(c + 2.0), expected));
  }
}

BOOST_AUTO_TEST_CASE(colliding_eigenvalues_are_rejected_individually_and_accepted_as_a_cluster) {
  const Rectangle region{-0.1, 0.5, -3.2, -2.7};
  for (const std::vector<int>& l : {std::vector{2}, {3}, {3, 4}}) {
    BOOST_CHECK_EXCEPTION(EigenvalueCluster::track_over_region(-2, 2, l, to_ball(1), region),
                          EigenvalueCollision, [](const EigenvalueCollision& collision) {
                            return std::abs(collision.c - branch_point) < 1e-3;
                          });
  }
  const auto pair = EigenvalueCluster::track_over_region(-2, 2, {3, 2}, to_ball(1), region);
  for (const Point c : region.corners()) {
    const std::vector<Complex> boxes =
        pair.enclose_eigenvalues(to_ball(region.centre_point()).inflated(Real(1, 64) / 3));
    for (const Complex& eigenvalue : pair.enclose_at(to_ball(c)))
      BOOST_TEST(std::ranges::any_of(boxes, [&](const auto& b) { return b.contains(eigenvalue); }));
  }
  BOOST_TEST(pair.enclose_at(to_ball(branch_point)).size() == 2);
  CHECK_THROWS_WITH(pair.enclose_at(to_ball(branch_point).inflated(power_of_two(-12))), Unproved,
                    "could not separate the angular eigenvalues");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::cluster_tests
