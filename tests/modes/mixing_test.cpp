#include "kerrball/modes/mixing.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/modes/find.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing {
namespace {

KerrEnclosure prove_test_mode(const ModeLabel& label, const Spin& a, long digits) {
  return find_modes({label}, {a}, {digits}, {1}).front().enclosure.value();
}

BOOST_AUTO_TEST_SUITE(mode_mixing)

BOOST_AUTO_TEST_CASE(every_reference_row_lies_in_its_ball) {
  std::string mode;
  std::optional<Mixing> mixing;
  for (auto& row : read_data("mixing.csv")) {
    const ModeLabel label{std::stoi(row["s"]), std::stoi(row["l"]), std::stoi(row["m"]),
                          std::stoi(row["n"])};
    if (get_effort() == Effort::quick && (label.n > 3 || row["a"].size() > 3)) continue;
    if (mode != describe(label) + row["a"]) {
      mode = describe(label) + row["a"];
      mixing =
          mixing_coefficients(prove_test_mode(label, Spin::parse(row["a"]), 35), label.l, {}, 35);
    }
    const Complex& coefficient = mixing->coefficient(std::stoi(row["spherical_l"]));
    BOOST_TEST(has_digits(coefficient, 35));
    BOOST_TEST(coefficient.overlaps(make_decimal_ball(row["re_C"], row["im_C"], 40)), mode);
  }
}

BOOST_AUTO_TEST_CASE(matches_the_harmonic_for_every_s_branch_and_sign) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(5, 20, 200); ++trial) {
    const int s = trial % 5 - 2;
    const int l = static_cast<int>(draw_integer(generator, 2, trial % 4 == 0 ? 30 : 5));
    const ModeLabel label{s, l, static_cast<int>(draw_integer(generator, -l, l)), 0,
                          trial % 2 == 0 ? Branch::regular : Branch::mirror};
    const Spin a(Rational(draw_integer(generator, -90, 90), 100));
    BOOST_TEST_INFO_SCOPE(describe(label) << ", a = " << a.to_string());
    // The mode has too few digits, so it must be refined.
    const KerrEnclosure mode = prove_test_mode(label, a, 15);
    const Mixing mixing = mixing_coefficients(mode, l, l + 3, 25);
    const Complex c = mode.omega() * a.ball(100);
    const Harmonic harmonic =
        prove_harmonic({s, l, label.m}, {c.real().exact_midpoint(), c.imag().exact_midpoint()});
    BOOST_TEST(mixing.l_max() == l + 3);
    for (int k = mixing.lowest_l(); k <= l + 3; ++k) {
      BOOST_TEST(has_digits(mixing.coefficient(k), 25));
      BOOST_TEST(abs(mixing.coefficient(k) - harmonic.mixing.coefficient(k)).approx() < 1e-14);
    }
  }
}

BOOST_AUTO_TEST_CASE(coefficient_that_is_zero_cannot_be_made_positive) {
  const KerrEnclosure mode = prove_test_mode({0, 1, 0, 0}, Spin::parse("0.5"), 15);
  BOOST_TEST(mixing_coefficients(mode, 1, {}, 15).coefficient(2).contains_zero());
  CHECK_THROWS_WITH(mixing_coefficients(mode, 2, {}, 15), Unproved,
                    "coefficient of l = 2 must be non-zero");
  CHECK_THROWS_WITH(mixing_coefficients(mode, 1, 0, 15), BadInput, "l_max = 0");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kerrball::testing
