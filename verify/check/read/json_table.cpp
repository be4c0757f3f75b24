#include "verify/check/read/json_table.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/json_tree.hpp"
#include "verify/check/read/limits.hpp"
#include "verify/check/read/text.hpp"

namespace kerrball::check {
namespace {

using KeyKind = KeyClass::Kind;

struct JsonField {
  std::string name;
  const JsonNode* node = nullptr;
  /// The cell, if there is no node.
  std::string text = {};
};
using JsonFields = std::vector<JsonField>;

/// An array, or an object with the keys "0", "1" and so on, as pandas writes one.
bool is_sequence(const JsonNode& node) {
  const auto has_index_key = [](const JsonNode& item) {
    return contains_only(item.key, "0123456789");
  };
  return node.is_array() || (!node.items.empty() && node.items[0].key.size() < 3 &&
                             std::all_of(node.items.begin(), node.items.end(), has_index_key));
}

bool is_scalar_array(const JsonNode& node) {
  return node.is_array() &&
         std::all_of(node.items.begin(), node.items.end(), std::mem_fn(&JsonNode::is_scalar));
}

bool is_real_pair(const JsonNode& node) {
  return node.items.size() == 2 && is_scalar_array(node) && count_numbers(node.items[0].text) < 2;
}

bool is_matrix(const JsonNode& node) {
  return node.is_array() && !node.items.empty() && is_scalar_array(node.items[0]);
}

/// [{"l": 2, "coefficient": ...}, ...] or [{"perturb": ..., "shift": ...}, ...], as kerrball writes
/// an indexed output.
bool is_coefficient_list(const JsonNode& node) {
  return node.is_array() && !node.items.empty() && node.items[0].items.size() == 2 &&
         (node.items[0].find_member("coefficient") != nullptr ||
          (node.items[0].find_member("perturb") != nullptr &&
           node.items[0].find_member("shift") != nullptr));
}

class JsonFlattener {
 public:
  explicit JsonFlattener(const JsonVocabulary& vocabulary) : vocabulary_(vocabulary) {}

  Table flatten(const JsonNode& root) {
    visit(root, {});
    if (table_.records.empty() && unnamed_matrix_ != nullptr) {
      add_matrix(unnamed_matrix_->items, nullptr, {});
    } else {
      add_valueless_records();
    }
    std::stable_sort(table_.records.begin(), table_.records.end(),
                     [](const Record& x, const Record& y) { return x.line() < y.line(); });
    // A null in place of {"re": ..., "im": ...} is not another column.
    for (const auto& [name, index] : column_indices_) {
      const auto member = column_indices_.lower_bound(name + ".");
      if (!filled_keys_.contains(index) && member != column_indices_.end() &&
          member->first.starts_with(name + "."))
        table_.keys[index].clear();
    }
    if (!skipped_keys_.empty()) {
      table_.remarks.push_back("keys not read: " +
                               join({skipped_keys_.begin(), skipped_keys_.end()}, ", "));
    }
    return std::move(table_);
  }

 private:
  const KeyClass& classify(std::string_view key) {
    const auto cached = classes_.find(key);
    if (cached != classes_.end()) return cached->second;
    return classes_.emplace(key, vocabulary_.classify(normalize_text(key))).first->second;
  }
  bool is_label(std::string_view key) { return classify(key).kind == KeyKind::label; }
  bool is_value(std::string_view key) {
    return classify(key).kind == KeyKind::complex_value ||
           classify(key).kind == KeyKind::real_value;
  }

  /// Whether an identifying label occurs anywhere in the node, as a member or as a key.
  bool has_labels(const JsonNode& node) {
    if (is_coefficient_list(node)) return false;
    return std::any_of(node.items.begin(), node.items.end(), [&](const JsonNode& item) {
      if (item.is_scalar() && node.is_array()) return is_label_name(item);
      if (is_sequence(node)) return has_labels(item);
      const KeyClass& key = classify(item.key);
      return key.is_identifying || !key.cells.empty() ||
             (key.kind != KeyKind::excluded && has_labels(item));
    });
  }
  bool is_label_name(const JsonNode& cell) {
    return cell.text.size() < 20 && !contains_any(cell.text, "0123456789") &&
           classify(cell.text).is_identifying;
  }

