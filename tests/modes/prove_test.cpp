#include "kerrball/modes/prove.hpp"

#include <fstream>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::leaver_tests {
namespace {

const Sector default_sector{-2, 2, Spin::parse("0.7")};

ModeGuess make_guess(std::complex<double> omega, std::complex<double> separation,
                     double search_radius = 1e-3) {
  return {Complex::from_double(omega, 53), Complex::from_double(separation, 53), search_radius,
          search_radius * (1 + std::abs(separation))};
}

ModeGuess make_default_guess() { return make_guess({0.5326, -0.08079}, {2.90317, 0.18316}); }

ModeGuess to_guess(const KerrEnclosure& mode) { return {mode.omega(), mode.separation(), 1e-9, 1}; }

bool is_same_mode(const KerrEnclosure& x, const KerrEnclosure& y) {
  return x.omega().overlaps(y.omega()) && x.separation().overlaps(y.separation());
}

}  // namespace

BOOST_AUTO_TEST_SUITE(prove)

BOOST_AUTO_TEST_CASE(proves_known_modes_from_six_digit_guesses) {
  int count = 0;
  for (const KnownMode& known : read_known_modes()) {
    if (!known.by_continued_fraction || count++ % select_by_effort(6, 1, 1) != 0) continue;
    BOOST_TEST_CONTEXT(describe(known.label) << " at a = " << known.a.to_string()) {
      const KerrEnclosure mode = prove_mode(
          {known.label.s, known.label.m, known.a},
          make_guess(known.omega.approx() * (1 + 1e-6), known.separation.approx() * (1 - 1e-6)),
          {35, Method::leaver});
      BOOST_TEST(mode.omega().overlaps(known.omega));
      BOOST_TEST(mode.separation().overlaps(known.separation));
      BOOST_TEST((has_digits(mode.omega(), 35) && has_digits(mode.separation(), 35)));
    }
  }
  BOOST_TEST(count >= 35);
}

BOOST_AUTO_TEST_CASE(proves_300_digits) {
  std::ifstream file("tests/data/mode_220_a0.7_300_digits.txt");
  std::array<std::string, 5> lines;
  for (std::string& line : lines) std::getline(file, line);
  const long digits = select_by_effort(100, 300, 300);
  const KerrEnclosure mode =
      prove_mode(default_sector, make_default_guess(), {digits, Method::leaver});
  BOOST_TEST(mode.omega().overlaps(make_decimal_ball(lines[1], lines[2], 300)));
  BOOST_TEST(mode.separation().overlaps(make_decimal_ball(lines[3], lines[4], 300)));
  BOOST_TEST(has_digits(mode.omega(), digits));
}

BOOST_AUTO_TEST_CASE(ball_at_d_digits_contains_the_ball_at_2d) {
  auto generator = make_seeded_generator();
  const std::vector<KnownMode> modes = read_known_modes();
  for (int trial = 0; trial < select_by_effort(2, 25, 300); ++trial) {
    const KnownMode& known = modes[draw_integer(generator, 0, modes.size() - 1)];
    if (!known.by_continued_fraction) continue;
    const long digits = draw_integer(generator, 20, 45);
    const Sector sector{known.label.s, known.label.m, known.a};
    const ModeGuess guess = make_guess(known.omega.approx() + 1e-9, known.separation.approx());
    const KerrEnclosure coarse = prove_mode(sector, guess, {digits});
    const KerrEnclosure fine = prove_mode(sector, guess, {2 * digits});
    BOOST_TEST(coarse.omega().contains(fine.omega()));
    BOOST_TEST(coarse.separation().contains(fine.separation()));
  }
}

// Other rows, threads and the processor's libm can change the guess, the route and the method.
BOOST_AUTO_TEST_CASE(printed_digits_depend_on_neither_the_guess_nor_the_method) {
  auto generator = make_seeded_generator();
  const std::vector<KnownMode> modes = read_known_modes();
  for (int trial = 0; trial < select_by_effort(10, 150, 2000); ++trial) {
    const KnownMode& known = modes[draw_integer(generator, 0, modes.size() - 1)];
    if (!known.by_continued_fraction) continue;
    const long digits = draw_integer(generator, 1, 25);
    const double offset = std::ldexp(1.0, -static_cast<int>(draw_integer(generator, 22, 50)));
    BOOST_TEST_CHECKPOINT(describe(known.label) << ", a = " << known.a.to_string() << ", " << digits
                                                << " digits, from " << offset << " away");
    const KerrEnclosure mode =
        prove_mode({known.label.s, known.label.m, known.a},
                   make_guess(known.omega.approx() + offset, known.separation.approx() - offset),
                   {digits, trial % 4 == 0 ? Method::wronskian : Method::leaver});
    BOOST_TEST((to_decimal(mode.omega(), digits) == to_decimal(known.omega, digits)));
    BOOST_TEST((to_decimal(mode.separation(), digits) == to_decimal(known.separation, digits)));
    BOOST_TEST(proved_digits(mode.separation(), digits) == proved_digits(known.separation, digits));
  }
}

