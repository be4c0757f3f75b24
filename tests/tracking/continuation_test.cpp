// Tests the modes that continuation assigns to labels, and its messages where it finds none.
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "kerrball/tracking/roots.hpp"
#include "kerrball/tracking/schwarzschild.hpp"
#include "kerrball/tracking/track.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/tracking/helpers.hpp"

namespace kerrball::testing::labels_tests {
namespace {

using labelling::ComplexDouble;
using labelling::Overtones;
using labelling::Root;

void check_near(const ModeLabel& label, const std::string& a, ComplexDouble omega,
                double tolerance) {
  BOOST_CHECK_MESSAGE(std::abs(approx_omega(label, a) - omega) < tolerance, describe(label)
                                                                                << " at a = " << a);
}

/// Continuation with no extrapolation, in steps that move the root by at most 1/30 of its gap.
ComplexDouble track_in_small_steps(const labelling::Family& family, int n, double a) {
  const double end = std::acos(a);
  Root root = Overtones(family.s, family.l).find_overtone(n).value();
  for (double step = 1e-3; root.theta > end;) {
    BOOST_REQUIRE_GT(step, 1e-12);
    Root trial = root;
    trial.theta = std::max(end, root.theta - step);
    const std::optional<Root> next = labelling::correct_root(family, trial);
    const double moved = next ? 30 * std::abs(next->omega - root.omega) / root.gap : 2;
    if (moved < 1) root = *next;
    step = std::min(1e-3, step * std::min(1.2, 0.8 / moved));
  }
  return root.omega;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(continuation)

BOOST_AUTO_TEST_CASE(labels_modes_that_other_solvers_confuse_with_a_neighbour) {
  check_near({-2, 2, 2, 1}, "0.999", {0.955846914, -0.031591642}, 1e-8);
  check_near({-2, 21, 2, 0}, "0.9", {4.580435711, -0.084301230}, 1e-8);
  check_near({-2, 2, -2, 7}, "0.9", {0.082412182, -1.842247793}, 1e-8);
  check_near({-2, 2, 2, 5}, "0.897", {0.537810130, -0.748379503}, 1e-8);
  check_near({-2, 2, 2, 6}, "0.897", {0.596105836, -0.780738368}, 1e-8);
  check_near({-2, 2, 2, 5}, "0.99", {0.506431876, -0.711383063}, 1e-8);
  check_near({-2, 2, 2, 6}, "0.99", {0.868, -0.324}, 1e-3);
}

// A skipped or a repeated overtone would show as a spacing near 1/2 or 0.
BOOST_AUTO_TEST_CASE(overtones_are_evenly_spaced_in_damping) {
  for (const int s : {0, -1, -2}) {
    for (int l = -s; l <= 6; ++l) {
      Overtones overtones(s, l);
      double damping = -0.1;
      for (int n = 0; n <= select_by_effort(12, 45, 300); ++n) {
        const std::optional<Root> root = overtones.find_overtone(n);
        BOOST_REQUIRE(root);
        BOOST_CHECK_MESSAGE(std::abs(-root->omega.imag() - damping - 0.245) < 0.07,
                            s << ' ' << l << ' ' << n);
        damping = -root->omega.imag();
      }
    }
  }
}

// Berti's table of l = 2 lists n = 16 and n = 19 twice, so its later indices are too high by 2.
BOOST_AUTO_TEST_CASE(overtones_16_to_20_are_five_different_modes) {
  const std::array dampings{8.153329, 8.656100, 9.158594, 9.660859, 10.162934};
  for (int n = 16; n <= 20; n += select_by_effort(4, 1, 1)) {
    const Complex omega = prove_labelled_mode({-2, 2, 0, n}, {}, 8).omega();
    BOOST_CHECK_SMALL(2 * omega.approx().imag() + dampings.at(n - 16), 1e-6);
  }
}

// At large n, 2 M omega = log(3) / (4 pi) - i (n + 1/2) / 2 + 0.4850 (1 + i) / sqrt(n).
BOOST_AUTO_TEST_CASE(high_overtones_match_the_asymptotic_formula) {
  for (const int n : {100, select_by_effort(60, 300, max_overtone)}) {
    const ComplexDouble twice =
        ComplexDouble(0.0874247, -(n + 0.5) / 2) + ComplexDouble(0.485, 0.485) / std::sqrt(n);
    check_near({-2, 2, 2, n}, "0", twice / 2.0, 0.01);
  }
}

// At large l the overtones are (l + 1/2 - i (n + 1/2)) / sqrt(27), to first order.
BOOST_AUTO_TEST_CASE(large_l_matches_the_light_ring_limit) {
  for (const int l : {100, select_by_effort(120, max_l, max_l)}) {
    for (const int n : {0, 3}) {
      check_near({-2, l, 1, n}, "0", ComplexDouble(l + 0.5, -n - 0.5) / std::sqrt(27), 1.0 / l);
    }
  }
}

BOOST_AUTO_TEST_CASE(overtones_that_need_more_than_doubles_are_not_skipped,
                     *requires_effort(Effort::normal)) {
  Overtones overtones(-2, 100);
  const Root last = overtones.find_overtone(100).value();
  BOOST_CHECK_GT(last.level, 0);
  for (int n = 1; n <= 100; ++n) {
    const double spacing =
        std::abs(overtones.find_overtone(n)->omega - overtones.find_overtone(n - 1)->omega);
    BOOST_CHECK(spacing > 0.19 && spacing < 0.26);
  }
  BOOST_CHECK_EQUAL(labelling::find_roots_in_disc({-2, 100, 0}, last, 0.33).value().size(), 3);
  const Complex omega = prove_labelled_mode({-2, 100, 0, 100}, {}, 12).omega();
  BOOST_CHECK_SMALL(std::abs(omega.approx() - last.omega), 1e-6);
}

BOOST_AUTO_TEST_CASE(no_two_labels_give_one_mode) {
  const std::vector<Spin> spins{Spin::parse("0.5"), Spin::parse("0.95"), Spin::parse("0.9999")};
  for (const int s : {-2, -1, 0}) {
    for (int m = select_by_effort(3, -4, -8); m <= select_by_effort(3, 4, 8); ++m) {
      std::vector<std::vector<LocatedMode>> seen;
      for (int l = lowest_l(s, m); l <= select_by_effort(3, 4, 8); ++l) {
        for (int n = 0; n < (s == -2 ? 8 : 4); ++n) {
          const std::vector<LocatedMode> modes = locate_mode({s, l, m, n}, spins);
          for (std::size_t j = 0; j < spins.size(); ++j) {
            BOOST_REQUIRE_MESSAGE(modes[j].guess, describe({s, l, m, n}) << modes[j].cause);
            const ModeGuess& mode = *modes[j].guess;
            BOOST_CHECK(std::none_of(seen.begin(), seen.end(), [&](const auto& other) {
              return std::abs((other[j].guess->omega - mode.omega).approx()) <
                         mode.omega_search_radius &&
                     std::abs((other[j].guess->separation - mode.separation).approx()) < 0.1;
            }));
          }
          seen.push_back(modes);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(result_is_independent_of_the_other_spins) {
  std::vector<Spin> spins;
  for (int k = 0; k <= 40; ++k) spins.emplace_back(Rational(k - 20, 20));
  auto generator = make_seeded_generator();
  std::shuffle(spins.begin(), spins.end(), generator);
  for (const ModeLabel& label :
       std::vector<ModeLabel>{{-2, 2, 2, 5}, {-2, 2, -2, 13}, {1, 2, 2, 0}}) {
    const std::vector<LocatedMode> together = locate_mode(label, spins);
    for (std::size_t j = 0; j < spins.size(); j += select_by_effort(20, 3, 1)) {
      const LocatedMode alone = locate_mode(label, {spins[j]})[0];
      BOOST_REQUIRE_EQUAL(alone.cause, together[j].cause);
      if (alone.guess) BOOST_CHECK(alone.guess->omega.contains(together[j].guess->omega));
    }
  }
}

BOOST_AUTO_TEST_CASE(small_step_continuation_reaches_the_same_mode) {
  auto generator = make_seeded_generator();
  for (int i = 0; i < select_by_effort(1, 8, 200); ++i) {
    const int l = static_cast<int>(draw_integer(generator, 3, 8));
    const int m = static_cast<int>(draw_integer(generator, 1, l));
    const int n = static_cast<int>(draw_integer(generator, 4, 14));
    const char* a = get_effort() == Effort::quick ? "0.3" : "0.99";
    check_near({-2, l, m, n}, a, track_in_small_steps({-2, l, m}, n, std::stod(a)), 1e-6);
  }
}

// Tight loops, and the avoided crossing of n = 5 and 6, make many trial steps fail.
BOOST_AUTO_TEST_CASE(accepted_steps_satisfy_prediction_and_neighbour_limits) {
  for (const auto& [s, l, m, n] :
       {std::array{0, 0, 0, 4}, {-1, 1, 0, 6}, {-2, 2, 2, 5}, {-2, 2, -2, 30}}) {
    const double end = m == 0 ? 0.05 : 0.2;
    labelling::Path path({s, l, m}, Overtones(s, l).find_overtone(n).value(), end);
    for (std::size_t last = 0; path.advance(); ++last) {
      const Root& before = path.nodes()[last];
      const Root& found = path.nodes().back();
      const Root predicted = path.interpolate(last, found.theta);
      const double gap = std::min(before.gap, found.gap);
      BOOST_REQUIRE_LE(std::abs(found.omega - predicted.omega), 0.02 * gap);
      BOOST_REQUIRE_LE(std::abs(found.separation - predicted.separation), 0.02 * found.angular_gap);
      BOOST_REQUIRE_LE(std::abs(found.inverse_squares - before.inverse_squares) * gap * gap, 0.7);
      BOOST_REQUIRE_LE(std::abs(found.inverse_cubes - before.inverse_cubes) * gap * gap * gap, 0.9);
    }
    BOOST_CHECK_EQUAL(path.nodes().back().theta, end);
  }
}

BOOST_AUTO_TEST_CASE(labels_match_cooks_tables,
                     *requires_effort(Effort::normal) * requires_published_files()) {
  const auto directory = find_published_file("cook");
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(*directory)) {
    ModeLabel label;
    const std::string name = entry.path().filename();
    BOOST_REQUIRE(std::sscanf(name.c_str(), "KerrQNM_l%dm%dn%d", &label.l, &label.m, &label.n) ==
                  3);
    std::ifstream file(entry.path());
    for (std::string line; std::getline(file, line);) {
      std::string a;
      double re = 0;
      double im = 0;
      if (!(std::istringstream(line) >> a >> re >> im)) continue;
      check_near(label, a, {re, im}, 1e-8);
      ++count;
    }
  }
  BOOST_CHECK_GT(count, 100);
}

// Berti's retrograde rows lose their digits beyond a = 0.99, and its file names count n from 1.
BOOST_AUTO_TEST_CASE(labels_match_bertis_tables,
                     *requires_effort(Effort::normal) * requires_published_files()) {
  const auto directory = find_published_file("berti_kerr");
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(*directory)) {
    ModeLabel label;
    std::string name = entry.path().filename();
    if (const auto at = name.find("mm"); at != std::string::npos) name[at + 1] = '-';
    BOOST_REQUIRE(std::sscanf(name.c_str(), "n%dl%dm%d", &label.n, &label.l, &label.m) == 3);
    --label.n;
    std::ifstream file(entry.path());
    for (std::string line; std::getline(file, line);) {
      std::string a;
      double re = 0;
      double im = 0;
      if (!(std::istringstream(line) >> a >> re >> im) || std::stod(a) > 0.99) continue;
      check_near(label, a, {re, im}, 1e-3);
      ++count;
    }
  }
  BOOST_CHECK_GT(count, 300);
}

// Its s = l = 0, n = 2 at a = 0.99 has an error of 3e-4 and lies on the mirror branch.
BOOST_AUTO_TEST_CASE(labels_match_the_qnm_package,
                     *requires_effort(Effort::normal) * requires_published_files()) {
  const auto path = find_published_file("other_solvers/qnm_package.txt");
  std::ifstream file(*path);
  int count = 0;
  for (std::string line; std::getline(file, line); ++count) {
    std::replace(line.begin(), line.end(), ',', ' ');
    ModeLabel label;
    std::string a;
    double re = 0;
    double im = 0;
    std::istringstream(line) >> label.n >> label.s >> label.m >> label.l >> a >> re >> im;
    check_near(label, a, {std::abs(re), im}, label.l == 0 ? 1e-3 : 1e-6);
  }
  BOOST_CHECK_EQUAL(count, 288);
}

// The roots that accumulate on Re omega = 0 cancel in the sums that estimate the gap.
BOOST_AUTO_TEST_CASE(damped_modes_near_the_accumulation_line_reach_extremal_spin,
                     *requires_effort(Effort::normal)) {
  check_near({0, 0, 0, 4}, "1", {0.019701034, -1.084935654}, 1e-6);
  check_near({1, 1, 0, 6}, "1", {0.035936316, -1.391061940}, 1e-6);
  BOOST_CHECK_LT(locate_at_spin({1, 1, 0, 6}, "1").guess.value().omega_search_radius, 0.036 / 5);
}

// Here delta^2 is near -1, and one overtone leaves the others within 1e-3 of m/2.
BOOST_AUTO_TEST_CASE(zero_damping_is_not_reported_before_the_asymptotic_regime,
                     *requires_effort(Effort::normal)) {
  check_rejected({-1, 9, 7, 0}, "1", "no isolated limit");
  BOOST_CHECK(locate_at_spin({-1, 9, 7, 1}, "1").guess);
  const labelling::Family family{-1, 9, 7};
  labelling::Track track(family, Overtones(-1, 9).find_overtone(20).value());
  const labelling::TrackingResult limit = track.track_to(0);
  BOOST_REQUIRE(limit.status == labelling::TrackingResult::Status::zero_damping);
  BOOST_CHECK_LT(std::abs(track.track_to(limit.event_angle).root.omega - 3.5), 2e-3);
}

BOOST_AUTO_TEST_CASE(zero_damping_modes_have_no_limit) {
  check_rejected({-2, 2, 2, 0}, "1", "real frequency m/2 = 1");
  check_rejected({-2, 2, 2, 0, Branch::mirror}, "-1", "real frequency -m/2 = -1");
}

BOOST_AUTO_TEST_CASE(distinguishes_zero_damping_from_damped_modes,
                     *requires_effort(Effort::normal)) {
  check_rejected({-2, 2, 1, 3}, "1", "no isolated limit");
  check_rejected({-1, 1, 1, 0}, "1", "no isolated limit");
  check_near({-2, 100, 74, 0}, "1", {37.005717, -0.000566}, 1e-5);
  check_rejected({-2, 2, 2, 8, Branch::regular, 1}, "1", "no isolated limit");
  check_near({-2, 2, 2, 5}, "1", {0.50346, -0.70740}, 1e-4);
  // Their damping tends to (k + 1/2) sqrt(1 - a^2) / 2, and n = 5 is not among them.
  for (const auto& [n, k] : {std::pair{0, 0}, {4, 4}, {6, 5}}) {
    const ComplexDouble omega = approx_omega({-2, 2, 2, n}, "0." + std::string(19, '9') + "5");
    BOOST_CHECK_SMALL(-omega.imag() / 0.5e-10 / std::sqrt(10) - (k + 0.5), 0.02);
  }
}

BOOST_AUTO_TEST_CASE(algebraically_special_frequency_counts_as_an_overtone) {
  check_rejected({-2, 2, 2, 8}, "0", "algebraically special frequency M omega = -2i");
  check_rejected({2, 2, 0, 8}, "0", "algebraically special");
  check_near({-2, 2, 2, 9}, "0", {0.0632635051, -2.3026447652}, 1e-8);
  check_rejected({-2, 3, 0, 40}, "0", "M omega = -10i");
  BOOST_CHECK(locate_at_spin({0, 2, 2, 8}, "0").guess);
}

BOOST_AUTO_TEST_CASE(modes_emerge_from_and_end_on_the_imaginary_axis) {
  check_rejected({-2, 2, 2, 8, Branch::regular, 1}, "0.004",
                 "emerges from the imaginary axis at a = 0.005327");
  check_rejected({-2, 2, 0, 8, Branch::regular, 1}, "0.3", "at a = 0.315947");
  check_rejected({-2, 2, 0, 9}, "0.31", "ends on the imaginary axis at a = 0.305661");
  check_rejected({-2, 2, 2, 13}, "-0.9", "ends on the imaginary axis at a = -0.657472");
  BOOST_CHECK(locate_at_spin({-2, 2, 0, 9}, "0.3056").guess);
}

// These loops touch the axis at omega = -i k b / (2 + 2b), with b = sqrt(1 - a^2), and turn back.
BOOST_AUTO_TEST_CASE(absence_of_a_mode_is_reported_as_unproved) {
  const ModeLabel second_member{-2, 2, 2, 8, Branch::regular, 1};
  for (const auto& [label, a] : {std::pair{second_member, "0.004"},  // not yet emerged
                                 {{-2, 2, 0, 9}, "0.31"},            // ended
                                 {{-2, 2, 2, 0}, "1"},               // zero damping
                                 {{-2, 2, 2, 8}, "0"},               // algebraically special
                                 {{-2, 2, 2, 7, Branch::regular, 1}, "0.7"}}) {
    const LocatedMode mode = locate_at_spin(label, a);
    BOOST_TEST(mode.cause.starts_with("numerical continuation (not a proof) finds"), mode.cause);
    BOOST_TEST((!mode.guess && !mode.is_undetermined));
  }
  BOOST_TEST(locate_at_spin({-2, 2, 2, 0}, "0." + std::string(310, '9')).is_undetermined);
}

BOOST_AUTO_TEST_CASE(mode_that_only_touches_the_axis_keeps_its_label) {
  const ModeLabel label{0, 0, 0, 3};
  for (const auto& [a, k] : {std::pair{0.70153554, 4}, {0.86754114, 5}}) {
    const Real distance =
        prove_labelled_mode(label, Spin::parse(std::to_string(a)), 20).omega().real();
    BOOST_CHECK(is_certainly_positive(distance) && distance.approx() < 1e-7);
    const double b = std::sqrt(1 - a * a);
    for (const double side : {-3e-4, 3e-4}) {
      check_near(label, std::to_string(a + side), {0, -k * b / (2 + 2 * b)}, 5e-3);
    }
  }
  BOOST_CHECK(
      is_certainly_positive(prove_labelled_mode(label, Spin::parse("0.71"), 5).omega().real()));
}

BOOST_AUTO_TEST_CASE(members_of_a_pair_are_in_order_of_damping) {
  for (int m = -2; m <= 2; ++m) {
    const ModeLabel first{-2, 2, m, 8};
    const ModeLabel second{-2, 2, m, 8, Branch::regular, 1};
    BOOST_CHECK_EQUAL(count_members(first, Spin()), 1);
    BOOST_CHECK_EQUAL(count_members(first, Spin::parse("0.1")), m > 0 ? 2 : 1);
    BOOST_CHECK_EQUAL(count_members(first, Spin::parse("0.7")), m >= 0 ? 2 : 1);
    BOOST_CHECK_EQUAL(count_members(first, Spin::parse("-0.7")), m <= 0 ? 2 : 1);
    if (m < 0) {
      check_rejected(second, "0.7", "no member 1");
      continue;
    }
    for (const char* a : {"0.32", "0.7", "0.9"}) {
      BOOST_CHECK_GT(approx_omega(first, a).imag(), approx_omega(second, a).imag() + 0.05);
    }
    BOOST_CHECK_GT(approx_omega(first, "0.9999").imag(), approx_omega(second, "0.9999").imag());
  }
  check_rejected({-2, 2, 2, 7, Branch::regular, 1}, "0.7", "no member 1");
  // To first order in a, omega = -2i - (8269544 / 700009) m a.
  check_near({-2, 2, -2, 8}, "1e-6", {2e-6 * 8269544 / 700009, -2}, 1e-7);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::labels_tests
