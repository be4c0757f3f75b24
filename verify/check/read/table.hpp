// The output of every reader: text cells, with no meaning attached.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace kerrball::check {

using Cells = std::vector<std::string>;

/// One line of a table. Its cells share one buffer; trailing empty cells are not stored.
class Record {
 public:
  Record(long line, const Cells& cells);

  /// In HDF5, the row of the dataset, from 1.
  long line() const { return line_; }
  std::size_t size() const { return ends_.size(); }
  /// Empty beyond size().
  std::string_view cell(std::size_t index) const;
  Cells cells() const;

 private:
  long line_;
  std::string text_;
  std::vector<std::uint32_t> ends_;
};

/// A comment, a title or the path of a dataset.
struct Caption {
  long line = 0;
  /// The index of the first record below it.
  std::size_t next_record = 0;
  std::string text;
  /// Whether it precedes an earlier table of its document, so that later captions may override it.
  bool is_superseded = false;
};

enum class Container { delimited, typeset, json, hdf5 };

struct Table {
  Container container = Container::delimited;
  /// Of delimited text; ' ' denotes any run of white space.
  char separator = ',';
  /// The keys of JSON. In the other containers, header lines are records or captions.
  Cells keys = {};
  std::vector<Caption> captions = {};
  std::vector<Record> records = {};
  /// What the reader did not read.
  std::vector<std::string> remarks = {};
};

/// 2 for a complex number, 1 for a real number or a marker such as NaN, and otherwise 0.
int count_numbers(std::string_view cell);
std::size_t count_numbers(const Cells& cells);
std::size_t count_non_empty(const Cells& cells);
/// Whether at least half of the non-empty cells are numbers.
bool is_numeric_row(const Cells& cells);

}  // namespace kerrball::check