// From some of these guesses, the first Krawczyk test passes with too little margin.
BOOST_AUTO_TEST_CASE(repeats_a_marginal_krawczyk_test) {
  int tried = 0;
  for (const KnownMode& known : read_known_modes()) {
    if (known.label.m != 2 || known.label.n != 2 || known.a != Spin::parse("0.99")) continue;
    for (int bits = 27; bits <= 31; ++bits, ++tried) {
      const double offset = std::ldexp(1.0, -bits);
      const KerrEnclosure mode =
          prove_mode({known.label.s, known.label.m, known.a},
                     make_guess(known.omega.approx() + offset, known.separation.approx() - offset),
                     {25, Method::leaver});
      BOOST_TEST(mode.omega().overlaps(known.omega));
    }
  }
  BOOST_TEST(tried > 0);
}

// The radial fraction is run in each fast ball, partly in a shorter one, and in Arb.
BOOST_AUTO_TEST_CASE(methods_agree_near_extremal_spin_in_every_type_of_ball) {
  const Spin a = Spin::parse("0.999");
  const ModeGuess guess = make_guess({0.9558544, -0.0105306}, {0.7356863, 0.0443449});
  for (const long digits : {10, 30, 50, 100, 125}) {
    if (get_effort() == Effort::quick && digits > 50) break;
    const KerrEnclosure leaver = prove_mode({-2, 2, a}, guess, {digits, Method::leaver});
    BOOST_TEST(is_same_mode(leaver,
                            prove_mode({-2, 2, a}, to_guess(leaver), {digits, Method::wronskian})));
  }
}

BOOST_AUTO_TEST_CASE(symmetry_maps_give_modes) {
  const KerrEnclosure mode = prove_mode(default_sector, make_default_guess(), {});
  for (const KerrEnclosure& image : {mode.mirrored(), mode.spin_reversed()}) {
    BOOST_TEST(is_same_mode(image, prove_mode(image.sector(), to_guess(image), {})));
  }
}

// The angular fraction loses some 250 bits here, and each of its inversions has a pole nearby.
BOOST_AUTO_TEST_CASE(proves_large_l_and_large_a_omega, *requires_effort(Effort::normal)) {
  const Sector sector{-2, 2, Spin::parse("0.9")};
  const ModeGuess guess = make_guess({20.7892, -0.0858}, {9923.52, 1.437});
  const KerrEnclosure mode = prove_mode(sector, guess, {30, Method::leaver});
  // Opposite spin weights share omega, through other recurrences.
  const KerrEnclosure other = prove_mode(
      {2, 2, sector.a}, make_guess({20.7892, -0.0858}, {9919.52, 1.437}), {30, Method::leaver});
  BOOST_TEST(mode.omega().overlaps(other.omega()));
  BOOST_TEST(mode.separation().overlaps(other.separation() + 4));
}

BOOST_AUTO_TEST_CASE(selects_the_faster_method_and_falls_back_to_the_other) {
  BOOST_TEST(to_string(prove_mode(default_sector, make_default_guess(), {}).method()) == "leaver");
  const Sector extremal{-2, 0, Spin(1)};
  const ModeGuess guess = make_guess({0.425145, -0.071806}, {3.907644, 0.032281});
  BOOST_TEST(to_string(prove_mode(extremal, guess, {10}).method()) == "wronskian");
  CHECK_THROWS_WITH(prove_mode(extremal, guess, {10, Method::leaver}), Unproved, "|a| = 1");
}

BOOST_AUTO_TEST_CASE(rejects_root_outside_the_search_radius) {
  ModeGuess guess = make_default_guess();
  guess.omega_search_radius = 2e-6;
  CHECK_THROWS_WITH(prove_mode(default_sector, guess, {10}), Unproved,
                    "wronskian: omega is 2.9e-06 from the guess");
  guess.omega_search_radius = 4e-6;
  BOOST_CHECK_NO_THROW(prove_mode(default_sector, guess, {10}));
  guess.separation_search_radius = 2e-6;
  CHECK_THROWS_WITH(prove_mode(default_sector, guess, {10}), Unproved,
                    "leaver: A is 3.5e-06 from the guess");
}

BOOST_AUTO_TEST_CASE(branch_cut_is_rejected) {
  const ProofOptions leaver{20, Method::leaver};
  CHECK_THROWS_WITH(prove_mode({-2, 2, {}}, make_guess({0, -2}, 4), leaver), Unproved,
                    "branch cut");
  CHECK_THROWS_WITH(
      prove_mode(default_sector, make_guess({-0.001668, -0.283062}, {4, 0.5}, 0.02), leaver),
      Unproved, "outside the search radius");
  if (get_effort() != Effort::quick) {
    CHECK_THROWS_WITH(prove_mode({-2, 2, {}}, make_guess({1e-7, -2}, 4), leaver), Unproved,
                      "the Jacobian is singular");
  }
}

BOOST_AUTO_TEST_CASE(rejects_infeasible_requests_immediately) {
  CHECK_THROWS_WITH(prove_mode(default_sector, make_default_guess(), {max_digits, Method::leaver}),
                    Unproved, "would take");
  CHECK_THROWS_WITH(prove_mode(default_sector, make_default_guess(), {0}), BadInput, "digits");
  CHECK_THROWS_WITH(prove_mode({3, 2, {}}, make_default_guess(), {}), BadInput,
                    "spin weight s = 3");
  for (const auto& test_case : {std::pair{0.0, "lies on the branch cut"},
                                {1e300, "is out of range"},
                                {std::numeric_limits<double>::quiet_NaN(), "is out of range"}}) {
    CHECK_THROWS_WITH(prove_mode(default_sector, make_guess(test_case.first, 4), {}), Unproved,
                      test_case.second);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::leaver_tests
