#include <algorithm>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "commands/common/shard.hpp"

#include "io/files.hpp"
#include "io/json.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/table_script.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(tables)

BOOST_AUTO_TEST_CASE(resumes_after_full_disk) {
  expect_success(R"sh(
      table -o complete.csv --threads 1
      with_file_size_limit() { (ulimit -f 4; table -o t.csv); }
      exits 2 'same command resumes' with_file_size_limit
      [[ ! -e t.csv && $(wc -l <t.csv.partial) -gt 5 ]]
      exits 2 'other parameters' table -o t.csv -s 0
      sed -i '3s/0\.3/0.4/;3s/0\.0/0.1/' t.csv.partial
      table -o t.csv --threads 3
      cmp t.csv complete.csv
      [[ ! -e t.csv.partial ]])sh");
}

BOOST_AUTO_TEST_CASE(resumes_killed_run_without_recomputing_cells) {
  expect_success(R"sh(
      flags='-l 2 -m 2 -a 0:0.8:0.02 --digits 20'
      table -o complete.json
      # The file size limit stops the first run, so it cannot finish before the kill.
      (ulimit -f 2; exits 2 'same command resumes' table -o t.json --threads 1)
      ln t.json.partial journal
      saved_lines=$(wc -l <journal)
      [[ $saved_lines -gt 2 ]]
      # The second run holds the lock of the journal, and is killed as soon as it has appended to it.
      "$KERRBALL" table $flags -o t.json --threads 1 &
      timeout 120 bash -c "until [[ \$(wc -l <journal) -gt $((saved_lines + 1)) ]]; do sleep 0.002; done"
      kill -9 $! || true; wait
      table -o t.json
      cmp t.json complete.json
      [[ ! -e t.json.partial ]]
      # Each of the 41 cells was computed once. A truncated line does not end in "}]]".
      [[ $(grep -c '}]]$' journal) == 41 && $(grep '}]]$' journal | cut -d, -f1 | cut -d[ -f2 | sort -u | wc -l) == 41 ]])sh");
}

BOOST_AUTO_TEST_CASE(preserves_finished_or_unrelated_output_file) {
  expect_success(R"sh(
      table -o t.csv; cp t.csv copy
      table -o t.csv
      exits 2 'other parameters' table -o t.csv --branch mirror
      cmp t.csv copy
      echo notes >notes.csv
      exits 2 'choose another file' table -o notes.csv
      [[ $(cat notes.csv) == notes ]]
      exits 2 'another run' flock busy.csv.partial "$KERRBALL" table $flags -o busy.csv)sh");
}

BOOST_AUTO_TEST_CASE(merges_gnu_parallel_shards_to_unsharded_table) {
  expect_success(R"sh(
      table -o complete.csv
      table -o complete.json
      parallel --will-cite "$KERRBALL" table $flags --shard {}/4 -o part{}.csv ::: 1 2 3
      table --shard 4/4 -o part4.json
      sed -i 's/$/\r/;1s/^/\xef\xbb\xbf/' part2.csv
      for format in csv json; do
        "$KERRBALL" merge part4.json part?.csv -o merged.$format
        cmp merged.$format complete.$format
      done
      exits 2 'missing shards: 2/4, 4/4' "$KERRBALL" merge part1.csv part3.csv
      exits 2 'both shard 1/4' "$KERRBALL" merge part1.csv part1.csv
      sed '$d' part1.csv >short.csv
      exits 2 'incomplete' "$KERRBALL" merge short.csv
      sed -E 's/(\.[0-9]{6})[0-9]+/\1/' part1.csv >rounded.csv
      exits 2 'lost digits' "$KERRBALL" merge rounded.csv
      sed '1s/format 1/format 2/' part1.csv >later.csv
      exits 2 'format 2' "$KERRBALL" merge later.csv)sh");
}

BOOST_AUTO_TEST_CASE(merge_matches_single_run_in_every_format) {
  expect_success(R"sh(
      flags='-l 2 -m 2 -n 0,8 -a 0.0,0.7,1 --digits 8'
      for k in 1 2 3 4 5 6 7; do table --shard $k/7 -o part$k.json 2>/dev/null || true; done
      for format in table csv json; do
        table --format $format > complete  2>complete.err || [[ $? == 3 ]]
        # Too few descriptors for all shards at once, whatever the caller has open.
        (exec 3>&- 4>&- 5>&- 6>&- 7>&-; ulimit -n 8
         "$KERRBALL" merge part?.json --format $format >merged 2>merged.err) || [[ $? == 3 ]]
        cmp merged  complete ; cmp merged.err complete.err
      done
      exits 3 'could not prove' "$KERRBALL" merge <(cat part1.json) part[2-7].json -o piped.json
      cmp piped.json  complete 
      [[ -z $("$KERRBALL" merge part[1-6].json 2>/dev/null) ]])sh");
}

BOOST_AUTO_TEST_CASE(rejects_invalid_stream_before_end_of_input) {
  expect_success(R"sh(
      rejects() { exits 2 "$1" timeout 60 "$KERRBALL" merge <(printf "$2"; yes "$3"); }
      rejects 'is not a CSV or JSON file' '' 'l,m,n'
      rejects 'not written by kerrball table' '{"command": "check", "rows": [' '1,'
      rejects 'too large' '{"data": [' '1,'
      rejects 'mode 1' '{"modes": [' '{"l": 2},'
      rejects 'too deeply' '{"data": ' '['
      rejects 'invalid JSON' '' '{"l": 2}'
      rejects 'parameters' '# kerrball table format 1\n' 'l,m,n'
      exits 2 '64 MiB' timeout 60 "$KERRBALL" merge <(echo '# kerrball table format 1'; cat /dev/zero))sh");
}

BOOST_AUTO_TEST_CASE(reads_sorted_keys_quoted_cells_and_cr_line_endings) {
  const TemporaryDirectory directory;
  const std::string table =
      run_program("table -l 2 -m 2 -a 0:0.2:0.1 --digits 8 --format json").out;
  Json moved = Json::parse(table);
  moved.erase("parameters");
  moved["parameters"] = Json::parse(table)["parameters"];
  write_file(directory.path("t.json"), format_json(moved));
  BOOST_TEST(run_program("merge --format json " + directory.path("t.json")).out == table);
  expect_success(R"sh(
      table -o t.csv
      sed -E '5,$s/([^,]+)/"\1"/g' t.csv | tr '\n' '\r' >saved.csv
      "$KERRBALL" merge saved.csv -o saved.csv
      cmp t.csv saved.csv)sh");
}

BOOST_AUTO_TEST_CASE(records_unproved_mode_and_continues) {
  expect_success(R"sh(
      flags='-l 2 -m 2 -a 1.0,0.5 --digits 12'
      exits 3 'could not prove' table -o t.csv
      grep -q '^-2,2,2,0,0,prograde,1,0,,,,,,,,[^,]*m/2[^,]*$' t.csv
      grep -q '^-2,2,2,0,0,prograde,0.5,0,0.464123025' t.csv
      exits 3 'could not prove' "$KERRBALL" merge t.csv -o again.csv
      cmp t.csv again.csv)sh");
}

BOOST_AUTO_TEST_CASE(shards_partition_cells_and_spins_evenly) {
  for (const int count : {1, 2, 7, 8, 1200}) {
    std::vector<int> owners(1000);
    for (int index = 1; index <= count; ++index) {
      const auto cells = Shard{index, count}.list_cells(owners.size());
      BOOST_TEST(cells.size() - owners.size() / count <= 1);
      for (const std::size_t cell : cells) {
        ++owners.at(cell);
        BOOST_REQUIRE(Shard::find_owner(cell, count).index == index);
      }
      if (count != 8) continue;
      // With 8 spins, 125 cells have the last of them.
      BOOST_TEST(std::count_if(cells.begin(), cells.end(), [](auto c) { return c % 8 == 7; }) < 32);
    }
    BOOST_CHECK(owners == std::vector<int>(1000, 1));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
