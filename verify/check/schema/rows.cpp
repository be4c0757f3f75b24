// Converts the records of a table to rows, by its schema. No record is dropped for being invalid.
#include <algorithm>
#include <tuple>

#include <fmt/format.h>

#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/schema/dataset.hpp"
#include "verify/check/schema/labels.hpp"

namespace kerrball::check {
namespace {

std::optional<int> parse_sense(std::string_view cell, const Column& column) {
  const std::string token = to_lower_case(cell);
  if (is_one_of(token, "+ pro prograde corotating co-rotating")) return 1;
  if (is_one_of(token, "- retro retrograde counterrotating counter-rotating")) return -1;
  if (column.token.ends_with("prograde") && is_one_of(token, "true yes")) return 1;
  if (column.token.ends_with("prograde") && is_one_of(token, "false no 0")) return -1;
  const auto number = parse_number(cell);
  if (!number || number->im.value != 0 || abs(number->re.value) != 1) return std::nullopt;
  return number->re.value.sign();
}

/// Converts one result of one record.
class RowParser {
 public:
  /// `label_cells` replaces empty cells of labels, by column index.
  RowParser(const Schema& schema, const Record& record, const ResultColumns& result, Labels labels,
            const std::map<std::size_t, std::string_view>& label_cells)
      : schema_(schema),
        record_(record),
        result_(result),
        labels_(std::move(labels)),
        label_cells_(label_cells) {
    override_labels(labels_, result.labels);
  }

  /// `kerrball spectrum` also lists eigenvalues of its matrix that it does not claim to be modes.
  bool is_unclaimed_eigenvalue() const {
    const auto is_matrix_column = [](const Column& column) {
      return column.title.starts_with("matrix_") || contains(column.title, "_matrix_");
    };
    return is_one_of(get_cell(Role::status), "unconfirmed filtered undecided") &&
           get_cell(result_.omega.first).empty() &&
           std::any_of(schema_.columns.begin(), schema_.columns.end(), is_matrix_column);
  }

  Row parse() {
    row_.line = record_.line();
    if (!has_valid_width()) {
      row_.parse_error = fmt::format("the row has {} cells; expected {}", record_.size(),
                                     schema_.header.row_width);
      return std::move(row_);
    }
    parse_labels();
    if (result_.omega.first != nullptr) row_.omega = parse_complex(result_.omega);
    for (std::size_t i = 0; i < schema_.inputs.size(); ++i) {
      const std::string_view keyword = schema_.quantity.inputs[i].keyword;
      if (!keyword.empty() && to_lower_case(get_cell(schema_.inputs[i].first)) == keyword) {
        row_.inputs.push_back(get_keyword_value());
        continue;
      }
      const ComplexNumber input = parse_complex(schema_.inputs[i]).value_or(ComplexNumber());
      if (!schema_.quantity.inputs[i].is_complex && input.im.value != 0)
        set_error(schema_.inputs[i].first, "a real number");
      row_.inputs.push_back({input.re.value, input.im.value});
    }
    parse_outputs();
    row_.potentials = find_potentials(schema_, record_, row_);
    parse_scales();
    return std::move(row_);
  }

 private:
  bool has_valid_width() const {
    const Header& header = schema_.header;
    if (!header.names_result || header.row_width > header.titles.size()) return true;
    const bool can_shift =
        schema_.table.container == Container::delimited && schema_.table.separator == ' ';
    return record_.size() <= header.titles.size() &&
           !(can_shift && record_.size() < header.row_width);
  }

  const Column* find_column(Role role) const {
    return schema_.has_column(role) ? schema_.label_columns.at(role) : nullptr;
  }
  std::string_view get_cell(Role role) const { return get_cell(find_column(role)); }
  std::string_view get_cell(const Column* column) const {
    if (column == nullptr) return {};
    const auto repeated = label_cells_.find(column->index);
    return repeated != label_cells_.end() ? repeated->second : record_.cell(column->index);
  }

  std::nullopt_t set_error(const Column* column, std::string_view expected) {
    if (!row_.parse_error.empty()) return std::nullopt;
    const bool is_part = column->role == Role::omega && result_.omega.second != nullptr;
    const std::string name = !is_part ? format_column_name(*column, schema_.quantity)
                             : column->part == Part::im ? "Im omega"
                                                        : "Re omega";
    const std::string cell = to_printable(get_cell(column));
    row_.parse_error = cell.empty() ? name + " is empty"
                                    : fmt::format("{} is {}, not {}", name, quote(cell), expected);
    if (cell != get_cell(column)) row_.parse_error += " (the file is not valid UTF-8)";
    return std::nullopt;
  }

