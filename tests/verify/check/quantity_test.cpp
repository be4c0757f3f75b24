// --quantity: kerrball's own output, independent reference data, and conventions.
#include <numbers>

#include "kerrball/angular/harmonic.hpp"
#include "tests/harness/program.hpp"
#include "tests/verify/check/helpers.hpp"

namespace kerrball::check {
namespace {

struct HarmonicSample {
  std::complex<double> c, separation, value, square_norm;
};

/// s = -2, l = 3, m = 1 at x = 0.5, after `edit`.
std::string make_harmonic_table(const std::function<void(HarmonicSample&)>& edit) {
  static const HarmonicSample exact = [] {
    const Harmonic harmonic =
        prove_harmonic({-2, 3, 1}, ComplexRational::parse("1.5-0.5i"), {17, 25, {Rational(1, 2)}});
    std::complex<double> sum = 0;
    for (const Complex& coefficient : harmonic.mixing.coefficients())
      sum += sqr(coefficient).approx();
    return HarmonicSample{
        {1.5, -0.5}, harmonic.separation.approx(), harmonic.values[0].approx(), std::sqrt(sum)};
  }();
  HarmonicSample sample = exact;
  edit(sample);
  return fmt::format("l,m,c,x,re_A,im_A,re_S,im_S\n3,1,1.5-0.5i,0.5,{},{},{},{}\n",
                     sample.separation.real(), sample.separation.imag(), sample.value.real(),
                     sample.value.imag());
}

}  // namespace

BOOST_AUTO_TEST_SUITE(quantities)

BOOST_AUTO_TEST_CASE(own_output_passes_and_perturbed_output_fails) {
  struct OwnOutput {
    std::string quantity, command, digits;
  };
  for (const auto& [quantity, command, digits] : std::vector<OwnOutput>{
           {"harmonic", "harmonic -l 2 -m 2 -c 0.37-0.056i,2 --l-max 3", "2.912243"},
           {"harmonic", "harmonic -l 2 -m 2 -c 0.37-0.056i --x 0,0.5 --l-max 3", "0.847178"},
           {"scatter", "scatter -l 2 -m 2 -a 0.9 --omega 0.3,0.3-0.1i", "156.583"},
           {"mixing", "mode -l 2 -m 2 -a 0.7 --with mixing --l-max 3", "0.070229"},
           {"shift", "mode -l 2 -m 2 -a 0.7 --perturb -1/Delta --perturb r_plus/r", "0.029103"},
           {"shift", "table -l 2 -m 2 -a 0.7 --gauge cauchy --perturb sigma --perturb r_plus/r",
            "0.029103"},
       }) {
    for (const std::string format : {"csv", "json"}) {
      BOOST_TEST_INFO_SCOPE(command << " " << format);
      std::string text =
          testing::run_program(fmt::format("{} --digits 12 --format {}", command, format)).out;
      const std::string arguments = "--tol 1e-11 --quantity " + quantity;
      CHECK_CONTAINS(check_table(text, arguments).text, "PASSED");
      text.insert(text.find(digits) + digits.size(), "0");
      CHECK_CONTAINS(check_table(text, arguments).text, "FAILED: 1 row fails");
    }
  }
}

BOOST_AUTO_TEST_CASE(independent_reference_data_passes,
                     *testing::requires_effort(testing::Effort::normal)) {
  CHECK_CONTAINS(
      check_table(read_file("tests/data/amplitudes.csv", 1 << 20), "--quantity scatter --tol 1e-30")
          .text,
      "PASSED");
  CHECK_CONTAINS(
      check_table(read_file("tests/data/mixing.csv", 1 << 20), "--quantity mixing --tol 1e-30")
          .text,
      "PASSED");
}

BOOST_AUTO_TEST_CASE(diagnoses_harmonic_conventions) {
  using Sample = HarmonicSample;
  const double sqrt_two_pi = std::sqrt(2 * std::numbers::pi);
  const std::vector<std::pair<std::string, std::function<void(Sample&)>>> cases{
      {"--separation lambda", [](Sample& x) { x.separation += x.c * (x.c - 2.0); }},
      {"--separation E", [](Sample& x) { x.separation += 2; }},
      {"--harmonic-scale 1/sqrt2pi", [&](Sample& x) { x.value /= sqrt_two_pi; }},
      {"--harmonic-norm square", [](Sample& x) { x.value /= x.square_norm; }},
      {"--harmonic-norm square --harmonic-scale 1/sqrt2pi --harmonic-sign m",
       [&](Sample& x) { x.value /= -x.square_norm * sqrt_two_pi; }},
      {"", [](Sample& x) { x.value *= 1.001; }}};
  BOOST_TEST(check_table(make_harmonic_table([](Sample&) {}), "--quantity harmonic").exit_code ==
             0);
  for (const auto& [advice, edit] : cases) {
    const CheckReport report = check_table(make_harmonic_table(edit), "--quantity harmonic");
    BOOST_TEST(report.exit_code == 1);
    BOOST_TEST(get_advice(report) == advice, report.text);
  }
}

BOOST_AUTO_TEST_CASE(rejects_missing_input_and_inapplicable_options) {
  CHECK_CONTAINS(check_table("l,m,A\n2,2,4", "--quantity harmonic").text, "no column gives c");
  CHECK_CONTAINS(check_table("l,m,c,A\n2,2,0,4", "--quantity harmonic --units 2M").text,
                 "--units does not apply");
  CHECK_CONTAINS(check_table("l,m,c,A\n2,2,0,4", "--quantity harmonic -n 1").text,
                 "-n does not apply");
  BOOST_TEST(join_column(check_table("l,m,c,A\n2,2,0,4\n3,2,0,\n2,2,5000,1", "--quantity harmonic"),
                         "verdict") == "ok inaccurate unproved");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
