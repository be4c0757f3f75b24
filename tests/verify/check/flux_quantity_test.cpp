// --quantity radial, flux and flux-sum.
#include <sstream>

#include "kerrball/scattering/flux.hpp"
#include "kerrball/scattering/radial_profile.hpp"
#include "tests/harness/program.hpp"
#include "tests/verify/check/helpers.hpp"

namespace kerrball::check {
namespace {

/// R_in at the given radii, each multiplied by its factor.
std::string make_radial_table(const std::vector<std::pair<int, std::complex<double>>>& factors) {
  std::string text = "l,m,a,omega,r,re_R_in,im_R_in\n";
  for (const auto& [r, factor] : factors) {
    const RadialProfile profile =
        prove_radial_profile({}, Spin::parse("0.9"), {Rational(3, 10)}, {r}, 17);
    const std::complex<double> value = factor * profile.points[0].in.value().value.approx();
    text += fmt::format("2,2,0.9,0.3,{},{},{}\n", r, value.real(), value.imag());
  }
  return text;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(flux_quantities)

BOOST_AUTO_TEST_CASE(independent_reference_data_passes) {
  for (const auto& [file, quantity] : {std::pair("radial", "radial"), {"fluxes", "flux"}}) {
    CHECK_CONTAINS(check_table(read_file(fmt::format("tests/data/{}.csv", file), 1 << 20),
                               fmt::format("--quantity {} --tol 1e-34", quantity))
                       .text,
                   "PASSED");
  }
}

// At r = 100, the modes with l > 12 contribute less than 1e-17 of each flux.
BOOST_AUTO_TEST_CASE(reference_table_is_reproduced) {
  std::istringstream file(read_file("reference/fluxes/sums.csv", 1 << 20));
  std::string table;
  for (std::string line; std::getline(file, line);) {
    if (table.empty() || line.find(",100,60,") != std::string::npos) table += line + "\n";
  }
  const std::string report = check_table(table, "--quantity flux-sum -l 12 --tol 1e-15").text;
  CHECK_CONTAINS(report, "PASSED");
  CHECK_CONTAINS(report, "5 ok");
}

BOOST_AUTO_TEST_CASE(own_output_passes_and_perturbed_output_fails) {
  for (const auto& [arguments, command, digits] :
       {std::tuple("--quantity radial", "radial -l 2 -m 2 -a 0.9 --omega 0.3 --r 3,6", "343.3739"),
        {"--quantity radial --side left",
         "radial -l 2 -m 2 -a 0.9 --omega 0.3,-0.2i --r 6 --side left", "343.3739"},
        {"--quantity flux", "flux -l 2 -m 1 -a 0.9 --r 6,isco", "0.000015132"},
        {"--quantity flux-sum -l 3", "flux -l 2:3 -a 0.9 --r 6,isco --no-modes", "0.028915"}}) {
    for (const char* format : {"csv", "json"}) {
      BOOST_TEST_INFO_SCOPE(command << " " << format);
      std::string text =
          testing::run_program(fmt::format("{} --digits 12 --format {}", command, format)).out;
      CHECK_CONTAINS(check_table(text, arguments).text, "PASSED");
      text.insert(text.find(digits) + std::string_view(digits).size(), "9");
      CHECK_CONTAINS(check_table(text, arguments).text, "FAILED: 1 row fails");
    }
  }
}

BOOST_AUTO_TEST_CASE(diagnoses_another_normalisation_only_from_two_values) {
  const std::complex<double> factor(2, -1);
  const std::complex<double> incident =
      scattering_amplitudes({}, Spin::parse("0.9"), {Rational(3, 10)}).incident.value().approx();
  for (const auto& [table, advice] :
       {std::pair(make_radial_table({{3, factor}, {6, factor}}), "--in-norm any"),
        {make_radial_table({{3, 1.0 / incident}}), "--in-norm incidence"},
        {make_radial_table({{3, factor}}), ""}}) {
    const CheckReport report = check_table(table, "--quantity radial");
    BOOST_TEST(report.exit_code == 1);
    BOOST_TEST(get_advice(report) == advice, report.text);
  }
  for (const std::string& table :
       {make_radial_table({{3, factor}}), make_radial_table({{3, factor}, {3, factor}}),
        make_radial_table({{3, factor}, {6, 2}}), make_radial_table({{3, 0}, {6, 0}})})
    BOOST_TEST(check_table(table, "--quantity radial --in-norm any").exit_code == 1, table);
}

BOOST_AUTO_TEST_CASE(diagnoses_flux_conventions) {
  const double flux =
      prove_flux_mode({Spin::parse("0.5"), Rational(4)}, 2, 2).flux_infinity.value().approx();
  const double frequency = 1 / 8.5;
  for (const auto& [factor, advice] :
       {std::pair(2.0, "--flux-m both"),
        {1024 / 6.4, "--flux-scale quadrupole-r"},
        {2 / (6.4 * std::pow(frequency, 10.0 / 3)), "--flux-m both --flux-scale quadrupole"},
        {1 / frequency, "--flux-scale angular-momentum"},
        {1.01, ""}}) {
    const CheckReport report = check_table(
        fmt::format("l,m,a,r,flux_infinity\n2,2,0.5,4,{}\n", factor * flux), "--quantity flux");
    BOOST_TEST(report.exit_code == 1);
    BOOST_TEST(get_advice(report) == advice, report.text);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
