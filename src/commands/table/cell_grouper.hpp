// Groups the rows of a table file by cell, and checks that they are exactly those of its shard.
#pragma once

#include <string>

#include "commands/common/resumable.hpp"
#include "commands/common/shard.hpp"
#include "kerrball/study/mode_sweep.hpp"

namespace kerrball {

/// Passes each of the shard's cells to the sink, in order. Throws BadInput, naming `path`, at a row
/// that is missing or unexpected.
class CellGrouper {
 public:
  CellGrouper(const ModeGrid& grid, const Shard& shard, std::string path, CellSink sink)
      : grid_(grid), shard_(shard), path_(std::move(path)), sink_(std::move(sink)) {}

  void add_row(const Value& row);
  /// After the last row.
  void finish();

 private:
  std::size_t cell() const { return shard_.get_cell(closed_cell_count_); }
  /// The label of the next row, if that is in the same cell.
  ModeLabel get_next_label() const;
  void close_cell();

  const ModeGrid& grid_;
  Shard shard_;
  std::string path_;
  CellSink sink_;
  std::size_t closed_cell_count_ = 0;
  std::size_t row_count_ = 0;
  Value::List members_;
};

}  // namespace kerrball
