#include "io/report.hpp"

#include <utility>

#include "io/csv.hpp"
#include "io/files.hpp"
#include "io/json_writer.hpp"
#include "io/latex.hpp"
#include "kerrball/support/version.hpp"

namespace kerrball {

void Report::set_text(std::string text) {
  write_text = [content = std::move(text)](Output& output) { output.write(content); };
}

void Report::add_unproved(std::string warning) {
  warnings.push_back(std::move(warning));
  outcome = Outcome::unproved;
}

Value make_document(const Report& report) {
  Value document = {{"format", file_format_version},
                    {"version", version()},
                    {"command", report.command},
                    {"parameters", report.parameters}};
  document.update(report.results);
  return document;
}

void write_report(Output& output, const Report& report, Format format) {
  switch (format) {
    case Format::table:
      if (report.write_text) report.write_text(output);
      break;
    case Format::json:
      write_json(output, make_document(report), JsonLayout::indented);
      output.write("\n");
      break;
    case Format::csv:
      output.write(report.csv_preamble);
      write_csv(output, report.rows, report.csv_columns);
      break;
    case Format::latex:
      write_latex(output, report);
      break;
  }
  output.flush();
}

void write_report_file(const OutputFile& file, const Report& report) {
  FileWriter writer(file.path);
  Output output([&](std::string_view block) { writer.write(block); });
  write_report(output, report, file.format);
  writer.commit();
}

std::string format_report(const Report& report, Format format) {
  Output output;
  write_report(output, report, format);
  return output.take_text();
}

}  // namespace kerrball