  /// Separates an object's own fields, with dotted names, from the children that hold records.
  void partition(const JsonNode& object, const std::string& prefix, JsonFields& fields,
                 std::vector<const JsonNode*>& children) {
    for (const JsonNode& item : object.items) {
      const std::string name = prefix + std::string(item.key);
      const KeyClass& key = classify(item.key);
      const bool is_nested =
          !item.items.empty() && (!is_sequence(item) || !item.items[0].is_scalar());
      if (key.kind == KeyKind::context && item.is_object()) {
        for (const JsonNode& member : item.items) {
          if (is_label(member.key) && object.find_member(member.key) == nullptr)
            fields.push_back({std::string(member.key), &member});
        }
      } else if (key.kind == KeyKind::excluded && is_nested) {
        skip(item);
      } else if (!key.cells.empty() || is_zero_among_decimal_keys(item, object) ||
                 (is_nested && (key.kind == KeyKind::failures || has_labels(item))) ||
                 (is_nested && is_sequence(item) && !is_value(name) && !is_label(name) &&
                  key.kind != KeyKind::auxiliary_value && !is_coefficient_list(item))) {
        children.push_back(&item);
      } else if (is_nested && !is_sequence(item)) {
        partition(item, key.kind == KeyKind::wrapper ? prefix : name + ".", fields, children);
      } else {
        fields.push_back({name, &item});
      }
    }
  }

  static bool is_zero_among_decimal_keys(const JsonNode& item, const JsonNode& object) {
    return item.key == "0" &&
           std::any_of(object.items.begin(), object.items.end(),
                       [](const JsonNode& x) { return x.key.starts_with("0."); });
  }

  void skip(const JsonNode& member) {
    constexpr std::size_t max_listed_keys = 20;
    if (skipped_keys_.size() < max_listed_keys) skipped_keys_.insert(quote(member.key));
  }

  void set_cell(Cells& cells, const std::string& name, std::string_view text) {
    const auto [entry, is_new] = column_indices_.emplace(name, column_indices_.size());
    if (is_new) table_.keys.push_back(normalize_text(name));
    require_within_limit(table_.keys.size(), max_columns, "columns");
    cells.resize(table_.keys.size());
    std::string& cell = cells[entry->second];
    if (!text.empty()) filled_keys_.insert(entry->second);
    cell += (cell.empty() ? "" : " and ") + normalize_text(text);  // a repeated key is no number
  }

  void set_cells(Cells& cells, const std::string& name, const JsonNode& node) {
    constexpr std::size_t max_tuple_size = 5;
    if (node.is_scalar()) return set_cell(cells, name, node.text);
    std::vector<std::string> tuple;
    for (const JsonNode& item : node.items) {
      const JsonNode* coefficient = item.find_member("coefficient");
      if (node.is_object()) {
        set_cells(cells, fmt::format("{}.{}", name, item.key), item);
      } else if (coefficient != nullptr && item.find_member("l") != nullptr) {
        set_cells(cells, fmt::format("{}_{}", name, item.find_member("l")->text), *coefficient);
      } else if (item.find_member("perturb") != nullptr && item.find_member("shift") != nullptr) {
        const auto index = &item - node.items.data() + 1;
        for (const char* key : {"perturb", "shift"})
          set_cells(cells, fmt::format("{}_{}", key, index), *item.find_member(key));
        if (index == 1 && gauge_ != nullptr) set_cells(cells, "gauge", *gauge_);
      } else if (tuple.size() <= max_tuple_size) {
        tuple.emplace_back(item.text);
      }
    }
    if (!tuple.empty())
      set_cell(cells, name, tuple.size() == 1 ? tuple[0] : "(" + join(tuple, ";") + ")");
  }

  /// Row `index` of `count` rows whose columns are arrays, or the only row if `count` is 0.
  Record make_record(long line, const JsonFields& fields, const JsonFields& inherited,
                     std::size_t index = 0, std::size_t count = 0) {
    check_interrupt();
    Cells cells;
    std::set<int> label_ids;
    const auto add_field = [&](const JsonField& field) {
      if (is_label(field.name)) label_ids.insert(classify(field.name).label_id);
      if (field.node == nullptr) return set_cell(cells, field.name, field.text);
      const JsonNode& node = *field.node;
      const bool is_column = count > 0 && is_sequence(node) && !is_coefficient_list(node);
      if (is_column && node.items.size() == count)
        return set_cells(cells, field.name, node.items[index]);
      if (is_column && node.items.size() > 1 && is_value(field.name)) {
        throw BadInput(
            fmt::format("line {}: {} has {} values; expected {}, as in the other columns",
                        node.line, quote(field.name), node.items.size(), count));
      }
      if (!is_column || classify(field.name).kind != KeyKind::unknown)
        set_cells(cells, field.name, node);
    };
    for (const JsonField& field : fields) add_field(field);
    for (auto field = inherited.rbegin(); field != inherited.rend(); ++field) {
      if (!label_ids.contains(classify(field->name).label_id)) add_field(*field);
    }
    require_within_limit(cell_count_ += cells.size() + 1, max_cells, "cells");
    require_within_limit(table_.records.size() + valueless_.size(), max_rows, "rows");
    return {line, cells};
  }

