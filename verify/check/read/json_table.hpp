// Reader for JSON: flattens a tree into records. The caller classifies the keys.
#pragma once

#include <functional>
#include <utility>

#include "verify/check/read/table.hpp"

namespace kerrball::check {

struct KeyClass {
  enum class Kind {
    unknown,
    label,            ///< identifies a record, and is inherited by the records nested beside it
    complex_value,    ///< an array of two real numbers is one value
    real_value,       ///< every array is a column
    auxiliary_value,  ///< a value that does not make its object a record
    context,          ///< an object whose labels belong to its parent, such as "parameters"
    wrapper,          ///< adds nothing to the names of its members, such as "results"
    failures,         ///< its entries name records that have no value
    excluded          ///< not read, such as "reference" or "guesses"
  };
  Kind kind = Kind::unknown;
  /// Equal for synonymous labels.
  int label_id = 0;
  /// Whether such a label alone shows that its object is a record.
  bool is_identifying = false;
  /// The column names and cells that the key itself gives, as "220" does.
  std::vector<std::pair<std::string, std::string>> cells = {};
};

struct JsonVocabulary {
  std::function<KeyClass(std::string_view key)> classify;
  /// The column of a value that has only labels for a key.
  std::string value_column;
  /// The only member that is read from a report of kerrball.
  std::string_view report_key;
};

/// An entry that has labels and no value becomes a record with empty cells, unless another record
/// has the same labels. Throws BadInput.
Table read_json_table(std::string text, const JsonVocabulary& vocabulary);

}  // namespace kerrball::check
