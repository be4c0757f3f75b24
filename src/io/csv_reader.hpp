// A strict reader for kerrball's own CSV files: comment lines that start with '#', a header, and
// rows with as many cells as the header. Other solvers' files are read by verify/check.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "io/input_file.hpp"

namespace kerrball {

/// Skips blank lines and whitespace around cells. A cell may be quoted, within one line. Failures
/// throw BadInput with the path and the line number.
class CsvReader {
 public:
  /// Reads up to and including the header.
  explicit CsvReader(InputFile& file);

  /// The comment lines above the header, each with its '#'.
  const std::vector<std::string>& comments() const { return comments_; }
  /// Empty if the file has none.
  const std::vector<std::string>& header() const { return header_; }
  void require_header(const std::string& expected) const;

  /// False at the end of the file.
  bool read_row(std::vector<std::string>& cells);
  long line_number() const { return line_number_; }
  /// Runs `read`, and prefixes the message of a BadInput with the path and the line number.
  void run_with_line_context(const std::function<void()>& read) const;

 private:
  bool read_cells(std::vector<std::string>& cells);

  InputFile& file_;
  std::vector<std::string> comments_;
  std::vector<std::string> header_;
  long line_number_ = 0;
};

}  // namespace kerrball
