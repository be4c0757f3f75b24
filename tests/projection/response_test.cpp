#include <vector>

#include <fmt/format.h>

#include "kerrball/ball/relative.hpp"
#include "kerrball/modes/refine_mode.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/projection/helpers.hpp"

namespace kerrball::testing::projection_tests {
namespace {

/// Checks that `ball` is tight, and agrees with the reference row to that row's digits.
void check_reference_row(const Complex& ball, const auto& row, const std::string& key) {
  const Complex expected =
      scattering_tests::parse_reference_value(row.at("re_" + key), row.at("im_" + key));
  BOOST_TEST(has_relative_digits(ball, 30));
  BOOST_TEST(has_matching_digits(ball, expected, std::stol(row.at("digits"))),
             format_proved_relative_digits(ball, 30) << " for " << row.at("re_" + key));
}

KerrEnclosure prove_row_mode(const auto& row, Branch branch) {
  const auto parse_column = [&](const char* key) { return std::stoi(row.at(key)); };
  return prove_test_mode(
      {parse_column("s"), parse_column("l"), parse_column("m"), parse_column("n"), branch},
      row.at("a"), 15);
}

void check_failure(const std::string& potential, const char* fragment) {
  const ProvedShift shift = try_shift(get_fundamental_mode(), potential, 8);
  BOOST_TEST(!shift.value, potential);
  BOOST_TEST(check_message_contains(shift.cause, fragment), potential);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(mode_response)

BOOST_AUTO_TEST_CASE(shifts_match_the_reference_rows) {
  const auto rows = read_data("operator/shifts.csv");
  BOOST_TEST(rows.size() == 4U);
  for (const auto& row : rows) {
    check_reference_row(compute_shift(prove_row_mode(row, Branch::regular), row.at("perturb"), 30),
                        row, "shift");
  }
}

BOOST_AUTO_TEST_CASE(amplitudes_match_the_reference_rows) {
  const auto rows = read_data("operator/amplitudes.csv");
  BOOST_TEST(rows.size() == 5U);
  for (const auto& row : rows) {
    const KerrEnclosure mode =
        prove_row_mode(row, row.at("branch") == "mirror" ? Branch::mirror : Branch::regular);
    const Gauge gauge = row.at("gauge") == "cauchy" ? Gauge::cauchy : Gauge::radial;
    check_reference_row(compute_amplitude(mode, row.at("psi"), row.at("psi_dot"), 30, gauge), row,
                        "amplitude");
  }
}

BOOST_AUTO_TEST_CASE(balls_of_few_digits_agree_with_those_of_many) {
  auto generator = make_seeded_generator();
  const std::vector<std::string> potentials = {
      "r^3/Delta^2",     "exp(-r/3)*(2+x)", "sqrt(sigma)*log(r)", "1/(1+(r-4)^2)",
      "tanh(r-3)/(3+x)", "exp(-(r-6)^2/4)", "r^pi/(r+x+1)^4",     "1/cosh(r-4)^2"};
  for (int trial = 0; trial < select_by_effort(3, 16, 80); ++trial) {
    const ModeLabel label = scattering_tests::draw_label(generator, 5, 3);
    const std::string a = Rational(draw_integer(generator, -99, 99), 100).to_string();
    const std::string& potential = potentials[trial % potentials.size()];
    const Gauge gauge = draw_integer(generator, 0, 1) == 0 ? Gauge::radial : Gauge::cauchy;
    BOOST_TEST_CONTEXT(describe(label) << ", a = " << a << ", " << potential) {
      const KerrEnclosure mode = prove_test_mode(label, a, 10);
      const Complex coarse = compute_shift(mode, potential, 1, gauge);
      BOOST_TEST(has_relative_digits(coarse, 1));
      BOOST_TEST(coarse.overlaps(compute_shift(mode, potential, 16, gauge)));
      BOOST_TEST(compute_amplitude(mode, potential, "x+sigma", 1, gauge)
                     .overlaps(compute_amplitude(mode, potential, "x+sigma", 16, gauge)));
    }
  }
}

BOOST_AUTO_TEST_CASE(mirror_modes_have_conjugate_values) {
  const KerrEnclosure mirror = get_fundamental_mode().mirrored();
  BOOST_TEST(compute_shift(mirror, "r/(1+(r-4)^2)")
                 .overlaps(-conj(compute_shift(get_fundamental_mode(), "r/(1+(r-4)^2)"))));
  // The reflection in x keeps the normalisation only if S(-1) = S(1).
  const KerrEnclosure scalar = prove_test_mode({0, 1, 1, 0}, "0.7", 15);
  BOOST_TEST(compute_amplitude(scalar.mirrored(), "sigma*(2-x)", "1")
                 .overlaps(conj(compute_amplitude(scalar, "sigma*(2+x)", "1"))));
}

BOOST_AUTO_TEST_CASE(partial_fractions_on_different_contours_agree) {
  const KerrEnclosure& mode = get_fundamental_mode();
  BOOST_TEST(compute_shift(mode, "2*i/(1+(r-4)^2)")
                 .overlaps(compute_shift(mode, "1/(r-4-i)") - compute_shift(mode, "1/(r-4+i)")));
}

BOOST_AUTO_TEST_CASE(exact_cancellation_at_the_horizon_is_recognised) {
  const KerrEnclosure& mode = get_fundamental_mode();
  const Complex expected = compute_shift(mode, "1/Delta");
  for (const char* potential : {"1/(r^2-2*r+a^2)", "1/((r-r_plus)*(r-r_minus))",
                                "1/(r*(1-sigma)*(r-r_minus))", "1/((r-1-sqrt(1-a^2))*(r-r_minus))"})
    BOOST_TEST(compute_shift(mode, potential).overlaps(expected), potential);
  BOOST_TEST(compute_shift(prove_test_mode({0, 1, 0, 0}, "0", 15), "1/(1-2/r)")
                 .overlaps(compute_shift(prove_test_mode({0, 1, 0, 0}, "0", 15), "r^2/Delta")));
}

BOOST_AUTO_TEST_CASE(singular_potentials_are_rejected_with_their_location) {
  check_failure("1/(r-5)", "r = 5,");
  check_failure("1/(r-3000)", "r = 3000,");
  check_failure("sqrt(7-r)", "r = 7,");
  check_failure("1/(x-1/2)", "x = 0.5,");
  check_failure("sqrt(Delta)", "horizon");
  check_failure("exp(1/Delta)", "horizon");
  check_failure("1/(r-r_plus-1e-40)", "horizon");
  check_failure("1/(r-r_plus+1e-40)", "horizon");
  check_failure("exp(r^2)", "infinity");
  check_failure("1/(2+sin(3*r)/r)", "infinity");
  check_failure("1/(r-1000-i)", "r = 1000+1i");
  check_failure("r/(a-0.7)", "not finite");
}

BOOST_AUTO_TEST_CASE(one_failure_does_not_affect_other_potentials) {
  std::vector<Expression> potentials;
  for (const char* text : {"1/r", "1/(r-5)", "0*r", "exp(-(r-5)^2)"})
    potentials.push_back(parse_kerr_expression(text));
  const auto shifts = prove_shifts(get_fundamental_mode(), potentials, Gauge::radial, 12);
  BOOST_TEST(shifts[0].value.value().overlaps(compute_shift(get_fundamental_mode(), "1/r")));
  BOOST_TEST(!shifts[1].value);
  BOOST_TEST(acb_is_zero(shifts[2].value.value().raw()));
  BOOST_TEST(shifts[3].value.has_value());
}

BOOST_AUTO_TEST_CASE(values_that_vanish_by_symmetry_report_a_bound) {
  const KerrEnclosure mode = prove_test_mode({0, 1, 0, 0}, "0", 10);
  BOOST_TEST(check_message_contains(try_shift(mode, "x/r", 5).cause, "too close to 0"));
  CHECK_THROWS_WITH(compute_amplitude(mode, "sigma", "0", 5), Unproved, "modulus is below");
}

BOOST_AUTO_TEST_CASE(invalid_parameters_are_rejected) {
  CHECK_THROWS_WITH(try_shift(get_fundamental_mode(), "1", 501), BadInput, "digits = 501");
  CHECK_THROWS_WITH(compute_amplitude(prove_test_mode({-2, 2, -2, 0}, "1", 8), "1", "0"), Unproved,
                    "expected |a| < 1");
}

BOOST_AUTO_TEST_CASE(resonant_and_extreme_modes_are_proved, *requires_effort(Effort::normal)) {
  for (const int n : {5, 6})
    BOOST_TEST(try_shift(prove_test_mode({-2, 2, 2, n}, "0.897", 20), "1/Delta", 20).cause == "");
  for (const auto& [label, a] :
       {std::pair{ModeLabel{-2, 2, -2, 1}, "0.9999"}, std::pair{ModeLabel{2, 2, 2, 1}, "0.999999"},
        std::pair{ModeLabel{-2, 2, 1, 20}, "0.5"}, std::pair{ModeLabel{-1, 30, 7, 0}, "-0.8"}}) {
    const KerrEnclosure mode = prove_test_mode(label, a, 10);
    BOOST_TEST(compute_shift(mode, "r_plus/r", 10, Gauge::cauchy)
                   .overlaps(compute_shift(mode, "sigma", 10)));
  }
  BOOST_TEST(compute_shift(get_fundamental_mode(), "1/r", 30)
                 .contains(compute_shift(get_fundamental_mode(), "1/r", 130)));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::projection_tests
