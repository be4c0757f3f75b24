#include "verify/cited_table.hpp"

#include <fmt/format.h>

#include "io/csv_reader.hpp"
#include "io/lists.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/number.hpp"

namespace kerrball::verify {
namespace {

void require_cited_keys(const CitedKeys& keys, std::vector<std::string> required_keys) {
  required_keys.insert(required_keys.begin(), {"format", "citation", "copy"});
  for (const std::string& key : required_keys) {
    if (!keys.contains(key))
      throw BadInput(fmt::format("expected a '# {}:' line above the header", key));
  }
  if (keys.at("format") != "1")
    throw BadInput(fmt::format("format {} is not supported: expected 1", quote(keys.at("format"))));
}

Real get_half_ulp(const std::string& text, Precision precision) {
  return {Rational::power_of_ten(-count_printed_decimals(text)) / 2, precision};
}

}  // namespace

void read_cited_table(const std::string& path, const std::string& header,
                      const std::vector<std::string>& extra_keys,
                      const std::function<void(const CitedKeys&)>& on_keys,
                      const std::function<void(const CitedCells&, long line)>& on_row) {
  InputFile file(path);
  CsvReader csv(file);
  csv.require_header(header);
  CitedKeys keys;
  for (const std::string_view line : csv.comments()) {
    const std::size_t colon = line.find(':');
    keys.emplace(trim(line.substr(1, colon - 1)), trim(line.substr(colon + 1)));
  }
  csv.run_with_line_context([&] {
    require_cited_keys(keys, extra_keys);
    on_keys(keys);
  });
  bool has_row = false;
  for (CitedCells cells; csv.read_row(cells); has_row = true) {
    csv.run_with_line_context([&] { on_row(cells, csv.line_number()); });
  }
  if (!has_row) throw BadInput(path + " has no rows: expected at least one below the header");
}

Case parse_cited_case(const CitedCells& cells) {
  const ModeLabel label{parse_integer(cells[0]), parse_integer(cells[1]), parse_integer(cells[2]),
                        parse_integer(cells[3]), parse_branch(cells[4])};
  validate(label);
  return {label, Spin::parse(cells[5])};
}

PublishedFigure PublishedFigure::from_cells(std::string_view printed,
                                            std::string_view known_discrepancy) {
  for (const std::string_view text : {printed, known_discrepancy}) {
    if (!text.empty()) Rational::parse(text);
  }
  return {std::string(printed), std::string(known_discrepancy)};
}

Real PublishedFigure::value(Precision precision) const {
  return {Rational::parse(printed), precision};
}

bool PublishedFigure::is_rounding_of(const Real& reference_value) const {
  return is_certainly_at_most(abs(value(reference_value.precision()) - reference_value),
                              get_half_ulp(printed, reference_value.precision()));
}

std::string PublishedFigure::check_discrepancy(std::string_view name,
                                               const Real& reference_value) const {
  const Real difference = value(reference_value.precision()) - reference_value;
  const bool is_as_listed =
      known_discrepancy.empty()
          ? is_rounding_of(reference_value)
          : is_certainly_less(get_half_ulp(printed, reference_value.precision()),
                              abs(difference)) &&
                PublishedFigure{known_discrepancy, ""}.is_rounding_of(difference);
  if (is_as_listed) return "";
  return fmt::format(
      "{} is off by {:.1e}, and is listed as {}", name, difference.approx(),
      known_discrepancy.empty() ? "correctly rounded" : "off by " + known_discrepancy);
}

long count_printed_decimals(std::string_view text) {
  const std::optional<check::ComplexNumber> number = check::parse_number(text);
  return number ? number->re.decimals.value_or(0) : 0;
}

}  // namespace kerrball::verify