  std::optional<Number> parse_real(const Column* column) {
    std::string_view text = get_cell(column);
    // A label may be printed as "n = 1".
    if (column->is_label() && text.starts_with(column->title) &&
        trim(text.substr(column->title.size())).starts_with('='))
      text = trim(text.substr(text.find('=') + 1));
    auto number = parse_number(text);
    if (number && number->im.value == 0) return std::move(number->re);
    if (number && column->part == Part::im && number->re.value == 0) return std::move(number->im);
    return set_error(column, number ? "a real number" : "a number");
  }

  std::optional<ComplexNumber> parse_complex(const ValueColumns& columns) {
    if (columns.second == nullptr) {
      auto number = parse_number(get_cell(columns.first));
      return number ? std::move(number) : set_error(columns.first, "a number");
    }
    auto re = parse_real(columns.first);
    auto im = parse_real(columns.second);
    if (!re || !im) return std::nullopt;
    return ComplexNumber{std::move(*re), std::move(*im)};
  }

  /// From the column if there is one, and otherwise from the constant label `key`.
  std::optional<int> parse_integer_label(Role role, char key, bool is_optional = false) {
    const Column* column = find_column(role);
    if (column == nullptr ? !labels_.contains(key) : is_optional && get_cell(column).empty())
      return std::nullopt;
    const auto number = column != nullptr ? parse_real(column) : Number{labels_.at(key)};
    if (!number || !number->value.is_integer()) return set_error(column, "an integer");
    if (abs(number->value) > max_label)
      throw BadInput(fmt::format("{} = {:.15g} exceeds the limit of {}", to_string(role),
                                 number->value.approx(), max_label));
    return static_cast<int>(number->value.approx());
  }

  void parse_packed_column(const Column& column) {
    const std::optional<Labels> packed = parse_packed_labels(get_cell(&column), column.token);
    for (const char key : column.token) {
      if (!packed || !packed->contains(key))
        set_error(&column, fmt::format("the labels {} of a mode", column.token));
    }
    if (!packed) return;
    override_labels(labels_, *packed);
    if (packed->contains(sense_key)) row_.sense = packed->at(sense_key).sign();
  }

  void parse_labels() {
    const Quantity& quantity = schema_.quantity;
    const Labels& file_labels = schema_.block_labels.begin()->second;
    if (const Column* column = find_column(Role::packed)) parse_packed_column(*column);
    // The file's spin weight is a convention, so that the diagnosis can vary it.
    if (!schema_.has_label_in_columns('s') && file_labels.contains('s') &&
        labels_['s'] == file_labels.at('s'))
      labels_.erase('s');
    const bool is_optional = get_cell(Role::status) == "confirmed";
    const bool is_json = schema_.table.container == Container::json;
    row_.s = parse_integer_label(Role::s, 's');
    row_.l = parse_integer_label(Role::l, 'l', is_optional);
    row_.m = parse_integer_label(Role::m, 'm');
    if (quantity.has_label('n')) row_.n = parse_integer_label(Role::n, 'n', is_optional || is_json);
    if (!row_.n && is_json && !is_optional && schema_.has_column(Role::n)) row_.n = 0;
    row_.member = parse_integer_label(Role::member, member_key, true);
    if (const auto q = parse_integer_label(Role::q, 'q', is_optional)) {
      if (*q < 0) throw BadInput(fmt::format("q = {} is out of range: expected q >= 0", *q));
      row_.n = *q / 2 + (schema_.conventions.is_default(ConventionKind::first_n) ? 0 : 1);
      row_.branch = *q % 2 == 0 ? Branch::prograde : Branch::retrograde;
    }
    if (const Column* column = find_column(Role::sense);
        column && !(row_.sense = parse_sense(get_cell(column), *column)))
      set_error(column, "+1 or -1");
    if (const Column* column = find_column(Role::branch);
        column && !(is_optional && get_cell(column).empty()))
      parse_branch_column(*column);
    if (schema_.has_column(Role::a) && !result_.labels.contains('a')) {
      row_.a = parse_real(find_column(Role::a));
    } else if (labels_.contains('a') && quantity.has_label('a')) {
      row_.a = Number{labels_.at('a')};
    }
    if (schema_.options.is_unlabelled) row_.l = row_.n = row_.member = std::nullopt;
    if (row_.m || !quantity.has_label('m') || schema_.has_label_in_columns('m')) return;
    if (row_.a && row_.a->value != 0)
      throw SchemaError("nothing in the file gives m; use -m", SchemaError::Kind::incomplete,
                        guess_label_columns(schema_, "m"));
    row_.m = 0;
  }

