#include "verify/check/read/container.hpp"

#include <algorithm>
#include <utility>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/delimited.hpp"
#include "verify/check/read/gzip.hpp"
#include "verify/check/read/json_tree.hpp"
#include "verify/check/read/limits.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/read/typeset.hpp"

namespace kerrball::check {

std::vector<Table> read_tables(std::string_view bytes, const JsonVocabulary& vocabulary) {
  std::string text =
      is_gzip(bytes) ? decode_text(decompress_gzip(bytes, max_file_bytes)) : decode_text(bytes);
  if (trim(text).empty()) throw BadInput("the file is empty");
  std::vector<Table> tables;
  if (is_json(text)) {
    tables.push_back(read_json_table(std::move(text), vocabulary));
    return tables;
  }
  tables = read_markdown_tables(text);
  for (Table& table : read_latex_tables(text)) tables.push_back(std::move(table));
  std::erase_if(tables, [](const Table& table) {
    return std::all_of(table.records.begin(), table.records.end(),
                       [](const Record& record) { return count_numbers(record.cells()) == 0; });
  });
  std::stable_sort(tables.begin(), tables.end(), [](const Table& x, const Table& y) {
    return x.records.front().line() < y.records.front().line();
  });
  if (tables.empty()) tables.push_back(read_delimited(text));
  return tables;
}

}  // namespace kerrball::check
