// The files in tests/data/release-0.1.0 are read in full. A new proof may differ from theirs in the
// last digits and the radius, so it is compared by overlap.
#include <algorithm>
#include <filesystem>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "io/files.hpp"
#include "io/json.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing {

const std::string released_table = "table -l 2 -m 2 -n 0,8 -a 0.0,0.7,1 --digits 12";

/// A copy of the release's files, in which the program runs. Its table has unproved rows.
struct ReleasedFiles {
  ReleasedFiles() { std::filesystem::copy("tests/data/release-0.1.0", directory.path("")); }

  std::string read_text(const std::string& file) const {
    return read_file(directory.path(file), 1 << 20);
  }
  Json read_json(const std::string& file) const { return Json::parse(read_text(file)); }
  /// The lines of a CSV table from the second, since the first has the version.
  std::string read_csv_body(const std::string& file) const {
    return read_text(file).substr(read_text(file).find('\n'));
  }

  std::string run_command(const std::string& arguments, int exit_code = 3) const {
    const ProcessResult result =
        run_shell("cd " + directory.path("") + "; \"$KERRBALL\" " + arguments);
    BOOST_REQUIRE_MESSAGE(result.exit_code == exit_code, arguments + ": " + result.err);
    return result.out;
  }

  TemporaryDirectory directory;
};

namespace {

void expect_same_modes(const Json& current, const Json& released) {
  BOOST_REQUIRE(current.size() == released.size());
  for (std::size_t i = 0; i < current.size(); ++i) {
    for (const char* key : {"s", "l", "m", "n", "q", "branch", "a", "member"}) {
      BOOST_TEST(format_json(current[i].at(key)) == format_json(released[i].at(key)));
    }
    for (const char* key : {"omega", "A"}) {
      if (released[i].at(key).is_null()) continue;
      const Complex ball = ball_from_json(current[i].at(key));
      BOOST_TEST(ball.overlaps(ball_from_json(released[i].at(key))));
      const double radius = std::stod(format_cell(current[i][key].at("radius")));
      BOOST_TEST(radius <= 1e-12 * std::max(1.0, std::abs(ball.approx())));
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(released_files)

BOOST_FIXTURE_TEST_CASE(merges_released_tables_and_shards, ReleasedFiles) {
  for (const std::string files : {"table.csv", "table.json", "shard-2.json shard-1.csv"}) {
    run_command("merge " + files + " -o merged.csv");
    BOOST_TEST(read_csv_body("merged.csv") == read_csv_body("table.csv"));
    run_command("merge " + files + " -o merged.json");
    BOOST_TEST(format_json(read_json("merged.json")["modes"]) ==
               format_json(read_json("table.json")["modes"]));
  }
}

BOOST_FIXTURE_TEST_CASE(merges_released_shard_with_current_shard, ReleasedFiles) {
  run_shell("cd " + directory.path("") + "; \"$KERRBALL\" " + released_table +
            " --shard 2/2 -o new.csv");
  run_command("merge shard-1.csv new.csv -o merged.json");
  expect_same_modes(read_json("merged.json")["modes"], read_json("table.json")["modes"]);
}

BOOST_FIXTURE_TEST_CASE(reuses_finished_table_unchanged, ReleasedFiles) {
  const std::string before = read_csv_body("table.csv");
  run_command(released_table + " -o table.csv");
  BOOST_TEST(read_csv_body("table.csv") == before);
}

BOOST_FIXTURE_TEST_CASE(resumes_released_journal, ReleasedFiles) {
  // A second name for the journal shows what is appended to it.
  std::filesystem::create_hard_link(directory.path("resumed.json.partial"),
                                    directory.path("journal"));
  const std::size_t old_size = read_text("journal").size();
  run_command(released_table + " -o resumed.json");
  BOOST_TEST(!std::filesystem::exists(directory.path("resumed.json.partial")));
  expect_same_modes(read_json("resumed.json")["modes"], read_json("table.json")["modes"]);
  for (int cell = 0; cell < 6; ++cell) {
    const bool is_recomputed =
        read_text("journal").find(" [" + std::to_string(cell) + ",", old_size) != std::string::npos;
    BOOST_TEST(is_recomputed == (cell >= 3));
  }
}

BOOST_FIXTURE_TEST_CASE(accepts_released_report_as_baseline, ReleasedFiles) {
  run_command("check solver.csv", 1);
  run_command("check solver.csv --baseline report.json", 0);
  std::string worse = read_text("solver.csv");
  worse.replace(worse.find("0.532600243551"), 14, "0.532700243551");
  write_file(directory.path("solver.csv"), worse);
  run_command("check solver.csv --baseline report.json", 1);
}

BOOST_FIXTURE_TEST_CASE(check_reads_the_tables, ReleasedFiles) {
  const Json released = read_json("table.json")["modes"];
  for (const std::string file : {"table.csv", "table.json"}) {
    const ProcessResult result =
        run_program("check --tol 1e-11 --format json " + directory.path(file));
    const Json rows = Json::parse(result.out).at("rows");
    BOOST_TEST(std::count_if(rows.begin(), rows.end(), [](const Json& row) {
                 return row["verdict"] == "ok";
               }) == std::count_if(released.begin(), released.end(), [](const Json& row) {
                 return !row["omega"].is_null();
               }));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