  void parse_branch_column(const Column& column) {
    for (const auto branch :
         {Branch::regular, Branch::mirror, Branch::prograde, Branch::retrograde}) {
      if (to_lower_case(get_cell(&column)) == to_string(branch)) return void(row_.branch = branch);
    }
    row_.sense = parse_sense(get_cell(&column), column);
    if (!row_.sense) set_error(&column, "regular, mirror, prograde or retrograde");
  }

  /// An invalid mass is an error only if the conventions require the mass.
  void parse_scales() {
    const auto parse_bounded_cell = [&](Role role, int lower_bound) -> std::optional<Rational> {
      const auto number = parse_number(get_cell(role));
      if (number && number->im.value == 0 && number->re.value > lower_bound)
        return number->re.value;
      if (role == Role::resolution || schema_.conventions.find_mass_dependent())
        set_error(find_column(role), fmt::format("a number above {}", lower_bound));
      return std::nullopt;
    };
    row_.mass =
        schema_.has_column(Role::mass) ? parse_bounded_cell(Role::mass, 0) : schema_.options.mass;
    row_.redshift = schema_.has_column(Role::redshift) ? parse_bounded_cell(Role::redshift, -1)
                                                       : schema_.options.redshift;
    if (schema_.has_column(Role::mass) && find_column(Role::mass)->role == Role::redshifted_mass)
      row_.redshift.reset();
    if (schema_.has_column(Role::resolution))
      row_.resolution = parse_bounded_cell(Role::resolution, 0);
  }

  /// An indexed output, and one that exists only for some inputs, may be empty in some rows.
  void add_output(const OutputSpec& output, int index, const ValueColumns& columns) {
    const bool is_empty = get_cell(columns.first).empty() && get_cell(columns.second).empty();
    if (is_empty && (output.shape == OutputShape::indexed || output.may_be_empty)) return;
    if (index < 0 || index > max_output_index)
      set_error(columns.first, fmt::format("indexed from 0 to {}", max_output_index));
    if (auto number = parse_complex(columns))
      row_.values.push_back({&output, index, std::move(*number)});
  }

  void parse_outputs() {
    const std::vector<OutputSpec>& outputs = schema_.quantity.outputs;
    bool has_indexed_columns = schema_.first_mixing_column > 0;
    for (const ValueColumns& columns : result_.outputs) {
      const OutputSpec& output = outputs[columns.first->item];
      std::string_view digits = columns.first->digits;
      const bool is_indexed = output.shape == OutputShape::indexed;
      has_indexed_columns |= is_indexed;
      add_output(output,
                 !is_indexed ? 0
                             : (digits.empty() ? parse_integer_label(Role::index, 0)
                                               : consume_integer(digits))
                                   .value_or(output.default_index),
                 columns);
    }
    std::string_view default_s = schema_.conventions[ConventionKind::s].name;
    int l = lowest_l(row_.s.value_or(consume_integer(default_s).value_or(0)), row_.m.value_or(0));
    for (std::size_t i = schema_.first_mixing_column; i > 0 && i + 1 < schema_.columns.size();
         i += 2)
      add_output(outputs.back(), l++, {&schema_.columns[i], &schema_.columns[i + 1]});
    const auto is_indexed = [](const OutputValue& value) {
      return value.output->shape == OutputShape::indexed;
    };
    const auto is_main = [](const OutputValue& value) { return !value.output->is_auxiliary; };
    if (row_.parse_error.empty() &&
        ((has_indexed_columns &&
          std::none_of(row_.values.begin(), row_.values.end(), is_indexed)) ||
         (!schema_.quantity.requires_frequency() &&
          std::none_of(row_.values.begin(), row_.values.end(), is_main))))
      row_.parse_error =
          has_indexed_columns ? "every coefficient is empty" : "every value is empty";
  }

