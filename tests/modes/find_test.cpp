// Tests the proof of modes given by their labels.
#include <algorithm>
#include <fstream>
#include <sstream>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/tracking/helpers.hpp"

namespace kerrball::testing::labels_tests {
namespace {

ModeLabel draw_label(std::mt19937_64& generator) {
  const int s = static_cast<int>(draw_integer(generator, -2, 2));
  const int l = static_cast<int>(draw_integer(generator, std::max(std::abs(s), 1), 6));
  return {s, l, static_cast<int>(draw_integer(generator, -l, l)),
          static_cast<int>(draw_integer(generator, 0, 2)),
          static_cast<Branch>(draw_integer(generator, 0, 3))};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(labelled_modes)

BOOST_AUTO_TEST_CASE(proves_every_known_mode_from_its_label) {
  const std::vector<KnownMode> modes = read_known_modes();
  for (std::size_t i = 0; i < modes.size(); i += select_by_effort(10, 1, 1)) {
    const KnownMode& known = modes[i];
    const KerrEnclosure mode = prove_labelled_mode(known.label, known.a, 35);
    BOOST_CHECK_MESSAGE(mode.omega().overlaps(known.omega) &&
                            mode.separation().overlaps(known.separation) &&
                            has_digits(mode.omega(), 35),
                        describe(known.label) << " at a = " << known.a.to_string());
  }
}

BOOST_AUTO_TEST_CASE(proves_300_digits, *requires_effort(Effort::normal)) {
  std::ifstream file("tests/data/mode_220_a0.7_300_digits.txt");
  std::array<std::string, 5> lines;
  for (std::string& line : lines) std::getline(file, line);
  const KerrEnclosure mode = prove_labelled_mode({}, Spin::parse("0.7"), 300);
  BOOST_CHECK(has_digits(mode.omega(), 300));
  BOOST_CHECK(mode.omega().overlaps(make_decimal_ball(lines[1], lines[2], 300)));
  BOOST_CHECK(mode.separation().overlaps(make_decimal_ball(lines[3], lines[4], 300)));
}

BOOST_AUTO_TEST_CASE(matches_motohashis_frequencies_to_38_decimals,
                     *requires_effort(Effort::normal) * requires_published_files()) {
  const auto directory = find_published_file("motohashi");
  int count = 0;
  for (const auto& [l, m, n] : std::vector<std::array<int, 3>>{{2, -2, 0},
                                                               {2, 0, 0},
                                                               {2, 1, 0},
                                                               {2, 2, 0},
                                                               {2, 2, 1},
                                                               {2, 2, 5},
                                                               {2, 2, 6},
                                                               {3, 3, 0},
                                                               {4, 4, 0},
                                                               {6, -3, 2}}) {
    std::ifstream file(fmt::format("{}/s-2l{}m{}n{}.dat", *directory, l, m, n));
    for (std::string line; std::getline(file, line); ++count) {
      std::replace(line.begin(), line.end(), ',', ' ');
      std::string a, re, im;
      std::istringstream(line) >> a >> re >> im;
      const Complex omega = prove_labelled_mode({-2, l, m, n}, Spin::parse(a), 40).omega();
      BOOST_CHECK_MESSAGE((make_decimal_ball(re, im, 38) / 2).contains(omega), line);
    }
  }
  BOOST_CHECK_EQUAL(count, 31);
}

BOOST_AUTO_TEST_CASE(satisfies_the_symmetries) {
  auto generator = make_seeded_generator();
  for (int i = 0; i < select_by_effort(1, 12, 200); ++i) {
    ModeLabel label = draw_label(generator);
    const Spin a(Rational(draw_integer(generator, 1, 95) * (i % 2 == 0 ? 1 : -1), 100));
    label = to_rotation_branch(label, a);
    const auto [s, l, m, n, branch, member] = label;
    BOOST_TEST_INFO_SCOPE(describe(label) << " at a = " << a.to_string());
    const KerrEnclosure mode = prove_labelled_mode(label, a, 15);
    const int sign = get_frequency_sign(branch, m, a);
    BOOST_CHECK(is_certainly_positive(mode.omega().real() * sign));

    const Branch opposite = sign > 0 ? Branch::mirror : Branch::regular;
    const KerrEnclosure mirror = prove_labelled_mode({s, l, -m, n, opposite}, a, 15);
    BOOST_CHECK(mirror.omega().overlaps(-conj(mode.omega())));
    BOOST_CHECK(mirror.separation().overlaps(conj(mode.separation())));
    BOOST_CHECK(prove_labelled_mode({s, l, -m, n, branch}, -a, 15).omega().overlaps(mode.omega()));
    const KerrEnclosure flipped = prove_labelled_mode({-s, l, m, n, branch}, a, 15);
    BOOST_CHECK(flipped.omega().overlaps(mode.omega()));
    BOOST_CHECK(flipped.separation().overlaps(mode.separation() + 2 * s));
    BOOST_CHECK(prove_labelled_mode({s, l, m, n}, {}, 15)
                    .omega()
                    .overlaps(prove_labelled_mode({s, l, 0, n}, {}, 15).omega()));
  }
}

BOOST_AUTO_TEST_CASE(printed_ball_contains_the_ball_of_twice_the_digits) {
  auto generator = make_seeded_generator();
  for (int i = 0; i < select_by_effort(1, 8, 100); ++i) {
    const ModeLabel label = draw_label(generator);
    const Spin a(Rational(draw_integer(generator, -95, 95), 100));
    const long digits = draw_integer(generator, 5, 30);
    const Complex printed =
        from_decimal(to_decimal(prove_labelled_mode(label, a, digits).omega(), digits), 400);
    BOOST_CHECK(printed.contains(prove_labelled_mode(label, a, 2 * digits).omega()));
  }
}

BOOST_AUTO_TEST_CASE(results_are_ordered_and_report_causes) {
  const std::vector<Spin> spins{Spin::parse("0.5"), Spin::parse("1"), Spin::parse("-0.5")};
  const auto results = find_modes({{-2, 2, 2, 1}, {-2, 2, 2, 0}}, spins, {10}, {2});
  BOOST_REQUIRE_EQUAL(results.size(), 6);
  for (std::size_t k = 0; k < results.size(); ++k) {
    BOOST_CHECK_EQUAL(results[k].label.n, k < 3 ? 1 : 0);
    BOOST_CHECK(results[k].a == spins[k % 3]);
    BOOST_CHECK(results[k].label.branch == (k % 3 == 2 ? Branch::retrograde : Branch::prograde));
    BOOST_CHECK_EQUAL(results[k].enclosure.has_value(), k % 3 != 1);
    BOOST_CHECK_EQUAL(results[k].cause.empty(), k % 3 != 1);
  }
}

BOOST_AUTO_TEST_CASE(mode_of_the_other_branch_is_not_accepted) {
  const LocatedMode mirror = locate_at_spin({-2, 2, 0, 0, Branch::mirror}, "0.5");
  BOOST_CHECK(!prove_located({-2, 2, 0, 0}, Spin::parse("0.5"), mirror, {10}).enclosure);
}

BOOST_AUTO_TEST_CASE(rejects_labels_out_of_range) {
  const auto find_at_zero_spin = [](const ModeLabel& label) { find_modes({label}, {Spin()}, {}); };
  CHECK_THROWS_WITH(find_at_zero_spin({-2, 2, 3, 0}), BadInput, "expected |m| <= l");
  CHECK_THROWS_WITH(find_at_zero_spin({-2, 1, 0, 0}), BadInput, "expected l >= |s|");
  CHECK_THROWS_WITH(find_at_zero_spin({-2, max_l + 1, 0, 0}), BadInput, "expected l <= 500");
  CHECK_THROWS_WITH(find_at_zero_spin({-2, 2, 2, max_overtone + 1}), BadInput,
                    "expected n <= 1000");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::labels_tests
