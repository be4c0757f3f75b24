#include "kerrball/counting/search.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/counting/approx_near_poles.hpp"
#include "kerrball/counting/mode_count.hpp"
#include "kerrball/counting/overtones.hpp"
#include "kerrball/counting/parts.hpp"
#include "kerrball/counting/root_search.hpp"
#include "kerrball/modes/find.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::search_tests {
namespace {

Window parse_window(const std::string& re_low, const std::string& re_high,
                    const std::string& im_low, const std::string& im_high) {
  return {Rational::parse(re_low), Rational::parse(re_high), Rational::parse(im_low),
          Rational::parse(im_high)};
}

ModeSearch run_complete_search(const Sector& sector, int l, const Window& window) {
  BOOST_TEST_INFO("s = " << sector.s << ", l = " << l << ", m = " << sector.m
                         << ", a = " << sector.a.to_string() << ", " << describe(window));
  ModeSearch search = search_modes(sector, {l}, window, {.proof = {.digits = 15}});
  BOOST_REQUIRE(search.complete);
  BOOST_TEST(search.count.value_or(-1) == std::ssize(search.modes));
  return search;
}

Complex prove_frequency(const ModeLabel& label, const Spin& a, long digits = 15) {
  return find_modes({label}, {a}, {digits}).front().enclosure.value().omega();
}

std::vector<int> get_overtones(const ModeSearch& search) {
  std::vector<int> n;
  for (const FoundMode& mode : search.modes) n.push_back(mode.label ? mode.label->n : -1);
  return n;
}

/// Checks that every labelled mode of the window with n <= 20 is listed with its label.
void check_labelled_modes(const ModeSearch& search, int l) {
  const Sector& sector = search.sector;
  const Branch side = search.window.re_low > 0 ? Branch::regular : Branch::mirror;
  for (int n = 0; n <= 20; ++n) {
    for (ModeLabel label{sector.s, l, sector.m, n, side};
         label.member < count_members(label, sector.a); ++label.member) {
      const std::optional<ModeGuess> guess = locate_mode(label, {sector.a}).front().guess;
      if (!guess || !search.window.contains(guess->omega)) continue;
      BOOST_TEST(std::ranges::any_of(search.modes, [&](const FoundMode& mode) {
        return mode.label == to_rotation_branch(label, sector.a) &&
               std::abs((mode.enclosure.omega() - guess->omega).approx()) <
                   guess->omega_search_radius;
      }));
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(searches)

BOOST_AUTO_TEST_CASE(counts_match_independent_program) {
  auto rows = read_data("windows.csv");
  BOOST_TEST(rows.size() == 6);
  if (get_effort() == Effort::quick) rows.resize(1);
  for (const auto& row : rows) {
    const ModeSearch search = run_complete_search(
        {std::stoi(row.at("s")), std::stoi(row.at("m")), Spin::parse(row.at("a"))},
        std::stoi(row.at("l")),
        parse_window(row.at("re_low"), row.at("re_high"), row.at("im_low"), row.at("im_high")));
    BOOST_TEST(search.modes.size() == std::stoul(row.at("count")));
    BOOST_TEST(search.excluded.empty());
    BOOST_TEST(search.l == std::vector{2});
  }
}

BOOST_AUTO_TEST_CASE(half_window_counts_add_up_and_contain_labelled_modes) {
  auto generator = make_seeded_generator();
  const auto draw_hundredths = [&](long low, long high) {
    return Rational(draw_integer(generator, low, high), 100);
  };
  for (int trial = 0; trial < select_by_effort(0, 2, 24); ++trial) {
    const int s = static_cast<int>(draw_integer(generator, -2, 2));
    const int l = std::abs(s) + static_cast<int>(draw_integer(generator, 0, 2));
    const Sector sector{s, static_cast<int>(draw_integer(generator, -l, l)),
                        Spin(draw_hundredths(-97, 97))};
    const Rational top = draw_hundredths(trial < 2 ? -100 : -400, 10);
    Window full_window{draw_hundredths(2, 10), draw_hundredths(60, 120),
                       top - draw_hundredths(40, 80), top};
    if (trial % 4 == 1)
      full_window = {-full_window.re_high, -full_window.re_low, full_window.im_low,
                     full_window.im_high};
    Window first = full_window, second = full_window;
    if (trial % 3 == 1) {
      first.re_high = second.re_low = full_window.re_low + draw_hundredths(5, 45);
    } else {
      first.im_high = second.im_low = full_window.im_low + draw_hundredths(5, 35);
    }
    const ModeSearch full_search = run_complete_search(sector, l, full_window);
    const auto count_modes_in = [&](const Window& half) {
      const ModeSearch search =
          counting::count_and_prove_modes(sector, full_search.l, half, {{.digits = 15}}, {});
      BOOST_TEST(search.complete);
      return search.modes.size();
    };
    BOOST_TEST(count_modes_in(first) + count_modes_in(second) == full_search.modes.size());
    check_labelled_modes(full_search, l);
  }
}

BOOST_AUTO_TEST_CASE(classifies_mode_near_edge) {
  const Sector sector{-2, 2, Spin::parse("0.7")};
  const Rational imaginary_part = prove_frequency({}, sector.a, 60).imag().exact_midpoint();
  for (const long digits : {20, 50}) {
    if (digits > 20 && get_effort() == Effort::quick) break;
    for (const int side : {-1, 1}) {
      Window window = parse_window("0.52", "0.54", "0", "-0.07");
      window.im_low = imaginary_part + side * Rational::power_of_ten(-digits);
      BOOST_TEST(run_complete_search(sector, 2, window).modes.size() == (side < 0 ? 1U : 0U));
    }
  }
}

BOOST_AUTO_TEST_CASE(reports_mode_on_edge_as_undecided, *requires_effort(Effort::normal)) {
  const Sector sector{-2, 2, Spin::parse("0.7")};
  const Complex omega = prove_frequency({}, sector.a, 1200);
  Window window = parse_window("0.52", "0.54", "0", "-0.07");
  window.im_low = omega.imag().exact_midpoint();
  const ModeSearch search = search_modes(sector, {2}, window, {.proof = {.digits = 1000}});
  BOOST_TEST(!search.complete);
  BOOST_TEST(search.modes.empty());
  BOOST_TEST(search.count.value_or(0) == 1);
  BOOST_REQUIRE(search.undecided.size() == 1);
  BOOST_TEST(!search.undecided[0].window.excludes(omega));
}

BOOST_AUTO_TEST_CASE(moves_contour_that_intersects_mode) {
  const Sector sector{-2, 2, Spin::parse("0.7")};
  Window window = parse_window("0.52", "0.54", "-0.1", "-0.00025");
  window.im_high = window.im_high + prove_frequency({}, sector.a, 30).imag().exact_midpoint();
  BOOST_TEST(run_complete_search(sector, 2, window).modes.empty());
}

BOOST_AUTO_TEST_CASE(separates_nearly_degenerate_modes) {
  const ModeSearch search = run_complete_search({-2, 1, Spin::parse("0.9721795")}, 3,
                                                parse_window("0.55", "0.65", "-0.65", "-0.59"));
  BOOST_TEST(get_overtones(search) == (std::vector{5, 6}));
}

BOOST_AUTO_TEST_CASE(guesses_near_extremal_modes_without_bisection,
                     *requires_effort(Effort::normal)) {
  const Rectangle region{0.9, 1.05, -0.5, -0.05};
  counting::ZeroCounter counter({-2, 2, Spin::parse("0.999")}, {2}, region);
  const counting::ZeroCount count = counter.count_zeros(region);
  BOOST_TEST(count.zero_count() > 16);
  std::vector<KerrEnclosure> modes;
  for (const ModeGuess& guess : approx_modes_near_poles(counter, count))
    modes.push_back(prove_mode(counter.sector(), guess, {.digits = 15}));
  BOOST_TEST(std::ssize(count.select_members(modes)) >= count.zero_count() - 3);
}

BOOST_AUTO_TEST_CASE(groups_colliding_angular_eigenvalues, *requires_effort(Effort::normal)) {
  const Sector sector{-2, 2, Spin::parse("0.9")};
  const ModeSearch search =
      run_complete_search(sector, 2, parse_window("0.02", "0.7", "-3.3", "-3.15"));
  BOOST_TEST(search.l == (std::vector{2, 3}));
  BOOST_REQUIRE(get_overtones(search) == (std::vector{21, 22}));
  BOOST_TEST(search.modes[0].label.value().l == 2);
  BOOST_TEST(search.modes[1].label.value().l == 3);
}

// The eigenvalues of l = 1 and 2 have a branch point near a omega = 0.84 - 2.26i, between the path
// to the window's centre and the path of (1, 1, 20).
BOOST_AUTO_TEST_CASE(lists_labelled_mode_beyond_branch_point, *requires_effort(Effort::normal)) {
  const ModeSearch search = run_complete_search({-1, 1, Spin::parse("0.9")}, 1,
                                                parse_window("0.2", "2.2", "-3.05", "-3"));
  BOOST_TEST(search.l == (std::vector{1, 2}));
  BOOST_REQUIRE(get_overtones(search) == (std::vector{20, 20}));
  BOOST_TEST(search.modes[1].label.value().l == 1);
}

// (2, 2, 50) lies on the angular eigenvalue of l = 3: at a = 0.9 far below the real axis, and at
// a = 0.9999 close to it, after it has passed the branch point.
BOOST_AUTO_TEST_CASE(lists_high_overtone_on_eigenvalue_of_another_l) {
  struct Example {
    int m;
    const char* a;
    Window window;
  };
  for (const auto& [m, a, window] :
       {Example{2, "0.9", parse_window("0.4", "0.43", "-7.66", "-7.62")},
        {-2, "0.9", parse_window("-0.43", "-0.4", "-7.66", "-7.62")},
        {2, "0.9999", parse_window("0.995", "1.01", "-0.362", "-0.355")}}) {
    const ModeSearch search = run_complete_search({-2, m, Spin::parse(a)}, 2, window);
    BOOST_TEST(search.l == (std::vector{2, 3}));
    BOOST_TEST(std::ranges::any_of(search.modes, [](const FoundMode& mode) {
      return mode.label && mode.label->l == 2 && mode.label->n == 50;
    }));
  }
}

// Continuation of (4, 4, 100) from a = 0 fails near a = 0.59.
BOOST_AUTO_TEST_CASE(reports_untracked_label_as_undecided, *requires_effort(Effort::normal)) {
  const ModeSearch search = search_modes({-2, 4, Spin::parse("0.999")}, {4},
                                         parse_window("1.5", "1.51", "-2.2", "-2.19"));
  BOOST_TEST(!search.complete);
  BOOST_REQUIRE(search.undecided.size() == 1);
  BOOST_TEST(search.undecided[0].cause.find("may lie there") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(window_inside_strip_is_not_complete) {
  const Window window = parse_window("-0.0005", "0.001", "-2.1", "-1.9");
  const ModeSearch search = search_modes({-2, 2, Spin()}, {2}, window);
  BOOST_TEST(!search.complete);
  BOOST_TEST((search.excluded == std::vector{window}));
}

BOOST_AUTO_TEST_CASE(excludes_strip_and_lists_unlabelled_modes) {
  const ModeSearch search = run_complete_search({-2, 0, Spin::parse("0.5")}, 2,
                                                parse_window("-0.1", "0.1", "-2.4", "-2.3"));
  BOOST_TEST((search.excluded == std::vector{parse_window("-0.001", "0.001", "-2.4", "-2.3")}));
  BOOST_REQUIRE(get_overtones(search) == (std::vector{-1, -1}));
  BOOST_TEST(search.modes[0].enclosure.omega().overlaps(-conj(search.modes[1].enclosure.omega())));
  BOOST_TEST(search.modes[0].l.value_or(0) == 2);
  BOOST_TEST((search.modes[0].branch != search.modes[1].branch));
}

// At a = 0 and s = 2 the Wronskian has a pole at omega = i/4.
BOOST_AUTO_TEST_CASE(excludes_nothing_in_upper_half_plane) {
  const ModeSearch search =
      run_complete_search({2, 2, Spin()}, 2, parse_window("-0.001", "0.05", "0.2", "0.3"));
  BOOST_TEST(search.excluded.empty());
  BOOST_TEST(search.modes.empty());
}

BOOST_AUTO_TEST_CASE(parts_and_strip_cover_window) {
  const auto divided =
      counting::divide_window({-2, 2, Spin()}, parse_window("-1", "2", "-3", "4"), Rational(1, 10));
  BOOST_REQUIRE(divided.parts.size() == 3);
  BOOST_TEST((divided.excluded == std::vector{parse_window("-0.1", "0.1", "-3", "0.1")}));
  BOOST_TEST((divided.parts[0].window == parse_window("0.1", "2", "-3", "4")));
  BOOST_TEST((divided.parts[1].window == parse_window("0.1", "1", "-3", "4")));
  BOOST_TEST((divided.parts[2].window == parse_window("-0.1", "0.1", "0.1", "4")));
  BOOST_TEST(divided.parts[1].sector.m == -2);
  const Complex corner(Real(Rational(1, 10), 200), Real(-3, 200));
  BOOST_TEST(divided.parts[0].inflate_by(1e-9).contains_in_interior(corner));
  BOOST_TEST(!divided.parts[0].window.contains(corner));
  BOOST_TEST(!divided.parts[0].window.excludes(corner));
}

// This close to the axis, Leaver's fraction cannot reach that many digits.
BOOST_AUTO_TEST_CASE(reports_unproved_zero_in_small_region) {
  const Sector sector{-2, 0, Spin::parse("0.02")};
  const Complex omega = prove_frequency({-2, 2, 0, 8}, sector.a);
  const ModeSearch search =
      search_modes(sector, {2}, parse_window("0.00001", "0.01", "-2.01", "-1.99"),
                   {{10000, Method::leaver}, Rational(1, 1000000)});
  BOOST_TEST(!search.complete);
  BOOST_TEST(search.count.value_or(0) == 1);
  BOOST_REQUIRE(search.undecided.size() == 1);
  const Window& part = search.undecided[0].window;
  BOOST_TEST(part.contains(omega));
  BOOST_TEST((part.im_high - part.im_low < Rational(1, 100)));
}

BOOST_AUTO_TEST_CASE(reports_timeout_as_undecided) {
  const Window window = parse_window("0.4", "0.6", "-0.5", "0");
  const ModeSearch search =
      search_modes({-2, 2, Spin::parse("0.7")}, {2, 3}, window, {.time_limit = 1e-300});
  BOOST_TEST((!search.complete && !search.count && search.modes.empty()));
  BOOST_REQUIRE(search.undecided.size() == 2);
  BOOST_TEST((search.undecided[1].window == window && search.undecided[1].l == std::vector{3}));
  BOOST_TEST(search.undecided[1].cause.find("time limit") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(deadline_or_interrupt_stops_infinite_loop) {
  const auto loop_forever = [] {
    for (;;) check_interrupt();
  };
  const Execution silent;
  CHECK_THROWS_WITH(counting::Deadline(0.02, silent).run(loop_forever), Unproved,
                    "time limit of 0.02 s");

  std::atomic<bool> has_reported = false;
  const Execution reporting{.progress = [&](std::string_view, double) { has_reported = true; }};
  const InterruptScope scope(&has_reported);
  counting::Deadline limit(INFINITY, reporting);
  limit.set_progress_stage("waiting");
  CHECK_THROWS_WITH(limit.run(loop_forever), Interrupted, "nterrupt");
}

BOOST_AUTO_TEST_CASE(root_search_timeout_reports_unresolved_region) {
  const Rectangle region{0.52, 0.54, -0.1, -0.07};
  counting::ZeroCounter counter({-2, 2, Spin::parse("0.7")}, {2}, region);
  const Execution execution;
  const counting::RootSearchResult roots = find_counted_modes(
      counter, counter.count_zeros(region), {}, counting::Deadline(0, execution), execution);
  BOOST_TEST(roots.modes.empty());
  BOOST_REQUIRE(roots.unresolved_regions.size() == 1);
  BOOST_TEST(roots.unresolved_regions[0].cause ==
             "1 counted and 0 proved: the time limit of 0 s was exceeded");
}

BOOST_AUTO_TEST_CASE(rejects_invalid_requests) {
  const Window window = parse_window("0.1", "1", "-1", "0");
  const Sector sector{-2, 2, Spin()};
  CHECK_THROWS_WITH(search_modes({-2, 2, Spin(Rational(-1))}, {2}, window), BadInput,
                    "requires |a| < 1");
  CHECK_THROWS_WITH(search_modes(sector, {}, window), BadInput, "l is empty");
  CHECK_THROWS_WITH(search_modes(sector, {1}, window), BadInput, "l = 1");
  CHECK_THROWS_WITH(search_modes(sector, {max_search_l + 1}, window), BadInput, "l = 101");
  CHECK_THROWS_WITH(search_modes(sector, {2}, parse_window("1", "1", "-1", "0")), BadInput,
                    "window has Re omega");
  CHECK_THROWS_WITH(search_modes(sector, {2}, parse_window("0", "1", "-101", "0")), BadInput,
                    "window has Im omega");
  const Sector high_spin_sector{-2, 2, Spin::parse("0.9")};
  CHECK_THROWS_WITH(search_modes(high_spin_sector, {2}, parse_window("0", "1", "-70", "-69")),
                    BadInput, "extends to |a omega|");
  CHECK_THROWS_WITH(search_modes(high_spin_sector, {2}, parse_window("0", "16", "0", "16")),
                    BadInput, "area * a^2");
  CHECK_THROWS_WITH(search_modes(sector, {2}, window, {.strip = 0}), BadInput, "strip '0'");
  CHECK_THROWS_WITH(search_modes(sector, {2}, window, {.time_limit = 0}), BadInput,
                    "time_limit = 0");
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(overtone_counts)

BOOST_AUTO_TEST_CASE(overtone_order_counts_special_frequency, *requires_effort(Effort::normal)) {
  const auto prove_origin = [](int n, Branch branch = Branch::regular) {
    return prove_frequency({-2, 2, 1, n, branch}, Spin());
  };
  for (const int n : {9, 15}) BOOST_CHECK_NO_THROW(prove_overtone({-2, 2, 1, n}, prove_origin(n)));
  BOOST_CHECK_NO_THROW(prove_overtone({-2, 2, 1, 10}, prove_origin(10, Branch::mirror)));
  CHECK_THROWS_WITH(prove_overtone({-2, 2, 1, 8}, prove_origin(9)), WrongOvertone,
                    "gives overtone 9");
  CHECK_THROWS_WITH(prove_overtone({-2, 2, 1, 8}, prove_origin(7)), WrongOvertone,
                    "gives overtone 7");
  const auto check_undecided = [](int n, const Complex& ball) {
    BOOST_CHECK_EXCEPTION(prove_overtone({-2, 2, 1, n}, ball), Unproved, [](const Unproved& e) {
      return dynamic_cast<const WrongOvertone*>(&e) == nullptr;
    });
  };
  const auto make_tenths_ball = [](long k) { return Real().inflated(Real(k, 64) / 10); };
  check_undecided(15, prove_origin(16));                                 // below the count
  check_undecided(10, prove_origin(10) + times_i(make_tenths_ball(3)));  // level with another mode
  check_undecided(9, prove_origin(9) + make_tenths_ball(1));             // reaching into the strip
  check_undecided(0, 2 * prove_origin(0));                               // no mode at all
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::search_tests
