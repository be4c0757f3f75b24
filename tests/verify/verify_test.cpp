#include "verify/verify.hpp"

#include <algorithm>
#include <filesystem>
#include <tuple>

#include <boost/test/unit_test.hpp>

#include "io/files.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"
#include "verify/catalogue.hpp"
#include "verify/methods.hpp"
#include "verify/published.hpp"
#include "verify/solvers.hpp"
#include "verify/symmetries.hpp"

using namespace kerrball;
using namespace kerrball::testing;
using namespace kerrball::verify;

namespace {

/// The start of the name of each comparison that fails with this operator.
std::string list_failures(const CoefficientSource& source) {
  std::vector<std::string> names;
  for (const Comparison& c : compare_methods({get_standard_cases().front()}, false, {}, source)) {
    if (!c.passed) names.push_back(c.name.substr(0, c.name.find(':')));
  }
  return join(names, "; ");
}

/// The Teukolsky operator with one gauge's radial part changed.
CoefficientSource perturb_operator(Gauge target,
                                   const std::function<void(Pencil&, const Real&)>& change) {
  return [=](const Sector& sector, Gauge gauge, Precision precision) {
    Coefficients coefficients = compute_teukolsky_coefficients(sector, gauge, precision);
    if (gauge == target) change(coefficients.radial, sector.a.kappa(precision));
    return coefficients;
  };
}

std::string read_reference(const std::string& file) {
  return read_file("reference/" + file, 1 << 24);
}

std::string replace_first(std::string text, const std::string& from, const std::string& to) {
  const std::size_t at = text.find(from);
  BOOST_REQUIRE(at != std::string::npos);
  return text.replace(at, from.size(), to);
}

Comparison compare_published_text(const std::string& text) {
  const TemporaryDirectory directory;
  write_file(directory.path("source.csv"), text);
  return compare_published(directory.path("source.csv"), {});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(verifier)

BOOST_AUTO_TEST_CASE(correct_operator_passes) {
  BOOST_TEST(list_failures(compute_teukolsky_coefficients) == "");
}

// The printed w exceeds the right one by 4 kappa^2 (2 + kappa^2 + kappa^4) (1 - sigma).
BOOST_AUTO_TEST_CASE(misprinted_w_fails) {
  const auto misprint = [](Pencil& pencil, const Real& kappa) {
    const Real excess = 4 * sqr(kappa) * (2 + sqr(kappa) + pow(kappa, 4));
    pencil.w[0] += excess;
    pencil.w[1] -= excess;
  };
  BOOST_TEST(list_failures(perturb_operator(Gauge::radial, misprint)) != "");
}

BOOST_AUTO_TEST_CASE(sign_error_fails) {
  const auto flip = [](Pencil& pencil, const Real&) { pencil.alpha0[1] = conj(pencil.alpha0[1]); };
  BOOST_TEST(list_failures(perturb_operator(Gauge::cauchy, flip)) != "");
  BOOST_TEST(list_failures(perturb_operator(Gauge::radial, flip)) != "");
}

BOOST_AUTO_TEST_CASE(attributes_perturbation_to_its_gauge) {
  const auto perturb = [](Pencil& pencil, const Real& kappa) { pencil.w[0] += kappa / 1000000; };
  BOOST_TEST(list_failures(perturb_operator(Gauge::cauchy, perturb)) ==
             "cauchy gauge; both gauges");
  BOOST_TEST(list_failures(perturb_operator(Gauge::radial, perturb)) ==
             "radial gauge; both gauges");
}

BOOST_AUTO_TEST_CASE(matches_balls_one_to_one) {
  const Complex one(1, 64), two(2, 64);
  BOOST_TEST(match_one_to_one({one, two, two}, {two, one, two}));
  BOOST_TEST(!match_one_to_one({one, one, two}, {two, one, two}));
  BOOST_TEST(!match_one_to_one({one}, {one, two}));
  BOOST_TEST(!match_one_to_one({one, two}, {one}));
}

BOOST_AUTO_TEST_CASE(symmetries_pass) {
  const Comparisons all = compare_symmetries({get_standard_cases()[6]}, {});
  BOOST_TEST(all.size() == 6U);
  for (const Comparison& c : all) BOOST_TEST(c.passed, c.name);
}

BOOST_AUTO_TEST_CASE(altered_published_digit_fails) {
  const std::string paper = read_reference("published/assaad-panosso-macedo.csv");
  BOOST_TEST(compare_published_text(paper).passed);
  for (const char* altered : {",0.585,", ",0.587,", ",0.686,"}) {
    const Comparison comparison = compare_published_text(replace_first(paper, ",0.586,", altered));
    BOOST_TEST(!comparison.passed);
    BOOST_TEST(comparison.message.find("re_omega is off by") != std::string::npos);
  }
}

BOOST_AUTO_TEST_CASE(known_discrepancy_must_match_error) {
  const std::string paper = read_reference("published/assaad-panosso-macedo.csv");
  const std::string header = paper.substr(0, paper.find(",note\n") + 6);
  const auto check_row = [&](const std::string& re, const std::string& discrepancy) {
    return compare_published_text(header + "-2,2,2,0,regular,0.7," + re + ",-0.0807929,,," +
                                  discrepancy + ",,,,\n")
        .passed;
  };
  BOOST_TEST(check_row("0.5326002", ""));
  BOOST_TEST(check_row("0.5326072", "7.0e-6"));
  BOOST_TEST(!check_row("0.5326072", ""));
  BOOST_TEST(!check_row("0.5326073", "7.0e-6"));
  BOOST_TEST(!check_row("0.5326072", "-7.0e-6"));
  BOOST_TEST(!check_row("0.5326002", "-4.4e-8"));
}

BOOST_AUTO_TEST_CASE(rejects_malformed_published_table) {
  const std::string paper = read_reference("published/assaad-panosso-macedo.csv");
  for (const auto& [from, to, text] :
       {std::tuple("# units: M", "# units: km", "units 'km' is invalid"),
        {"# citation", "# author", "'# citation:' line"},
        {"# format: 1", "# format: 2", "format '2'"},
        {",0.586,", ",0.586", "15"},
        {",0.586,", ",nan,", "'nan'"},
        {",0.586,", ",,", "im_omega is empty"}}) {
    const char* fragment = text;
    CHECK_THROWS_WITH(compare_published_text(replace_first(paper, from, to)), BadInput, fragment);
  }
}

BOOST_AUTO_TEST_CASE(reproof_detects_altered_catalogue_digit) {
  const TemporaryDirectory directory;
  const std::string path = directory.path("modes.csv");
  BOOST_REQUIRE(run_program("table -l 2 -m 2 -a 0.7 --digits 32 -o " + path).exit_code == 0);
  const std::string table = read_file(path, 1 << 20);
  BOOST_TEST(compare_catalogue(path, std::nullopt, {}).passed);
  for (const auto& [from, to] :
       {std::pair("0.5326002435510180172081539794333", "0.5326002435510180172081539794334"),
        {"2.9031", "2.9032"}}) {
    write_file(path, replace_first(table, from, to));
    BOOST_TEST(!compare_catalogue(path, Sample{5, 1}, {}).passed);
  }
}

BOOST_AUTO_TEST_CASE(checksum_detects_change_outside_sample) {
  const TemporaryDirectory directory;
  std::filesystem::copy("reference/catalogue", directory.path("catalogue"));
  const std::string file = "catalogue/s-2_l2.csv";
  write_file(directory.path(file),
             replace_first(read_reference(file), "0.53260024355", "0.53260024356"));
  std::filesystem::remove(directory.path("catalogue/s-2_l3.csv"));
  const Comparison sums =
      compare_checksums({directory.path(file)}, directory.path("catalogue/checksums.txt"));
  BOOST_TEST(!sums.passed);
  BOOST_TEST(sums.message.starts_with("not listed"));

  for (const auto& entry : std::filesystem::directory_iterator(directory.path("catalogue"))) {
    if (entry.path().extension() == ".csv") std::filesystem::remove(entry);
  }
  BOOST_REQUIRE(run_program("table -l 2 -m 2 -a 0.7 -o " + directory.path(file)).exit_code == 0);
  const ProcessResult run = run_shell("KERRBALL_REFERENCE=" + directory.path("") +
                                      " \"$KERRBALL\" verify --only catalogue --format json");
  BOOST_TEST(run.exit_code == 1);
  const Json checks = Json::parse(run.out).at("checks");
  BOOST_TEST(checks.at(0).at("passed") == true);
  BOOST_TEST(checks.at(1).at("passed") == false);
}

BOOST_AUTO_TEST_CASE(rejects_unknown_part) {
  CHECK_THROWS_WITH(require_parts({.parts = {"gauges"}}), BadInput, "part 'gauges' is unknown");
}

BOOST_AUTO_TEST_SUITE_END()
