#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/harness/table_script.hpp"

namespace kerrball::testing {
namespace {

/// What the program prints as JSON. It must end with this code.
nlohmann::json run_and_parse_json(const std::string& arguments, int exit_code = 0) {
  const ProcessResult run = run_program(arguments + " --format json");
  BOOST_TEST_REQUIRE(run.exit_code == exit_code, run.err);
  return nlohmann::json::parse(run.out);
}

bool printed_ball_contains(const nlohmann::json& ball, const char* re, const char* im = "0") {
  const auto parse_field = [&](const char* key) { return Rational::parse(ball.value(key, "0")); };
  return abs(parse_field("re") + parse_field("value") - Rational::parse(re)) <=
             parse_field("radius") &&
         abs(parse_field("im") - Rational::parse(im)) <= parse_field("radius");
}

Rational parse_printed_radius(const nlohmann::json& ball) {
  return Rational::parse(ball.at("radius").get<std::string>());
}

BOOST_AUTO_TEST_SUITE(mode_extras)

// The hertz and seconds come from the 300 digits of tests/data, in decimal arithmetic.
BOOST_AUTO_TEST_CASE(adds_only_requested_keys) {
  const std::string flags = "mode -l 2 -m 2 -a 0.7 --digits 35";
  const auto plain = run_and_parse_json(flags)["modes"][0];
  auto mode =
      run_and_parse_json(flags + " --with mixing,excitation --mass 62 --redshift 0.09")["modes"][0];
  BOOST_TEST(mode["mixing"].size() == 9);
  BOOST_TEST(mode["mixing"][1]["l"] == 3);
  BOOST_TEST(printed_ball_contains(mode["mixing"][1]["coefficient"],
                                   "0.07022978582035707985159279399025256183623",
                                   "-0.0106603904410339663910320017565539910198"));
  BOOST_TEST(mode["mixing_tail"] == "4.1e-14");
  BOOST_TEST(printed_ball_contains(mode["excitation"],
                                   "0.002967242917439637517298797845362704656456",
                                   "0.01063849756178829272576627797319079693336"));
  BOOST_TEST((parse_printed_radius(mode["excitation"]) <= Rational::power_of_ten(-37)));
  BOOST_TEST(
      printed_ball_contains(mode["frequency_hz"], "254.6559217423718561017371334200655767221568"));
  BOOST_TEST(printed_ball_contains(mode["damping_time_s"],
                                   "0.004119975750868136863175658945428931905636719"));
  BOOST_TEST((parse_printed_radius(mode["damping_time_s"]) <= Rational::power_of_ten(-38)));
  for (const char* key :
       {"mixing", "mixing_tail", "excitation", "frequency_hz", "damping_time_s"}) {
    BOOST_TEST(mode.erase(key) == 1);
  }
  BOOST_TEST(mode == plain);
}

BOOST_AUTO_TEST_CASE(preserves_extras_through_shards_resume_and_merge) {
  expect_success(R"sh(
      flags='-s -2,0 -l 1:2 -m -2,1 -a -0.5,0 --digits 12 --with excitation,mixing --mass 62 --redshift 1/3'
      table --shard 1/2 -o 1.csv
      table --shard 2/2 -o 2.json
      for format in csv json txt; do
        table -o complete.$format
        "$KERRBALL" merge 2.json 1.csv -o merged.$format
        cmp merged.$format complete.$format
      done
      grep -q 'radius_mixing_1,.*,radius_mixing_10,mixing_tail$' complete.csv
      with_file_size_limit() { (ulimit -f 4; table -o t.csv); }
      exits 2 'same command resumes' with_file_size_limit
      exits 2 'other parameters' table -o t.csv --l-max 5
      table -o t.csv
      table -o t.csv
      cmp t.csv complete.csv
      $(sed -n 's/^# command: kerrball/'"${KERRBALL//\//\\/}"'/p' complete.csv) -o again.csv
      cmp again.csv complete.csv)sh");
}

BOOST_AUTO_TEST_CASE(keeps_mode_and_reports_cause_for_checked_label) {
  const auto modes =
      run_and_parse_json("mode -l 2 -m -2 -a 0.1,1 --digits 10 --prove-label --mass 1", 3)["modes"];
  BOOST_TEST((modes[0]["label_status"] == "joined" || modes[0]["label_status"] == "counted"));
  BOOST_TEST(modes[0]["cause"].is_null());
  BOOST_TEST(modes[1]["label_status"] == "checked");
  BOOST_TEST(modes[1]["cause"].get<std::string>().starts_with("label: "));
  BOOST_TEST(modes[1]["omega"].is_object());
  expect_success(R"sh(
      flags='-l 2 -m -2 -a 0,0.1,1 --digits 8 --prove-label'
      exits 3 'every requested quantity' table -o complete.csv
      grep -q -- '--prove-label$' complete.csv
      table --shard 1/2 -o 1.csv || table --shard 2/2 -o 2.csv || true
      [[ -e 2.csv ]] || exits 3 'label: ' table --shard 2/2 -o 2.csv
      exits 3 'label: ' "$KERRBALL" merge 1.csv 2.csv -o merged.csv
      cmp merged.csv complete.csv
      sed -i 's/,checked,,$/,joined,,/' complete.csv
      exits 2 'both a mode and a cause' "$KERRBALL" merge complete.csv)sh");
}

BOOST_AUTO_TEST_CASE(rejects_corrupt_extras) {
  expect_success(R"sh(
      flags='-l 2 -m 2 -a 0.7 --digits 12 --with mixing --l-max 3 --mass 62'
      table -o t.csv
      corrupt() { sed "$1" t.csv >corrupt.csv; "$KERRBALL" merge corrupt.csv; }
      exits 2 'lost digits' corrupt 's/0\.0702297858[0-9]*/0.0702298/'
      exits 2 'lost digits' corrupt 's/,277\.57[0-9]*/,277.57/'
      exits 2 'mixing_tail' corrupt 's/4\.0e-3$/0.00/'
      exits 2 'must list l = 2 to 3' corrupt 's/,[^,]*,[^,]*,[^,]*,4\.0e-3$/,,,,4.0e-3/'
      exits 2 'gives no cause' corrupt 's/,277\.57[0-9]*,[^,]*/,,/'
      exits 2 'header' corrupt 's/"l_max":3/"l_max":4/'
      flags='-l 2 -m 2 -a 0.7,0.8 --digits 12'
      table --shard 1/2 -o 1.csv
      table --shard 2/2 -o 2.csv --mass 10
      exits 2 'other parameters' "$KERRBALL" merge 1.csv 2.csv)sh");
}

BOOST_AUTO_TEST_CASE(reports_cause_of_invalid_flags) {
  expect_success(R"sh(
      flags='-l 2:3 -m 2 -a 0.7'
      mode() { "$KERRBALL" mode $flags "$@"; }
      for command in mode table; do
        exits 2 'not one of mixing, excitation' $command --with mixing,phase
        exits 2 '--l-max requires --with' $command --l-max 5
        exits 2 '--l-max: l_max = 2' $command --with mixing --l-max 2
        exits 2 '--redshift requires --mass' $command --redshift 1
        exits 2 '--mass' $command --mass 0
        exits 2 '--mass: ' $command --mass 1e500
        exits 2 '--redshift' $command --mass 1 --redshift -1
      done)sh");
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(eigenfunction_points)

BOOST_AUTO_TEST_CASE(prints_requested_points_exactly_at_low_digits) {
  const std::string flags =
      "eigenfunction -l 2 -m 2 -a 0.7 --grid none --sigma 0.999999999999999,1 --x 1/3 --digits 1";
  const auto printed = run_and_parse_json(flags);
  BOOST_TEST(printed["sigma"][0] == "0.999999999999999");
  BOOST_TEST(printed["x"][0] == "0.33333333333");
  BOOST_TEST(run_program(flags).out.find("0.999999999999999  1/3") != std::string::npos);
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(harmonic_command)

// The prolate eigenvalue 9.228304 is that of SciPy, pro_cv(0, 0, 10).
BOOST_AUTO_TEST_CASE(returns_eigenvalue_coefficients_and_values) {
  const auto harmonics = run_and_parse_json(
      "harmonic -s 0 -l 0 -m 0:1 -c 0,10i --x -1:1:0.5 --digits 4 --l-max 2")["harmonics"];
  BOOST_TEST_REQUIRE(harmonics.size() == 2);
  BOOST_TEST(harmonics[0]["x"][1] == "-0.5");
  BOOST_TEST(printed_ball_contains(harmonics[0]["values"][4], "0.70710678"));
  BOOST_TEST(harmonics[0]["mixing_tail"] == "0");
  BOOST_TEST(harmonics[1]["c"] == "10i");
  BOOST_TEST(harmonics[1]["mixing"].size() == 3);
  BOOST_TEST(printed_ball_contains(harmonics[1]["harmonic_A"], "9.228304"));
}

BOOST_AUTO_TEST_CASE(isolates_failure_at_branch_point) {
  const auto harmonics = run_and_parse_json(
      "harmonic -s 0 -l 0:1 -m 0 -c 2.6016706928903197+1.8247707492088026i --x 0", 3)["harmonics"];
  BOOST_TEST(harmonics[0]["harmonic_A"].is_null());
  BOOST_TEST(harmonics[0]["cause"].get<std::string>().find("branch point") != std::string::npos);
  BOOST_TEST(harmonics[1]["values"].size() == 1);
}

BOOST_AUTO_TEST_CASE(writes_every_format_and_rejects_bad_input) {
  expect_success(R"sh(
      harmonic() { "$KERRBALL" harmonic -l 2 -m 2 --digits 3 "$@"; }
      harmonic -c -1 --x -1,1 --l-max 2 -o h.csv
      [[ $(tail -1 h.csv) == -2,2,2,-1,5.9912,0.0000,6e-5,1,1.2831,0.0000,6e-5,0.9845,0.0000,6e-5,1.8e-1, ]]
      harmonic -c -1 | grep -qF 'A = 5.991 + 0.000i'
      if command -v gnuplot; then
        harmonic -c 1-i --plot one.svg; grep -qF 'Im S (dashed)' one.svg
        harmonic -c 0:2:0.1 --plot many.svg; grep -qF '(2, 2)' many.svg
      fi
      exits 2 '-c is required' harmonic
      exits 2 '0.37-0.056i' harmonic -c 1+2
      exits 2 '-c: c = ' harmonic -c 60i
      exits 2 '--x' harmonic -c 1 --x 0:2:1
      exits 2 '--l-max' harmonic -c 1 --l-max 1)sh");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kerrball::testing
