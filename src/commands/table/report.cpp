#include "commands/table/report.hpp"

#include <fmt/format.h>

#include "commands/common/mode_report.hpp"
#include "io/json_writer.hpp"
#include "io/text_table.hpp"
#include "kerrball/support/version.hpp"
#include "records/extra_rows.hpp"
#include "records/parameters.hpp"
#include "records/table_file.hpp"

namespace kerrball {
namespace {

constexpr std::string_view table_conventions =
    "G = c = M = 1; time dependence exp(-i omega t); a is a/M and exact; A = l(l+1) - s(s+1) at "
    "a = 0; l and n (from 0) are those at a = 0; the true real and imaginary parts each lie within "
    "the radius of the decimals as printed";

}  // namespace

std::string format_table_command_comment(const Value& parameters) {
  return "# command: kerrball table " + format_flags(parameters);
}

Report make_table_report(const Value& parameters, const Value& rows) {
  Report report{.command = "table",
                .parameters = parameters,
                .results = {{"command_line", "kerrball table " + format_flags(parameters)},
                            {"conventions", table_conventions}}};
  set_mode_rows(report, rows);
  report.csv_columns = list_table_columns(parameters);
  report.csv_preamble =
      fmt::format("{}{} (version {})\n{}\n# conventions: {}\n{}{}\n", table_signature,
                  file_format_version, version(), format_table_command_comment(parameters),
                  table_conventions, parameters_prefix, format_json_value(parameters));
  report.write_text = [parameters, rows](Output& output) {
    // The last convention concerns radii, which this format does not print.
    const std::string_view conventions = table_conventions.substr(0, table_conventions.rfind(';'));
    output.write(format_table_command_comment(parameters) + "\n");
    output.write(wrap_text(fmt::format("# conventions: {}", conventions), "#   "));
    write_mode_table(output, rows, parameters["digits"].to_long(), deserialize_extras(parameters));
  };
  return report;
}

}  // namespace kerrball
