#include "io/text_table.hpp"

#include <algorithm>

#include "kerrball/support/text.hpp"

namespace kerrball {

std::string wrap_text(std::string_view text, std::string_view indent) {
  std::string wrapped;
  if (text.ends_with('\n')) text.remove_suffix(1);
  for (std::string_view line : split(text, '\n')) {
    for (std::size_t width = max_text_width; line.size() > width;
         width = max_text_width - indent.size()) {
      std::size_t end = line.rfind(' ', width);
      if (end == std::string_view::npos || end <= line.find_first_not_of(' '))
        end = line.find(' ', width);
      if (end == std::string_view::npos) break;
      wrapped.append(line.substr(0, end)).append("\n").append(indent);
      line.remove_prefix(end + 1);
    }
    wrapped.append(line).append("\n");
  }
  return wrapped;
}

TextTable::TextTable(const std::vector<std::string>& headings) {
  for (const std::string& heading : headings) {
    const std::size_t start = heading.starts_with('<') ? 1 : 0;
    columns_.push_back({heading.substr(start), start == 1, heading.size() - start});
  }
}

void TextTable::add_row(const std::vector<std::string>& cells, std::string_view details) {
  constexpr std::size_t max_buffer_bytes = 8 << 20;
  const auto append_field = [&](std::string_view text) {
    for (const char c : text) buffer_ += c == '\0' ? '?' : c;
    buffer_ += '\0';
  };
  append_field(details);
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const std::string_view cell = j < cells.size() ? cells[j] : std::string_view();
    columns_[j].width = std::max(columns_[j].width, cell.size());
    append_field(cell);
  }
  is_empty_ = false;
  if (buffer_.size() < max_buffer_bytes) return;
  if (!spool_) spool_.emplace();
  spool_->append(buffer_);
  buffer_.clear();
}

std::string TextTable::format_row(const std::vector<std::string_view>& cells,
                                  bool is_header) const {
  std::string line, continuation;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    if (column.is_hidden) continue;
    if (line.empty() || line.size() + column.width <= max_text_width) {
      const std::size_t padding = column.width - cells[j].size();
      line.append(column.is_left_aligned ? 0 : padding, ' ').append(cells[j]);
      line.append(column.is_left_aligned ? padding + 2 : 2, ' ');
    } else if (!is_header && !cells[j].empty()) {
      std::string entry = column.heading.empty() ? "    " : "    " + column.heading + " = ";
      entry += cells[j];
      continuation += column.is_left_aligned ? wrap_text(entry, "      ") : entry + "\n";
    }
  }
  line.erase(line.find_last_not_of(' ') + 1);
  return line + "\n" + continuation;
}

void TextTable::write(Output& output) const {
  std::vector<std::string_view> cells;
  cells.reserve(columns_.size());
  for (const Column& column : columns_) cells.emplace_back(column.heading);
  output.write(format_row(cells, true));
  const auto write_rows = [&](std::string_view block) {
    const auto take_field = [&] {
      const std::string_view field = block.substr(0, block.find('\0'));
      block.remove_prefix(field.size() + 1);
      return field;
    };
    while (!block.empty()) {
      const std::string_view details = take_field();
      for (std::string_view& cell : cells) cell = take_field();
      output.write(format_row(cells, false));
      output.write(details);
    }
  };
  for (std::uint64_t position = 0; spool_ && position < spool_->end();)
    write_rows(spool_->read(position));
  write_rows(buffer_);
}

std::string TextTable::to_string() const {
  Output output;
  write(output);
  return output.take_text();
}

}  // namespace kerrball
