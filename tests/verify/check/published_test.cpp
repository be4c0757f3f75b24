// Published tables, if ../shared/published has them.
#include <algorithm>
#include <filesystem>

#include "tests/verify/check/helpers.hpp"

namespace kerrball::check {
namespace {

/// Checks one file, or all files of a directory.
CheckReport check_published(const char* name, const std::string& arguments = "") {
  const std::string path = testing::find_published_file(name).value();
  CheckCommand command = parse_arguments(arguments);
  if (!std::filesystem::is_directory(path)) {
    command.files = {path};
    return run_command(command);
  }
  for (const auto& entry : std::filesystem::directory_iterator(path))
    command.files.push_back(entry.path());
  std::sort(command.files.begin(), command.files.end());
  return run_command(command);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(published)

BOOST_AUTO_TEST_CASE(reads_every_table_without_options, *testing::requires_published_files()) {
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(testing::find_published_file("").value())) {
    if (entry.is_directory() || entry.path().extension() == ".md") continue;
    const Dataset dataset = read_dataset(read_file(entry.path(), 1 << 24), "", entry.path());
    for (const Row& row : dataset.rows) BOOST_TEST(row.parse_error.empty(), entry.path());
  }
}

BOOST_AUTO_TEST_CASE(berti_retrograde_mode_loses_digits, *testing::requires_published_files()) {
  const CheckReport report = check_published("berti_kerr/n1l2mm2.dat");
  const Json& row = report.results["rows"][8];
  BOOST_TEST(
      join_column(report, "verdict").starts_with("ok ok ok ok ok ok ok inaccurate inaccurate"));
  BOOST_TEST(row["a"].get<std::string>() == "0.99");
  BOOST_TEST(std::abs(std::stod(row["error"].get<std::string>()) - 7e-6) < 5e-7);
  BOOST_TEST(report.exit_code == 1);
}

BOOST_AUTO_TEST_CASE(motohashi_and_cook_pass_at_their_accuracy,
                     *testing::requires_published_files() *
                         testing::requires_effort(testing::Effort::normal)) {
  CHECK_CONTAINS(check_published("motohashi", "--tol 1e-37").text,
                 "31 rows at --tol 1e-37: 31 ok.");
  CHECK_CONTAINS(check_published("cook", "--tol 1e-11").text, "123 rows at --tol 1e-11: 123 ok.");
}

BOOST_AUTO_TEST_CASE(aim_prints_more_digits_than_are_correct,
                     *testing::requires_published_files() *
                         testing::requires_effort(testing::Effort::normal)) {
  const CheckReport report = check_published("other_solvers/aim_scalar_schwarzschild.dat");
  BOOST_TEST(join_column(report, "digits").starts_with("8 15 21 "));
  BOOST_TEST(join_column(report, "printed_digits").starts_with("79 "));
}

BOOST_AUTO_TEST_CASE(cook_mixing_and_motohashi_excitation_pass,
                     *testing::requires_published_files()) {
  for (const auto& [file, key] :
       {std::pair<const char*, std::string>("cook/KerrQNM_l3m-2n1.txt", "mixing"),
        {"motohashi/s-2l2m2n1.dat", "excitation"}}) {
    const CheckReport report = check_published(file, "--with " + key);
    BOOST_TEST_REQUIRE(report.exit_code == 0, report.text);
    for (const Json& row : report.results["rows"])
      BOOST_TEST(std::stod(row.at("error_" + key).get<std::string>()) < 1e-10);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