  /// `names` is the array of column names, or null.
  void add_matrix(std::span<const JsonNode> rows, const JsonNode* names,
                  const JsonFields& inherited) {
    for (const JsonNode& row : rows) {
      if (names != nullptr && row.is_array() && row.items.size() > names->items.size()) {
        throw BadInput(fmt::format("line {}: the row has {} cells; expected {}", row.line,
                                   row.items.size(), names->items.size()));
      }
      JsonFields fields;
      for (std::size_t i = 0; i < row.items.size(); ++i) {
        const bool is_named = names != nullptr && i < names->items.size();
        fields.push_back({is_named ? std::string(names->items[i].text) : fmt::format("#{}", i + 1),
                          &row.items[i]});
      }
      table_.records.push_back(make_record(row.line, fields, inherited));
    }
  }

  bool is_header(const JsonNode& node) {
    return is_scalar_array(node) &&
           std::any_of(node.items.begin(), node.items.end(), [&](const JsonNode& item) {
             return count_numbers(item.text) == 0 && is_value(item.text);
           });
  }

  /// The length of the value columns, if the object holds one array per column.
  std::size_t count_rows(const JsonFields& fields) {
    for (const JsonField& field : fields) {
      const JsonNode& node = *field.node;
      if (is_value(field.name) && is_sequence(node) && !is_coefficient_list(node) &&
          !(is_real_pair(node) && classify(field.name).kind == KeyKind::complex_value))
        return node.items.size();
    }
    return 0;
  }

  /// A legend such as "frequency": "M omega" is not a value.
  bool has_value(const JsonField& field) {
    const std::string_view text = field.node->text;
    return is_value(field.name) && (count_numbers(text) > 0 || !(is_value(text) || text == "1/M"));
  }

  /// The labels that the records below an object inherit: the innermost come last.
  JsonFields extend_inherited(JsonFields inherited, const JsonFields& fields) {
    constexpr std::size_t max_inherited = 64;
    for (const JsonField& field : fields) {
      if (is_label(field.name) && inherited.size() < max_inherited &&
          (count_numbers(field.node->text) > 0 || classify(field.name).is_identifying))
        inherited.push_back(field);
    }
    return inherited;
  }

  /// A member whose key gives labels is an entry, whatever it contains.
  void visit_keyed_member(const JsonNode& member, JsonFields inherited) {
    for (const auto& [name, text] : classify(member.key == "0" ? "0.0" : member.key).cells)
      inherited.push_back({name, nullptr, text});
    if (is_real_pair(member) || count_numbers(member.text) == 2) {
      table_.records.push_back(
          make_record(member.line, {{vocabulary_.value_column, &member}}, inherited));
    } else if (!visit(member, inherited, true)) {
      valueless_.push_back(make_record(member.line, {}, inherited));
    }
  }

  bool visit_object(const JsonNode& object, const JsonFields& inherited, bool is_entry) {
    if (object.find_member("format") != nullptr && object.find_member("command") != nullptr) {
      if (const JsonNode* parameters = object.find_member("parameters"))
        gauge_ = parameters->find_member("gauge");
      if (const JsonNode* rows = object.find_member(vocabulary_.report_key))
        return visit(*rows, {});
    }
    const std::size_t initial_count = table_.records.size() + valueless_.size();
    JsonFields fields;
    std::vector<const JsonNode*> children;
    partition(object, "", fields, children);
    const bool is_row =
        !is_in_failures_ &&
        std::any_of(fields.begin(), fields.end(), [&](const JsonField& x) { return has_value(x); });
    const std::size_t row_count = is_row ? count_rows(fields) : 0;
    for (std::size_t i = 0; is_row && i < std::max<std::size_t>(row_count, 1); ++i)
      table_.records.push_back(make_record(object.line, fields, inherited, i, row_count));
    visit_children(object, children, extend_inherited(inherited, fields), is_row);
    if (table_.records.size() + valueless_.size() > initial_count) return true;
    if (!is_entry) return false;
    if (is_in_failures_)
      std::erase_if(fields, [&](const JsonField& x) { return is_value(x.name); });
    valueless_.push_back(make_record(object.line, fields, inherited));
    return true;
  }

