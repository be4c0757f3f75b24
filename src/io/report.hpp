// A command's results, and their output formats.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "io/output.hpp"
#include "io/value.hpp"

namespace kerrball {

/// The value of "format" in every file that kerrball writes.
inline constexpr int file_format_version = 1;

enum class Format { table, json, csv, latex };

struct OutputFile {
  std::string path;
  Format format = Format::table;
};

/// The values are the program's exit codes.
enum class Outcome { proved = 0, comparison_failed = 1, bad_input = 2, unproved = 3 };

/// Long lists are generated (Value::from_generator) and the text is a function, so only the format
/// that is requested is produced, one row at a time. Both must own their data.
struct Report {
  std::string command = {};
  Value parameters = Value::Record();
  /// The keys that follow "parameters" in JSON.
  Value results = Value::Record();

  /// The list of records that tabular formats print.
  Value rows = {};
  /// The CSV header. If empty, a first pass over `rows` finds it.
  std::vector<std::string> csv_columns = {};
  /// Comment lines above the CSV header.
  std::string csv_preamble = {};

  /// Writes the human-readable format.
  std::function<void(Output&)> write_text = nullptr;

  /// Lines for standard error: what was not proved, and why.
  std::vector<std::string> warnings = {};
  Outcome outcome = Outcome::proved;
  /// Whether the file of -o has been written.
  bool is_written = false;

  /// Sets write_text for a short text.
  void set_text(std::string text);
  /// Adds a warning and sets the outcome to `unproved`.
  void add_unproved(std::string warning);
};

/// The complete JSON object: format, version, command, parameters and results.
Value make_document(const Report& report);

void write_report(Output& output, const Report& report, Format format);
/// Replaces the file atomically: see FileWriter.
void write_report_file(const OutputFile& file, const Report& report);
std::string format_report(const Report& report, Format format);

}  // namespace kerrball
