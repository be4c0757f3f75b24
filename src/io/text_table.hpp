// Human-readable text: aligned columns and wrapped paragraphs.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/output.hpp"
#include "io/spool.hpp"

namespace kerrball {

inline constexpr std::size_t max_text_width = 120;

/// Breaks each line of `text` at spaces, so that it fits max_text_width. Continuation lines start
/// with `indent`. The result ends with a newline.
std::string wrap_text(std::string_view text, std::string_view indent = "");

/// A column that does not fit in max_text_width is printed under each row, as "heading = cell".
/// The rows of a large table are kept in a spool.
class TextTable {
 public:
  /// Columns are right-aligned, or left-aligned if their heading starts with '<'.
  explicit TextTable(const std::vector<std::string>& headings);

  /// Missing cells are blank. `details` is printed verbatim below the row.
  void add_row(const std::vector<std::string>& cells, std::string_view details = "");
  void hide_column(std::size_t index) { columns_.at(index).is_hidden = true; }
  bool empty() const { return is_empty_; }

  void write(Output& output) const;
  std::string to_string() const;

 private:
  struct Column {
    std::string heading;
    bool is_left_aligned = false;
    std::size_t width = 0;
    bool is_hidden = false;
  };

  std::string format_row(const std::vector<std::string_view>& cells, bool is_header) const;

  std::vector<Column> columns_;
  bool is_empty_ = true;
  /// Each row is its details and then its cells, each followed by a null character.
  std::string buffer_;
  std::optional<Spool> spool_;
};

}  // namespace kerrball