  void visit_children(const JsonNode& object, const std::vector<const JsonNode*>& children,
                      const JsonFields& inherited, bool is_row) {
    const JsonNode* names = nullptr;
    for (const char* key : {"columns", "header", "names", "fields"}) {
      const JsonNode* member = object.find_member(key);
      if (member != nullptr && is_header(*member)) names = member;
    }
    const auto is_main_table = [&](const JsonNode* child) {
      return child->is_array() && classify(child->key).kind == KeyKind::wrapper;
    };
    const auto is_named_row = [&](const JsonNode* child) {
      return child->is_object() && std::any_of(child->items.begin(), child->items.end(),
                                               [&](const JsonNode& x) { return is_value(x.key); });
    };
    const bool has_main_table =
        is_row || std::any_of(children.begin(), children.end(), is_main_table);
    const bool has_named_rows = std::any_of(children.begin(), children.end(), is_named_row);
    for (const JsonNode* child : children) {
      const bool is_failures = classify(child->key).kind == KeyKind::failures;
      const bool was_in_failures = std::exchange(is_in_failures_, is_in_failures_ || is_failures);
      if (!classify(child->key).cells.empty() || child->key == "0") {
        visit_keyed_member(*child, inherited);
      } else if (names != nullptr && is_matrix(*child) && child->key != "index") {
        add_matrix(child->items, names, inherited);
      } else if (has_main_table && !is_main_table(child) && !has_labels(*child)) {
        skip(*child);  // such as the iterations of a solver
      } else {
        visit(*child, inherited, (has_named_rows || is_failures) && has_labels(*child));
      }
      is_in_failures_ = was_in_failures;
    }
  }

  /// If some items of a sequence are records, all are.
  bool visit_sequence(const JsonNode& sequence, const JsonFields& inherited) {
    if (is_matrix(sequence)) {
      if (!is_header(sequence.items[0])) {
        if (unnamed_matrix_ == nullptr) unnamed_matrix_ = &sequence;
        return false;
      }
      add_matrix(std::span(sequence.items).subspan(1), sequence.items.data(), inherited);
      return true;
    }
    const std::size_t initial_count = table_.records.size();
    std::vector<const JsonNode*> empty_items;
    for (const JsonNode& item : sequence.items) {
      if (!visit(item, inherited, item.is_object() && has_labels(item)))
        empty_items.push_back(&item);
    }
    if (table_.records.size() == initial_count) return empty_items.size() < sequence.items.size();
    for (const JsonNode* item : empty_items)
      table_.records.push_back(make_record(item->line, {}, inherited));
    return true;
  }

  /// Returns whether records were added. With `is_entry`, an object adds one even without a value.
  bool visit(const JsonNode& node, const JsonFields& inherited, bool is_entry = false) {
    if (node.is_scalar()) return false;
    return is_sequence(node) ? visit_sequence(node, inherited)
                             : visit_object(node, inherited, is_entry);
  }

  /// Drops an entry without a value only if a record with a value has all of its labels.
  void add_valueless_records() {
    std::map<std::vector<std::size_t>, std::set<Cells>> labels_by_columns;
    std::vector<Record> unmatched;
    for (Record& record : valueless_) {
      std::vector<std::size_t> columns;
      bool has_complex_cell = false;
      for (std::size_t i = 0; i < record.size(); ++i) {
        if (!record.cell(i).empty() && is_label(table_.keys[i])) columns.push_back(i);
        has_complex_cell |= !record.cell(i).empty() &&
                            (count_numbers(record.cell(i)) == 2 || contains(table_.keys[i], "."));
      }
      const auto project = [&](const Record& source) {
        Cells labels;
        for (const std::size_t column : columns) labels.emplace_back(source.cell(column));
        return labels;
      };
      require_within_limit(labels_by_columns.size(), max_json_depth, "combinations of label keys");
      const auto [entry, is_new] = labels_by_columns.try_emplace(columns);
      for (std::size_t i = 0; is_new && i < table_.records.size(); ++i)
        entry->second.insert(project(table_.records[i]));
      if (has_complex_cell || !entry->second.contains(project(record)))
        unmatched.push_back(std::move(record));
    }
    for (Record& record : unmatched) table_.records.push_back(std::move(record));
  }

  const JsonVocabulary& vocabulary_;
  Table table_{Container::json};
  std::vector<Record> valueless_;
  std::map<std::string, KeyClass, std::less<>> classes_;
  std::map<std::string, std::size_t> column_indices_;
  std::set<std::size_t> filled_keys_;
  std::set<std::string> skipped_keys_;
  /// The first array of arrays without column names. It is read if nothing else is.
  const JsonNode* unnamed_matrix_ = nullptr;
  /// The parameter that defines sigma in the potentials of a report.
  const JsonNode* gauge_ = nullptr;
  std::size_t cell_count_ = 0;
  bool is_in_failures_ = false;
};

}  // namespace

Table read_json_table(std::string text, const JsonVocabulary& vocabulary) {
  return JsonFlattener(vocabulary).flatten(parse_json(text));
}

}  // namespace kerrball::check
