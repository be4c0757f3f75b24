#include <algorithm>

#include <fmt/format.h>

#include "io/files.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/container.hpp"
#include "verify/check/read/hdf5.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/schema/dataset.hpp"
#include "verify/check/schema/labels.hpp"

namespace kerrball::check {
namespace {

/// The labels that a JSON key such as "220", "l2m2", "n=1" or "0.7" gives to the value below it.
Labels parse_key_labels(const ColumnName& name) {
  if (!name.token.empty() || name.part != Part::complete || name.is_reference ||
      name.role == Role::ignored)
    return {};
  Labels labels = name.labels;
  if (name.digits.size() > 1 && name.qualifier.empty()) {
    for (const char* order : {"lmn", "lm"}) {
      if (const auto packed =
              labels.contains('l') ? std::nullopt : parse_packed_labels(name.digits, order))
        override_labels(labels, *packed);
    }
  }
  return labels;
}

KeyClass classify_json_key(std::string_view key, const ReadOptions& options) {
  using enum KeyClass::Kind;
  const Quantity& quantity = get_quantity(options.quantity);
  if (key.find('.') < 3 && count_numbers(key) == 1) return {.cells = {{"a", std::string(key)}}};
  ColumnName name = parse_column_name(key, quantity, key == "L");
  for (const std::string& entry : options.columns) {
    const std::size_t equals = entry.rfind('=');
    const std::string_view handle = std::string_view(entry).substr(equals + 1);
    if (equals == std::string::npos || entry.starts_with("_=")) continue;
    if (handle.starts_with(std::string(key) + ".")) return {};
    if (handle == key || key.starts_with(std::string(handle) + ".")) {
      const Part part = handle == key ? Part::complete : name.part;
      name = parse_column_name(entry.substr(0, equals), quantity);
      if (part != Part::complete) name.part = part;
    }
  }
  const std::string token = strip_punctuation(key);
  if (is_one_of(token,
                "parameters params meta metadata config settings labels input inputs remnant "
                "blackhole bh"))
    return {context};
  if (is_one_of(token, "modes qnms results result data table output outputs rows"))
    return {wrapper};
  if (is_one_of(token, "errors failures failed unconverged missing skipped")) return {failures};
  if (name.role == Role::input || (name.is_label() && name.role != Role::status) ||
      is_one_of(key, "N S")) {
    const int id =
        name.role == Role::input ? -1 - static_cast<int>(name.item) : static_cast<int>(name.role);
    return {label, 3 * id + static_cast<int>(name.part),
            name.role <= Role::spin && (!name.is_weak || name.role == Role::packed)};
  }
  KeyClass result;
  for (const auto& [letter, value] : parse_key_labels(name))
    result.cells.emplace_back(std::string{letter}, value.to_string());
  if (!result.cells.empty()) return result;
  const bool is_main = name.role == Role::output && !quantity.outputs[name.item].is_auxiliary;
  if (name.is_frequency() || is_main)
    return {name.part == Part::complete && (is_main || name.role == Role::omega) ? complex_value
                                                                                 : real_value};
  if (name.role == Role::output) return {auxiliary_value};
  const auto tokens = split(name.qualifier, ' ');
  const bool is_excluded =
      name.is_reference || name.role == Role::ignored ||
      std::any_of(tokens.begin(), tokens.end(),
                  [](std::string_view x) {
                    return is_one_of(x,
                                     "guesses seeds residuals history iterations convergence "
                                     "candidates spurious rejected discarded units timings");
                  }) ||
      token == "seconds";
  return {is_excluded ? excluded : unknown};
}

/// Cook's layout: each dataset /n00/m+02/{2,2,0} is a table in the format of the preset.
Table read_cook_hdf5(const std::string& path, const ReadOptions& options) {
  constexpr std::size_t required_width = 5;
  const bool reads_mixing = options.outputs.contains("mixing") || options.quantity == "mixing";
  std::string unnamed_table;
  std::size_t other_count = 0;
  std::size_t max_width = 0;
  Table table = read_hdf5(
      path, [&](const std::string& name, std::size_t row_count, std::size_t width) -> std::size_t {
        const std::optional<Labels> labels = parse_dataset_path(name);
        if (!labels) {
          ++other_count;
          if (width >= required_width) unnamed_table = name;
          return 0;
        }
        for (const auto& [key, value] : options.labels) {
          if (labels->contains(key) && labels->at(key) != value) return 0;
        }
        if (width < required_width || row_count == 0)
          throw BadInput(quote(name) + " is not a table of a, Re omega, Im omega, Re A and Im A");
        max_width = std::max(max_width, width);
        return reads_mixing ? width : required_width;
      });
  if (table.records.empty()) {
    throw BadInput(
        fmt::format("the HDF5 file has no dataset in Cook's layout, /n00/m+02/{{2,2,0}}{}",
                    options.labels.empty() ? "" : ", with the given labels"));
  }
  if (!unnamed_table.empty())
    throw BadInput(quote(unnamed_table) + " does not name a mode as {l,m,n}");
  if (other_count > 0)
    table.remarks.push_back(fmt::format("datasets that contain no modes: {}", other_count));
  if (!reads_mixing && max_width > required_width)
    table.remarks.push_back(
        fmt::format("not used: columns {} to {} of the datasets", required_width + 1, max_width));
  return table;
}

Dataset read_dataset(const Table& table, const std::string& path, const ReadOptions& options,
                     std::size_t max_row_count) {
  Schema schema(table, path, options);
  Dataset dataset{
      .source = nullptr, .quantity = &schema.quantity, .conventions = schema.conventions};
  dataset.rows = parse_rows(schema, max_row_count);
  dataset.summary = std::move(schema.summary);
  dataset.summary.remarks.insert(dataset.summary.remarks.end(), table.remarks.begin(),
                                 table.remarks.end());
  const bool has_constant_n =
      schema.quantity.has_label('n') && !schema.has_label_in_columns('n') && !options.is_unlabelled;
  dataset.alternatives = guess_label_columns(schema, has_constant_n ? "n _" : "_");
  if (has_constant_n) dataset.alternatives.push_back(options.with_labels({{'n', 0}}));
  return dataset;
}

}  // namespace

Source::Source(std::string path, ReadOptions options, std::optional<std::string> bytes)
    : path_(std::move(path)), options_(std::move(options)), bytes_(std::move(bytes)) {}

void Source::load_tables(const ReadOptions& options) {
  const std::string key = options.quantity + "," + join(options.columns, ",");
  if (!tables_.empty() && (!bytes_ || key == tables_key_)) return;
  if (!bytes_ && is_hdf5(path_)) {
    tables_ = {read_cook_hdf5(path_, options)};
    return;
  }
  if (!bytes_) bytes_ = read_file(path_, max_file_bytes);
  const auto classify = [&](std::string_view name) { return classify_json_key(name, options); };
  tables_ = read_tables(*bytes_, {classify, "omega", get_quantity(options.quantity).report_key});
  tables_key_ = key;
  if (tables_.front().container != Container::json) bytes_.reset();
}

std::vector<Dataset> Source::read(const ReadOptions& options, std::size_t max_row_count) {
  load_tables(options);
  const bool is_document = tables_.front().container == Container::typeset;
  if (is_document && options.table > std::ssize(tables_))
    throw BadInput(fmt::format("--table {} is out of range: the file has {} tables of numbers",
                               options.table.value(), tables_.size()));
  std::vector<Dataset> datasets;
  std::vector<std::string> skipped_tables;
  std::vector<ReadOptions> guesses;
  for (std::size_t i = 0; i < tables_.size(); ++i) {
    const int number = static_cast<int>(i + 1);
    const auto skip_table = [&] {
      skipped_tables.push_back(
          fmt::format("{} (line {})", number, tables_[i].records.front().line()));
    };
    const bool is_one_of_several = tables_.size() > 1 && !options.table;
    if (is_document && options.table.value_or(number) != number) {
      skip_table();
      continue;
    }
    ReadOptions table_options = options;
    if (is_one_of_several) table_options.table = number;
    if (is_one_of_several && !options.columns.empty() &&
        !find_header(tables_[i], get_quantity(options.quantity)).names_result) {
      skip_table();
      continue;
    }
    try {
      datasets.push_back(read_dataset(tables_[i], path_, table_options, max_row_count));
    } catch (const SchemaError& error) {
      if (!is_one_of_several) throw;
      if (error.kind != SchemaError::Kind::no_result)
        throw SchemaError(fmt::format("table {}: {}", number, error.what()), error.kind,
                          error.candidates);
      guesses.insert(guesses.end(), error.candidates.begin(), error.candidates.end());
      skip_table();
      continue;
    }
    datasets.back().source = shared_from_this();
    if (tables_.size() > 1) datasets.back().table_number = number;
  }
  if (datasets.empty()) {
    throw SchemaError(
        fmt::format("none of the {} tables of numbers names a result; use --table", tables_.size()),
        SchemaError::Kind::no_result, guesses);
  }
  for (const Dataset& dataset : datasets) {
    if (!dataset.summary.is_reference || options.table || skipped_tables.empty()) continue;
    throw BadInput(fmt::format(
        "table {} contains reference values, and table {} could contain the results; use --table",
        dataset.table_number, skipped_tables.front()));
  }
  SchemaSummary& summary = datasets.front().summary;
  if (!skipped_tables.empty())
    summary.remarks.push_back("tables not read (see --table): " + join(skipped_tables, ", "));
  if (options.table && !is_document)
    summary.warnings.emplace_back("--table is not used: the file is one table");
  return datasets;
}

}  // namespace kerrball::check