  const Schema& schema_;
  const Record& record_;
  const ResultColumns& result_;
  Labels labels_;
  const std::map<std::size_t, std::string_view>& label_cells_;
  Row row_;
};

/// Returns whether the record repeats a header line. Rows below a different header are rejected.
bool is_repeated_header(const Record& record, const Schema& schema) {
  if (schema.table.container == Container::json ||
      contains_any(record.cell(0).substr(0, 3), "0123456789"))
    return false;
  const Cells cells = record.cells();
  if (schema.header.repeatable_lines.contains(cells)) return true;
  if (record.cell(1) == "=") {
    throw BadInput(
        fmt::format("{} continues a row, as in kerrball's text format; expected one line per row, "
                    "as in CSV or JSON",
                    quote(join(cells, " "))));
  }
  if (cells.size() > 2 && count_numbers(cells) == 0 && names_result(cells, schema.quantity)) {
    throw BadInput(
        fmt::format("a second header differs from that on line {}; put each table in its own file",
                    schema.header.line));
  }
  return false;
}

/// A blank or a ditto mark below a label of a typeset table repeats the cell above.
void update_label_cells(std::map<std::size_t, std::string_view>& cells, const Record& record,
                        const Schema& schema) {
  for (const auto& [role, column] : schema.label_columns) {
    const std::string_view cell = record.cell(column->index);
    if (role != Role::member && role != Role::status && !contains_only(cell, "\"'"))
      cells[column->index] = cell;
  }
}

void count_repeats(std::vector<Row>& rows, std::size_t result_count) {
  const auto get_labels = [](const Row& row) {
    return std::tuple(row.s, row.l, row.m, row.n, row.branch, row.sense,
                      row.a ? row.a->value : Rational(0), row.resolution);
  };
  for (std::size_t i = result_count; i < rows.size(); ++i) {
    if (get_labels(rows[i]) == get_labels(rows[i - result_count]))
      rows[i].repeat_count = rows[i - result_count].repeat_count + 1;
  }
}

}  // namespace

std::vector<Row> parse_rows(Schema& schema, std::size_t max_row_count) {
  const std::vector<Record>& records = schema.table.records;
  const std::size_t row_count = (records.size() - schema.header.first_row) * schema.results.size();
  require_within_limit(row_count, max_rows, "rows");
  const std::size_t stride = 1 + (row_count - 1) / max_row_count;
  std::vector<Row> rows;
  rows.reserve(row_count / stride + 1);
  std::map<std::size_t, std::string_view> label_cells;
  std::size_t unclaimed_count = 0;
  for (std::size_t i = schema.header.first_row; i < records.size(); ++i) try {
      check_interrupt();
      if (is_repeated_header(records[i], schema)) continue;
      if (schema.table.container == Container::typeset)
        update_label_cells(label_cells, records[i], schema);
      if ((i - schema.header.first_row) % stride != 0) continue;
      for (const ResultColumns& result : schema.results) {
        RowParser parser(schema, records[i], result,
                         std::prev(schema.block_labels.upper_bound(i))->second, label_cells);
        if (parser.is_unclaimed_eigenvalue()) {
          ++unclaimed_count;
          continue;
        }
        validate_row(rows.emplace_back(parser.parse()), schema.conventions);
      }
    } catch (const SchemaError&) {
      throw;
    } catch (const BadInput& error) {
      throw BadInput(fmt::format("line {}: {}", records[i].line(), error.what()));
    }
  if (rows.empty())
    throw BadInput(unclaimed_count > 0 ? "no row of this spectrum is a confirmed mode"
                                       : "the file has no row of numbers");
  if (!schema.has_label_in_columns('n') && !schema.has_column(Role::q) &&
      !schema.options.is_unlabelled)
    count_repeats(rows, schema.results.size());
  if (schema.empty_block_line > 0) {
    rows.emplace_back().line = schema.empty_block_line;
    rows.back().parse_error = "the line gives new labels, but no rows follow it";
  }
  if (unclaimed_count > 0)
    schema.summary.remarks.push_back(fmt::format(
        "unconfirmed or filtered eigenvalues, which are not checked: {}", unclaimed_count));
  return rows;
}

}  // namespace kerrball::check
