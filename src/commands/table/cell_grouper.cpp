#include "commands/table/cell_grouper.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "kerrball/tracking/locate.hpp"
#include "records/mode_rows.hpp"

namespace kerrball {
namespace {

bool has_labels(const Value& row, const Value& labels) {
  return std::ranges::all_of(
      labels.fields(), [&](const Value::Field& field) { return row[field.key] == field.value; });
}

}  // namespace

void CellGrouper::add_row(const Value& row) {
  while (cell() < grid_.size() &&
         !has_labels(row, serialize_label(get_next_label(), grid_.spin(cell())))) {
    close_cell();
  }
  ++row_count_;
  if (cell() >= grid_.size()) {
    throw BadInput(
        fmt::format("{} has unexpected rows from row {}: its parameters do not produce them",
                    quote(path_), row_count_));
  }
  members_.push_back(row);
}

void CellGrouper::finish() {
  while (cell() < grid_.size()) close_cell();
}

ModeLabel CellGrouper::get_next_label() const {
  ModeLabel label = grid_.label(cell());
  label.member = static_cast<int>(members_.size());
  return label;
}

void CellGrouper::close_cell() {
  const Spin& a = grid_.spin(cell());
  if (std::ssize(members_) < count_members(grid_.label(cell()), a)) {
    throw BadInput(fmt::format("{} is incomplete: row {} should be {} at a = {}", quote(path_),
                               row_count_ + 1, describe(get_next_label()), a.to_string()));
  }
  sink_(cell(), std::exchange(members_, Value::List()));
  ++closed_cell_count_;
}

}  // namespace kerrball
