#include "io/csv_reader.hpp"

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

std::vector<std::string> split_csv_line(std::string_view line) {
  constexpr std::size_t max_cells = 100000;
  std::vector<std::string> cells(1);
  bool in_quotes = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == ',' && !in_quotes) {
      cells.emplace_back();
    } else if (line[i] != '"') {
      cells.back() += line[i];
    } else if (in_quotes && line.substr(i).starts_with("\"\"")) {
      cells.back() += line[++i];
    } else {
      in_quotes = !in_quotes;
    }
    if (cells.size() > max_cells)
      throw BadInput(fmt::format("the line exceeds the limit of {} cells", max_cells));
  }
  if (in_quotes) throw BadInput("a quotation mark is not closed");
  for (std::string& cell : cells) cell = std::string(trim(cell));
  return cells;
}

}  // namespace

CsvReader::CsvReader(InputFile& file) : file_(file) { read_cells(header_); }

void CsvReader::require_header(const std::string& expected) const {
  run_with_line_context([&] {
    if (join(header_, ",") != expected)
      throw BadInput("unexpected header: expected " + expected + "; found " +
                     quote(join(header_, ",")));
  });
}

bool CsvReader::read_row(std::vector<std::string>& cells) {
  if (!read_cells(cells)) return false;
  run_with_line_context([&] {
    if (cells.size() == header_.size()) return;
    throw BadInput(fmt::format("found {} cells, expected {}", cells.size(), header_.size()));
  });
  return true;
}

void CsvReader::run_with_line_context(const std::function<void()>& read) const {
  try {
    read();
  } catch (const BadInput& error) {
    throw BadInput(fmt::format("{}, line {}: {}", quote(file_.path()), line_number_, error.what()));
  }
}

bool CsvReader::read_cells(std::vector<std::string>& cells) {
  std::size_t comment_bytes = 0;
  for (std::string text; file_.read_line(text);) {
    ++line_number_;
    const std::string_view line = trim(text);
    if (line.find_first_not_of(", ") == std::string_view::npos) continue;
    if (!line.starts_with('#')) {
      run_with_line_context([&] { cells = split_csv_line(line); });
      return true;
    }
    if (!header_.empty()) continue;
    comments_.emplace_back(line);
    comment_bytes += line.size() + sizeof(std::string);
    if (comment_bytes > InputFile::max_record_bytes) {
      throw BadInput(fmt::format("{} has over {} MiB of comments above its header",
                                 quote(file_.path()), InputFile::max_record_bytes >> 20));
    }
  }
  return false;
}

}  // namespace kerrball
