#include "verify/check/read/table.hpp"

#include <algorithm>

#include "kerrball/support/errors.hpp"
#include "verify/check/read/number.hpp"

namespace kerrball::check {

Record::Record(long line, const Cells& cells) : line_(line) {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) --count;
  ends_.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    text_ += cells[i];
    ends_.push_back(static_cast<std::uint32_t>(text_.size()));
  }
  text_.shrink_to_fit();
}

std::string_view Record::cell(std::size_t index) const {
  if (index >= ends_.size()) return {};
  const std::size_t start = index == 0 ? 0 : ends_[index - 1];
  return std::string_view(text_).substr(start, ends_[index] - start);
}

Cells Record::cells() const {
  Cells copies;
  for (std::size_t i = 0; i < size(); ++i) copies.emplace_back(cell(i));
  return copies;
}

int count_numbers(std::string_view cell) {
  try {
    if (const auto number = parse_number(cell)) return number->im.value == 0 ? 1 : 2;
  } catch (const BadInput&) {
    return 1;  // beyond the limits: rejected later if its column is used
  }
  return is_missing_number(cell) ? 1 : 0;
}

std::size_t count_numbers(const Cells& cells) {
  std::size_t count = 0;
  for (const std::string& cell : cells) count += count_numbers(cell);
  return count;
}

std::size_t count_non_empty(const Cells& cells) {
  return cells.size() - std::count(cells.begin(), cells.end(), "");
}

bool is_numeric_row(const Cells& cells) {
  const std::size_t number_count = count_numbers(cells);
  return number_count >= 2 && 2 * number_count >= count_non_empty(cells);
}

}  // namespace kerrball::check
