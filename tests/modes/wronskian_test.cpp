// End-to-end tests of mode proofs by the Wronskian method.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/modes/find.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/radial/ode/cases.hpp"

namespace kerrball::testing::wronskian_tests {
namespace {

KerrEnclosure prove_by_wronskian(const Sector& sector, const Complex& omega,
                                 const Complex& separation, long digits) {
  const auto truncate = [](const Complex& z) { return z.midpoint().at(30).midpoint(); };
  return prove_mode(sector, {truncate(omega), truncate(separation), 1e-4, 1e-3},
                    {digits, Method::wronskian});
}

KerrEnclosure prove_from_label(const ModeLabel& label, const Spin& a, long digits, Method method) {
  const ModeResult result = find_modes({label}, {a}, {digits, method}).front();
  BOOST_TEST_REQUIRE(result.enclosure.has_value(),
                     describe(label) << ", a = " << a.to_string() << ": " << result.cause);
  BOOST_TEST(has_digits(result.enclosure->omega(), digits));
  return *result.enclosure;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(wronskian_modes)

BOOST_AUTO_TEST_CASE(proves_the_known_modes) {
  const auto modes = read_known_modes();
  for (std::size_t i = 0; i < modes.size(); i += select_by_effort(19, 1, 1)) {
    const auto& [label, a, omega, separation, by_fraction] = modes[i];
    const KerrEnclosure mode = prove_by_wronskian({label.s, label.m, a}, omega, separation, 35);
    BOOST_TEST((mode.omega().overlaps(omega) && mode.separation().overlaps(separation)),
               describe(label));
    BOOST_TEST(has_digits(mode.omega(), 35));
  }
}

BOOST_AUTO_TEST_CASE(proves_300_digits) {
  std::ifstream file("tests/data/mode_220_a0.7_300_digits.txt");
  std::string heading, re, im, re_a, im_a;
  std::getline(file, heading);
  file >> re >> im >> re_a >> im_a;
  const Complex omega = make_decimal_ball(re, im, 300),
                separation = make_decimal_ball(re_a, im_a, 300);
  const KerrEnclosure mode = prove_by_wronskian({-2, 2, Spin::parse("0.7")}, omega, separation,
                                                select_by_effort(60, 300, 1000));
  BOOST_TEST((mode.omega().overlaps(omega) && mode.separation().overlaps(separation)));
}

BOOST_AUTO_TEST_CASE(agrees_with_motohashi,
                     *requires_effort(Effort::normal) * requires_published_files()) {
  const auto directory = find_published_file("motohashi");
  int rows = 0;
  for (const auto& entry : std::filesystem::directory_iterator(*directory)) {
    const std::string name = entry.path().filename().string();
    const int m = std::stoi(name.substr(name.find('m') + 1));
    std::ifstream file(entry.path());
    for (std::string line; std::getline(file, line); ++rows) {
      std::replace(line.begin(), line.end(), ',', ' ');
      std::string a, re, im, re_a, im_a;
      std::istringstream(line) >> a >> re >> im >> re_a >> im_a;
      const Complex omega =
          (make_decimal_ball(re, im, 60) / 2).inflated(Real(Rational::power_of_ten(-38), 64));
      const KerrEnclosure mode =
          prove_by_wronskian({-2, m, Spin::parse(a)}, omega, make_decimal_ball(re_a, im_a, 30), 40);
      BOOST_TEST(omega.contains(mode.omega()), name << ", a = " << a);
    }
  }
  BOOST_TEST(rows == 31);
}

BOOST_AUTO_TEST_CASE(agrees_with_the_continued_fraction) {
  auto generator = make_seeded_generator();
  const auto draw_int = [&](int low, int high) {
    return static_cast<int>(draw_integer(generator, low, high));
  };
  for (int trial = 0; trial < select_by_effort(2, 30, 500); ++trial) {
    const int s = draw_int(-2, 2), l = std::abs(s) + draw_int(1, 6);
    const ModeLabel label{s, l, draw_int(-l, l), draw_int(0, 3),
                          trial % 2 == 0 ? Branch::regular : Branch::mirror};
    const Spin a(Rational(draw_int(-950, 950), 1000));
    const KerrEnclosure first = prove_from_label(label, a, 25, Method::leaver);
    const KerrEnclosure second = prove_from_label(label, a, 25, Method::wronskian);
    BOOST_TEST((first.omega().overlaps(second.omega()) &&
                first.separation().overlaps(second.separation())),
               describe(label));
  }
}

// Spin weights s and -s have different equations and the same frequencies.
BOOST_AUTO_TEST_CASE(ill_conditioned_modes_are_independent_of_the_sign_of_s) {
  std::vector<std::pair<ModeLabel, const char*>> cases = {{{-1, 1, -1, 0}, "1"}};
  if (get_effort() != Effort::quick) {
    cases.insert(cases.end(), {{{-2, 2, 2, 5}, "1"},
                               {{-2, 2, 2, 0, Branch::mirror}, "-0.999999999999"},
                               {{-2, 2, 0, 9}, "0.305"},
                               {{-2, 100, 60, 1}, "0.9"},
                               {{-2, 2, 2, 40}, "0.5"}});
  }
  if (get_effort() == Effort::full)
    cases.insert(cases.end(), {{{-2, 500, 2, 0}, "0.5"}, {{-2, 2, 2, 300}, "0"}});
  for (auto [label, spin] : cases) {
    const Spin a = Spin::parse(spin);
    const KerrEnclosure mode = prove_from_label(label, a, 30, Method::wronskian);
    const KerrEnclosure partner = prove_by_wronskian({-label.s, label.m, a}, mode.omega(),
                                                     mode.separation() + 2 * label.s, 30);
    BOOST_TEST(mode.omega().overlaps(partner.omega()), describe(label));
  }
}

// The route from the horizon is a spiral here: the mode is damped, and close to the cut.
BOOST_AUTO_TEST_CASE(proves_a_mode_near_the_cut_just_below_extremal_spin,
                     *requires_effort(Effort::normal)) {
  const Complex omega = to_ball({0.0197010, -1.0849357}), separation = to_ball({0.37253, 0.0128});
  std::vector<const char*> spins = {"0.99999999"};
  if (get_effort() == Effort::full) spins.insert(spins.end(), {"0.99999", "0.999999", "1"});
  for (const char* spin : spins) {
    const KerrEnclosure mode = prove_by_wronskian({0, 0, Spin::parse(spin)}, omega, separation, 10);
    BOOST_TEST(approx_log2(mode.omega() - omega) < -14, "a = " << spin);
  }
}

// At a = 1 the horizon series diverges, and a different condition selects the solution.
BOOST_AUTO_TEST_CASE(extremal_mode_is_the_limit_of_its_neighbours,
                     *requires_effort(Effort::normal)) {
  const Spin near(1 - Rational::power_of_ten(-30));
  for (const ModeLabel& label : {ModeLabel{-2, 2, 2, 5}, {0, 1, -1, 1}, {1, 3, 0, 2}}) {
    const KerrEnclosure limit = prove_from_label(label, Spin(1), 20, Method::wronskian);
    const KerrEnclosure mode =
        prove_by_wronskian({label.s, label.m, near}, limit.omega(), limit.separation(), 20);
    BOOST_TEST(approx_log2(mode.omega() - limit.omega()) < -60, describe(label));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::wronskian_tests
