// Runs `check`, or only its reader, on a table that is given as text.
#pragma once

#include <sstream>

#include <fmt/format.h>
#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "commands/check/options.hpp"
#include "io/files.hpp"
#include "io/json.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::check {

struct CheckReport {
  int exit_code = 0;
  /// The human-readable report, or the message of a rejection.
  std::string text;
  Json results = {};
  std::string json = {};
  std::vector<std::string> warnings = {};
};

/// `arguments` is a command line without the files.
inline CheckCommand parse_arguments(const std::string& arguments) {
  Arguments values;
  std::istringstream tokens(arguments);
  for (std::string flag, value; tokens >> flag;) {
    if (flag == "--unlabelled") {
      values.emplace(flag, true);
    } else if (tokens >> value) {
      values.erase(flag);
      values.emplace(flag, value);
    }
  }
  CheckCommand command;
  OptionTable options;
  declare_check_options(options, command);
  options.load(values);
  return command;
}

inline CheckReport run_command(const CheckCommand& command) {
  try {
    const Report report = run_check(command);
    return {static_cast<int>(report.outcome), format_report(report, Format::table), report.results,
            format_report(report, Format::json), report.warnings};
  } catch (const BadInput& error) {
    return {2, error.what()};
  }
}

inline CheckReport check_table(const std::string& text, const std::string& arguments = "",
                               const std::string& name = "table.csv") {
  CheckCommand command = parse_arguments(arguments);
  command.tables = {{name, text}};
  return run_command(command);
}

/// The first options that a report or a rejection advises; empty if there are none.
inline std::string get_advice(const CheckReport& report) {
  const std::size_t start = report.text.find(" with -");
  if (start == std::string::npos) return "";
  const std::string rest = report.text.substr(start + 6);
  return rest.substr(0, std::min(rest.find(", "), rest.find(" or with")));
}

/// One key of every row, as "ok inaccurate null".
inline std::string join_column(const CheckReport& report, const char* key) {
  std::string text;
  for (const Json& row : report.results.at("rows")) {
    const Json& value = row.at(key);
    text +=
        (text.empty() ? "" : " ") + (value.is_string() ? value.get<std::string>() : value.dump());
  }
  return text;
}

inline Dataset read_dataset(std::string_view bytes, const std::string& arguments = "",
                            const std::string& path = "t.csv") {
  const auto source =
      std::make_shared<Source>(path, parse_arguments(arguments).read_options, std::string(bytes));
  return std::move(source->read(source->options()).front());
}

/// "s l m n a re im [re_A im_A];" for each valid row, and "line N: error;" for the others.
inline std::string format_rows(const Dataset& dataset) {
  std::string text;
  const auto append_number = [&](const ComplexNumber& z) {
    text += " " + z.re.value.to_string() + " " + z.im.value.to_string();
  };
  for (const Row& row : dataset.rows) {
    if (!row.parse_error.empty()) {
      text += fmt::format("line {}: {};", row.line, row.parse_error);
      continue;
    }
    const ModeLabel label = dataset.conventions.convert_labels(row).label;
    text += fmt::format("{} {} {} {} {}", label.s, label.l, label.m, label.n,
                        row.a.value().value.to_string());
    append_number(row.omega.value());
    for (const OutputValue& value : row.values) append_number(value.number);
    text += ";";
  }
  return text;
}

/// The rows, or the message of the rejection.
inline std::string read_as_text(std::string_view bytes, const std::string& arguments = "",
                                const std::string& path = "t.csv") {
  try {
    return format_rows(read_dataset(bytes, arguments, path));
  } catch (const BadInput& error) {
    return error.what();
  }
}

inline boost::test_tools::assertion_result check_contains(std::string_view text,
                                                          std::string_view fragment) {
  boost::test_tools::assertion_result result(text.find(fragment) != std::string_view::npos);
  result.message() << fragment << " is not in: " << text;
  return result;
}

}  // namespace kerrball::check

#define CHECK_CONTAINS(text, fragment) BOOST_TEST(kerrball::check::check_contains(text, fragment))
