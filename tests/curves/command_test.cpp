#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "commands/common/journal.hpp"
#include "commands/common/shard.hpp"
#include "io/files.hpp"

#include "io/json.hpp"
#include "records/atlas.hpp"
#include "records/curve_file.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/table_script.hpp"
#include "verify/atlas.hpp"

namespace kerrball {
namespace {

using testing::run_program;

const std::string atlas_path = "reference/atlas/s-2_l2_m2_n0.json";

bool contains_text(const std::string& text, const std::string& fragment) {
  return text.find(fragment) != std::string::npos;
}

Curve load_saved_curve() { return load_atlas_curve({}, "reference/atlas").value(); }

}  // namespace

BOOST_AUTO_TEST_SUITE(curve_command)

BOOST_AUTO_TEST_CASE(at_option_encloses_known_mode) {
  const auto run =
      run_program("curve " + atlas_path + " --branch regular --at 0.7,0.9 --format json");
  BOOST_TEST_REQUIRE(run.exit_code == 0);
  const Json modes = Json::parse(run.out)["modes"];
  BOOST_TEST(modes.size() == 2U);
  BOOST_TEST(modes[0]["branch"] == "prograde");
  BOOST_TEST((Rational::parse(modes[0]["omega"]["radius"].get<std::string>()) <=
              Rational::power_of_ten(-15)));
  BOOST_TEST(ball_from_json(modes[0]["omega"])
                 .contains(testing::make_decimal_ball("0.53260024355101801720815",
                                                      "-0.08079287315500766015888", 22)));
}

BOOST_AUTO_TEST_CASE(rejects_corrupt_and_unrelated_files) {
  const testing::TemporaryDirectory directory;
  const std::string path = directory.path("curve.json"), text = read_file(atlas_path, 1 << 20);
  const auto run_and_capture_error = [&](const std::string& content) {
    write_file(path, content);
    const auto run = run_program("curve " + path + " --at 0.5");
    BOOST_TEST(run.exit_code == (run.err.empty() ? 0 : 2));
    return run.err;
  };
  const auto replace_field = [&](const char* pointer, const Json& value) {
    Json document = Json::parse(text);
    document[Json::json_pointer(pointer)] = value;
    return document.dump();
  };
  BOOST_TEST(run_and_capture_error("\xEF\xBB\xBF" + nlohmann::json::parse(text).dump(4) + "\r\n") ==
             "");
  BOOST_TEST(contains_text(
      run_and_capture_error(replace_field("/curves/0/pieces/1/chebyshev_omega/3/0", "1e-5")),
      "checksum"));
  BOOST_TEST(contains_text(
      run_and_capture_error(replace_field("/curves/0/pieces/1/radius_A", "1e-30")), "checksum"));
  BOOST_TEST(contains_text(run_and_capture_error(replace_field("/curves/0/n", 1)), "checksum"));
  BOOST_TEST(contains_text(run_and_capture_error(replace_field("/curves/0/to", "0.9999")), "ends"));
  BOOST_TEST(contains_text(run_and_capture_error(replace_field("/curves/0/pieces/1/from", "0.51")),
                           "does not start"));
  BOOST_TEST(contains_text(
      run_and_capture_error(replace_field("/curves/0/pieces/0/chebyshev_A/0/0", 3.5)), "strings"));
  BOOST_TEST(contains_text(run_and_capture_error(replace_field("/curves/0/pieces", 7)),
                           "expected a list"));
  BOOST_TEST(contains_text(run_and_capture_error(replace_field("/curves/0/counted_re/high", "30")),
                           "counted_re"));
  BOOST_TEST(contains_text(run_and_capture_error(replace_field("/curves/0/branch", nullptr)),
                           "expected a string"));
  BOOST_TEST(contains_text(run_and_capture_error(replace_field("/format", 2)), "format 2"));
  BOOST_TEST(contains_text(run_and_capture_error(replace_field("/command", "table")), "no curves"));
  BOOST_TEST(contains_text(run_and_capture_error(text.substr(0, 3000)), "invalid JSON"));
  BOOST_TEST(contains_text(run_and_capture_error("a,re,im\n"), "not JSON"));
  BOOST_TEST(contains_text(run_and_capture_error(""), "not JSON"));
}

BOOST_AUTO_TEST_CASE(reports_invalid_flag_names) {
  for (const auto& [arguments, fragment] :
       {std::pair<std::string, std::string>{"-l 2 -m 2", "--to"},
        {"-l 2 -m 2 --to 1", "--to"},
        {"-l 2 -m 2 --to 1e-90000", "--to: "},
        {"-l 2 -m 2 --from 1e-90000 --to 0.1", "--from: "},
        {"-l 2 -m 2 --to -0.5", "--from"},
        {"-l 2 -m 2 --to 0.5 --digits 201", "--digits"},
        {"-l 2 -m 2 --to 0.5 --at 0.6", "--at"},
        {"-l 2 -m 2 --to 0.5 --export /absent/a.h", "--export"},
        {atlas_path + " --at 0.9995", "0.999"},
        {atlas_path + " --to 0.5", "--to"},
        {atlas_path + " -n 1", "no curve"},
        {fmt::format("{0} --at 0.5 -o {0}", atlas_path), "same file"}}) {
    const auto run = run_program("curve " + arguments);
    BOOST_TEST(run.exit_code == 2, arguments);
    BOOST_TEST(contains_text(run.err, fragment), run.err);
  }
}

BOOST_AUTO_TEST_CASE(merges_shards_and_resumes_journal) {
  const testing::TemporaryDirectory directory;
  const std::string call = "curve -l 2 -m -1,1 --branch both --to 0.01 --digits 8 --no-label -o ";
  const auto write_curves = [&](const Shard& shard, const std::string& file) {
    run_program(call + directory.path(file) + " --shard " + shard.to_string());
    return read_file(directory.path(file), 1 << 20);
  };
  const std::string complete_output = write_curves({}, "complete.json");
  BOOST_TEST(Json::parse(complete_output)["curves"].size() == 4U);
  BOOST_TEST(write_curves({}, "complete.json") == complete_output);
  const Json first = Json::parse(write_curves({1, 2}, "1.json"));
  write_curves({2, 2}, "2.json");
  const std::string first_path = directory.path("1.json"), second_path = directory.path("2.json");
  BOOST_TEST(run_program("merge " + second_path + " " + first_path + " --format json").out ==
             complete_output);
  BOOST_TEST(contains_text(run_program("merge " + second_path).err, "missing shards: 1/2"));
  BOOST_TEST(contains_text(run_program(call + first_path).err, "other parameters"));

  // A cell in the journal is reused, not proved again: this one is identified by its cause.
  Value::List rows;
  for (const Json& entry : first["curves"]) {
    const Curve curve = deserialize_curve(to_value(entry));
    rows.push_back(
        serialize_curve(Curve(curve.label(), curve.label_status(), curve.pieces(), "marked")));
  }
  Journal(directory.path("resumed.json.partial"),
          to_value(Json::parse(complete_output)["parameters"]))
      .append(Shard{1, 2}.get_cell(0), rows);
  BOOST_TEST(contains_text(write_curves({}, "resumed.json"), "marked"));
  BOOST_TEST(!std::filesystem::exists(directory.path("resumed.json.partial")));
}

BOOST_AUTO_TEST_CASE(split_merges_shards_in_any_order) {
  testing::expect_success(R"sh(
      prove() { "$KERRBALL" curve -l 2 -m -1:1 --branch both --to 0.01 --digits 6 --no-label "$@" >/dev/null; }
      mkdir complete serial concurrent
      prove --split complete
      prove --shard 2/2 --split serial
      prove --shard 1/2 --split serial
      prove --shard 1/2 --split serial
      diff -r serial complete
      prove --shard 1/2 --split concurrent & prove --shard 2/2 --split concurrent
      wait $!
      diff -r concurrent complete
      [[ $(cat complete/* | grep -o '"checksum"' | wc -l) == 6 ]])sh");
}

BOOST_AUTO_TEST_CASE(split_rejects_conflicts_before_proving) {
  testing::expect_success("atlas=" + std::filesystem::absolute(atlas_path).string() + R"sh(
      mkdir sp; file=sp/s-2_l2_m2_n0.json; cp $atlas $file
      curve() { timeout 60 "$KERRBALL" curve "$@"; }
      exits 2 'other parameters' curve -l 2 -m 2 --to 0.01 --no-label --split sp -o out.json
      [[ ! -e out.json && ! -e out.json.partial ]]
      exits 2 'same file as the input' curve $file --branch regular --split sp
      exits 2 'same file as the output' curve $atlas --split sp -o $file
      curve $atlas --branch mirror --split sp >/dev/null
      [[ $(grep -o '"checksum"' $file | wc -l) == 2 && $(ls -A sp) == s-2_l2_m2_n0.json ]]
      echo notes >$file
      exits 2 'choose another directory' curve $atlas --split sp
      [[ $(cat $file) == notes ]]
      exits 2 'is not a directory' curve -l 2 -m 2 --to 0.999 --digits 200 --split absent)sh");
}

BOOST_AUTO_TEST_CASE(exported_header_rejects_fast_math) {
  testing::expect_success("atlas=" + std::filesystem::absolute(atlas_path).string() + R"sh(
      "$KERRBALL" curve $atlas --export modes.h >/dev/null
      echo '#include "modes.h"' >main.c
      cc -fsyntax-only main.c
      exits 1 'invalid under -ffast-math' cc -ffast-math -fsyntax-only main.c)sh");
}

BOOST_AUTO_TEST_CASE(incomplete_curve_exits_3) {
  const auto run = run_program("curve -l 2 -m 0 -n 9 --from 0.32 --to 0.33 --format json");
  BOOST_TEST(run.exit_code == 3);
  BOOST_TEST(contains_text(Json::parse(run.out)["curves"][0]["cause"], "0.305661"));
}

BOOST_AUTO_TEST_CASE(exported_header_matches_library_doubles) {
  const testing::TemporaryDirectory directory;
  write_file(directory.path("main.c"), R"(#include <stdio.h>
#include "modes.h"
#include "modes.h"
int main(void) {
  double re, im, bound = kerrball_sm2_l2_m2_n0_regular_omega(0.9, &re, &im);
  printf("%.16e %.16e %.16e %g", re, im, bound, kerrball_sm2_l2_m2_n0_mirror_A(0.9991, &re, &im));
  return 0;
})");
  const auto run = testing::run_shell(fmt::format(
      "\"$KERRBALL\" curve {0} --export {1}modes.h > /dev/null && cd {1} && cc -std=c99 -pedantic "
      "-Wall -Wextra -Werror -ffp-contract=off main.c && ./a.out",
      atlas_path, directory.path("")));
  const auto [value, bound] = load_saved_curve().omega(0.9);
  BOOST_TEST(
      run.out == fmt::format("{:.16e} {:.16e} {:.16e} -1", value.real(), value.imag(), bound),
      run.err);
}

BOOST_AUTO_TEST_CASE(atlas_is_complete_with_counted_labels) {
  const std::vector<ModeLabel> labels = list_atlas_labels("reference/atlas");
  BOOST_TEST(labels.size() == (5U + 7 + 9) * 8);
  std::uintmax_t bytes = 0;
  for (const ModeLabel& label : labels) {
    const std::string path = "reference/atlas/" + format_atlas_file_name(label);
    BOOST_TEST_INFO_SCOPE(path);
    bytes += std::filesystem::file_size(path);
    const Json file = Json::parse(read_file(path, 1 << 20));
    BOOST_TEST(file["parameters"]["digits"] == 15);
    BOOST_TEST_REQUIRE(file["curves"].size() == 2U);
    BOOST_TEST(file["curves"][0]["branch"] != file["curves"][1]["branch"]);
    for (const Json& curve : file["curves"]) {
      BOOST_TEST((curve["l"] == label.l && curve["m"] == label.m && curve["n"] == label.n));
      BOOST_TEST((curve["from"] == "0" && curve["to"] == "0.999"));
      BOOST_TEST(curve["label_status"] == "counted");
    }
  }
  BOOST_TEST(bytes < 10000000U);
}

BOOST_AUTO_TEST_CASE(verifier_rejects_perturbed_curve) {
  const Curve curve = load_saved_curve();
  std::vector<CurvePiece> pieces = curve.pieces();
  const Spin joint(pieces[1].to);
  BOOST_TEST(verify::contains_point_proof(curve, joint, 15));
  BOOST_TEST(verify::contains_reproved_piece(curve.label(), pieces[0], 15));
  for (CurvePiece& piece : {std::ref(pieces[0]), std::ref(pieces[2])})
    piece.separation.coefficients[5][1] =
        piece.separation.coefficients[5][1] + 3 * piece.separation.radius;
  BOOST_TEST(
      !verify::contains_point_proof({curve.label(), curve.label_status(), pieces}, joint, 15));
  BOOST_TEST(!verify::contains_reproved_piece(curve.label(), pieces[0], 15));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball
