// The JUnit XML format, written with pugixml.
#include <sstream>

#include <fmt/format.h>
#include <pugixml.hpp>

#include "io/files.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/report/sections.hpp"

namespace kerrball::check {
namespace {

pugi::xml_node append_suite(pugi::xml_node parent, const char* tag, const std::string& name) {
  pugi::xml_node suite = parent.append_child(tag);
  suite.append_attribute("name") = name.c_str();
  for (const char* counter : {"tests", "failures", "errors"}) suite.append_attribute(counter) = 0;
  return suite;
}

void increment_counter(pugi::xml_node suite, const char* counter) {
  for (const pugi::xml_node node : {suite, suite.parent()})
    node.attribute(counter) = node.attribute(counter).as_int() + 1;
}

void append_case(pugi::xml_node suite, const std::string& name, bool is_failure, bool is_error,
                 std::string_view type, const std::string& message) {
  pugi::xml_node test_case = suite.append_child("testcase");
  test_case.append_attribute("classname") = suite.attribute("name").value();
  test_case.append_attribute("name") = name.c_str();
  pugi::xml_node body = test_case.append_child(is_failure ? "failure"
                                               : is_error ? "error"
                                                          : "system-out");
  body.text() = message.c_str();
  increment_counter(suite, "tests");
  if (!is_failure && !is_error) return;
  body.append_attribute("type") = std::string(type).c_str();
  body.append_attribute("message") = message.c_str();
  increment_counter(suite, is_failure ? "failures" : "errors");
}

void append_table_suite(pugi::xml_node root, const TableResult& table) {
  pugi::xml_node suite = append_suite(root, "testsuite", format_path(*table.dataset));
  for (const RowResult& result : table.rows) {
    std::string message(to_string(result.verdict));
    if (result.error) message += ", error " + format_upper_bound(*result.error, 3);
    if (const std::string findings = describe_findings(result); !findings.empty())
      message += ": " + findings;
    append_case(suite, fmt::format("line {}: {}", result.row->line, describe_case(result)),
                result.is_failure(), result.is_undecided(), to_string(result.verdict), message);
  }
  const std::string diagnosis =
      table.diagnosis
          ? "\n" + describe_diagnosis(*table.dataset, table.rows.size(), *table.diagnosis)
          : "";
  suite.append_child("system-out").text() = (describe_schema(*table.dataset) + diagnosis).c_str();
}

}  // namespace

void write_junit(const Audit& audit, const std::string& path) {
  pugi::xml_document document;
  const pugi::xml_node root = append_suite(document, "testsuites", "kerrball check");
  for (const TableResult& table : audit.tables) append_table_suite(root, table);
  if (audit.searches) {
    const pugi::xml_node suite = append_suite(root, "testsuite", "window");
    for (const WindowSearch& entry : *audit.searches) {
      std::vector<std::string> lines = list_search_problems(entry);
      for (const FoundMode& mode : entry.missing)
        lines.push_back("lacking: " + describe_missing_mode(mode));
      append_case(suite, describe_sector(entry), !entry.missing.empty(), !entry.is_complete(),
                  entry.missing.empty() ? "unproved" : "lacking",
                  lines.empty() ? "no mode is lacking" : join(lines, "; "));
    }
  }
  if (audit.vanished_rows && !audit.vanished_rows->empty()) {
    const pugi::xml_node suite = append_suite(root, "testsuite", "baseline");
    for (const Baseline::Entry& entry : *audit.vanished_rows)
      append_case(suite, describe_vanished_row(entry), true, false, "vanished",
                  "the row of the baseline has vanished");
  }
  std::ostringstream xml;
  document.save(xml, "  ");
  write_file(path, xml.str());
}

}  // namespace kerrball::check
