// Finds the potential of each shift in a row.
#include <fmt/format.h>

#include "kerrball/kerr/variables.hpp"
#include "kerrball/support/choice.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/schema/schema.hpp"

namespace kerrball::check {
namespace {

/// The cell of the last column whose title is `name`, or ends with it as a JSON key.
std::string_view find_titled_cell(const Schema& schema, const Record& record,
                                  const std::string& name) {
  std::string_view cell;
  for (const Column& column : schema.columns) {
    const std::string title = to_lower_case(column.title);
    if (title == name || title.ends_with("." + name)) cell = record.cell(column.index);
  }
  return cell;
}

std::string find_expression(const Schema& schema, const Record& record, int index) {
  const std::vector<std::string>& given = schema.options.perturbations;
  if (index >= 1 && index <= std::ssize(given)) return given[index - 1];
  std::string_view cell = find_titled_cell(schema, record, fmt::format("perturb_{}", index));
  if (cell.empty() && index == 1) cell = find_titled_cell(schema, record, "perturb");
  if (cell.starts_with('\'')) cell.remove_prefix(1);  // protects a leading sign in a spreadsheet
  if (!cell.empty()) return parse_kerr_expression(cell).text();
  if (index == 1 && !schema.named_potential.empty()) return schema.named_potential;
  throw BadInput(fmt::format(
      "nothing gives the potential of shift {0}; use --perturb, or a column perturb_{0}", index));
}

Gauge find_gauge(const Schema& schema, const Record& record) {
  if (schema.options.gauge) return *schema.options.gauge;
  if (const std::string_view cell = find_titled_cell(schema, record, "gauge"); !cell.empty())
    return parse_choice(cell, {Gauge::radial, Gauge::cauchy});
  for (const Caption& caption : schema.header.captions) {
    if (contains(caption.text, "--gauge cauchy")) return Gauge::cauchy;
  }
  return Gauge::radial;
}

}  // namespace

Potentials find_potentials(const Schema& schema, const Record& record, const Row& row) {
  Potentials potentials;
  for (const OutputValue& value : row.values) {
    if (value.output->key == "shift")
      potentials.expressions[value.index] = find_expression(schema, record, value.index);
  }
  if (!potentials.expressions.empty()) potentials.gauge = find_gauge(schema, record);
  return potentials;
}

}  // namespace kerrball::check
