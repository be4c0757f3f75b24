// The flags, JSON keys and CSV columns of release 0.1.0 are all still there.
#include <algorithm>
#include <set>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "io/files.hpp"
#include "io/json.hpp"
#include "kerrball/support/text.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing {
namespace {

Json load_released_interface() {
  return Json::parse(read_file("tests/data/release-0.1.0/interface.json", 1 << 20));
}

/// Adds "modes[].omega.re:string" and so on, for each plain value that is not null, and the bare
/// path for each key.
void collect_keys(const Json& value, const std::string& path, std::set<std::string>& keys) {
  keys.insert(path);
  if (value.is_object()) {
    for (const auto& item : value.items()) {
      collect_keys(item.value(), (path.empty() ? "" : path + ".") + item.key(), keys);
    }
  } else if (value.is_array()) {
    for (const Json& element : value) collect_keys(element, path + "[]", keys);
  } else {
    keys.insert(path + ":" + value.type_name());
  }
}

std::string run_and_capture_output(const Json& call, const std::string& format) {
  const ProcessResult run = run_shell("cd tests/data/release-0.1.0; \"$KERRBALL\" " +
                                      format_cell(call["arguments"]) + " --format " + format);
  BOOST_REQUIRE_MESSAGE(run.exit_code == call["exit_code"].get<int>(), run.err);
  return run.out;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(released_commands)

BOOST_AUTO_TEST_CASE(each_command_keeps_its_flags) {
  const Json flags = load_released_interface().at("flags");
  BOOST_REQUIRE(flags.size() == 9);
  for (const auto& command : flags.items()) {
    const std::string help = run_program(command.key() + " --help").out;
    const std::string names = command.value();
    for (const std::string_view flag : split(names, ' ')) {
      BOOST_TEST(help.find("\n  " + std::string(flag) + " ") != std::string::npos,
                 command.key() << " has " << flag);
    }
  }
}

BOOST_AUTO_TEST_CASE(each_command_keeps_its_keys_and_columns) {
  const Json calls = load_released_interface().at("calls");
  for (const Json& call : calls) {
    BOOST_TEST_INFO_SCOPE(format_cell(call["arguments"]));
    std::set<std::string> keys;
    collect_keys(Json::parse(run_and_capture_output(call, "json")), "", keys);
    for (const Json& key : call.at("keys")) BOOST_TEST(keys.contains(key), key);

    if (!call.contains("columns")) continue;
    const std::string csv = run_and_capture_output(call, "csv");
    const auto lines = split(csv, '\n');
    const auto header = split(
        *std::find_if(lines.begin(), lines.end(), [](auto line) { return !line.starts_with('#'); }),
        ',');
    const std::string columns = call["columns"];
    for (const std::string_view column : split(columns, ',')) {
      BOOST_TEST(std::count(header.begin(), header.end(), column) == 1, column);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
