#include "records/table_file.hpp"

#include <optional>

#include <fmt/format.h>

#include "io/csv_reader.hpp"
#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "io/spool.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/extra_rows.hpp"
#include "records/parameters.hpp"
#include "records/table_row.hpp"

namespace kerrball {
namespace {

/// Runs `read`, and prefixes the message of a BadInput with `location`.
void read_with_location(const std::string& location, const std::function<void()>& read) {
  try {
    read();
  } catch (const BadInput& error) {
    throw BadInput(location + ": " + error.what());
  }
}

Value parse_csv_parameters(const std::vector<std::string>& comments) {
  for (const std::string& line : comments) {
    if (!line.starts_with(parameters_prefix)) continue;
    const auto require_flat = [](int depth, const std::string& key, const Value& /*value*/) {
      if (depth > (key == "perturb" ? 2 : 1) || key.empty())
        throw BadInput(fmt::format(
            "invalid parameters: expected a flat JSON object; found the key {} at depth {}",
            quote(key), depth));
      return true;
    };
    Value parameters = parse_json_value(line.substr(parameters_prefix.size()), require_flat);
    list_table_columns(parameters);
    return parameters;
  }
  throw BadInput(fmt::format("the line '{}' above the header is missing", trim(parameters_prefix)));
}

void read_csv_table(InputFile& file, const TableVisitor& visitor) {
  std::string_view format = trim(file.peek()).substr(table_signature.size());
  format = format.substr(0, format.find_first_of(" \r\n"));
  Value format_version, parameters;
  read_with_location(quote(file.path()), [&] { format_version = parse_integer(format); });
  require_known_format(format_version, file.path());
  CsvReader csv(file);
  read_with_location(quote(file.path()),
                     [&] { parameters = parse_csv_parameters(csv.comments()); });
  csv.require_header(join(list_table_columns(parameters), ","));
  const ModeExtras extras = deserialize_extras(parameters);
  visitor.on_parameters(parameters);

  for (std::vector<std::string> cells; csv.read_row(cells);) {
    Value row;
    csv.run_with_line_context([&] {
      row = unflatten_row(csv.header(), cells);
      validate_mode_row(row);
      validate_row_extras(row, extras);
    });
    visitor.on_row(row);
  }
}

/// Removes each row from the document as soon as it is parsed.
class JsonTableReader {
 public:
  JsonTableReader(InputFile& file, const TableVisitor& visitor) : file_(file), visitor_(visitor) {}

  void read() {
    const Value document =
        read_json_value(file_, [&](int depth, const std::string& key, const Value& value) {
          return filter_value(depth, key, value);
        });
    if (!has_command_ || document["modes"].kind() != Value::Kind::list) reject_document();
    require_known_format(document["format"], file_.path());
    if (!extras_) emit_parameters();
    for (std::uint64_t position = 0; early_rows_ && position < early_rows_->end();)
      emit_row(parse_json_value(early_rows_->read(position)));
  }

 private:
  [[noreturn]] void reject_document() const {
    throw BadInput(name_ +
                   " is JSON, but was not written by kerrball table: expected an object with "
                   "'command' = 'table' and a list 'modes'");
  }

  bool filter_value(int depth, const std::string& key, const Value& value) {
    // A parsed value takes far more memory than its text.
    constexpr long max_entry_values = 50000;
    if (++value_count_ > max_entry_values) {
      throw BadInput(fmt::format("{} has an entry that is too large for a table: over {} values",
                                 name_, max_entry_values));
    }
    if (depth == 1) handle_top_level_value(key, value);
    if (depth != 2 || key != "modes") return true;
    handle_row(value);
    return false;
  }

  void handle_top_level_value(const std::string& key, const Value& value) {
    if (key == "format") require_known_format(value, file_.path());
    if (key == "parameters") parameters_ = value;
    if (key == "command") {
      if (value != "table") reject_document();
      has_command_ = true;
    }
    if (!extras_ && has_command_ && !parameters_.is_null() && !early_rows_) emit_parameters();
  }

  void handle_row(const Value& row) {
    read_with_location(fmt::format("{}, mode {}", name_, ++parsed_row_count_),
                       [&] { validate_mode_row(row); });
    value_count_ = 0;
    file_.end_record();
    if (extras_) return emit_row(row);
    if (!early_rows_) early_rows_.emplace();
    early_rows_->append(format_json_value(row));
  }

  void emit_parameters() {
    read_with_location(name_, [&] { list_table_columns(parameters_); });
    extras_ = deserialize_extras(parameters_);
    visitor_.on_parameters(parameters_);
  }

  void emit_row(const Value& row) {
    read_with_location(fmt::format("{}, mode {}", name_, ++emitted_row_count_),
                       [&] { validate_row_extras(row, extras_.value()); });
    visitor_.on_row(row);
  }

  InputFile& file_;
  const TableVisitor& visitor_;
  std::string name_ = quote(file_.path());
  Value parameters_;
  std::optional<ModeExtras> extras_;  ///< set once the parameters are emitted
  bool has_command_ = false;
  long parsed_row_count_ = 0;
  long emitted_row_count_ = 0;
  long value_count_ = 0;  ///< since the last row
  /// A tool that sorts keys puts "modes" before "parameters".
  std::optional<Spool> early_rows_;
};

}  // namespace

std::vector<std::string> list_table_columns(const Value& parameters) {
  const ModeRequest request = deserialize_request(parameters);
  const ModeExtras extras = deserialize_extras(parameters);
  const std::vector<ModeLabel> labels =
      extras.mixing ? validate_and_list_labels(request) : std::vector<ModeLabel>();
  validate(extras, labels);
  return list_whole_mode_columns(labels, extras);
}

void read_table_rows(const std::string& path, const TableVisitor& visitor) {
  InputFile file(path);
  const std::string_view start = trim(file.peek());
  if (start.starts_with('{')) return JsonTableReader(file, visitor).read();
  if (start.starts_with(table_signature)) return read_csv_table(file, visitor);
  throw BadInput(fmt::format(
      "{} is not a CSV or JSON file from kerrball table: expected UTF-8 that starts with '{}' or "
      "'{{'",
      quote(path), trim(table_signature)));
}

TableFile read_table_file(const std::string& path) {
  TableFile table;
  read_table_rows(path, {[&](const Value& parameters) { table.parameters = parameters; },
                         [&](const Value& row) { table.modes.push_back(row); }});
  return table;
}

}  // namespace kerrball
