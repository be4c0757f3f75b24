#include "records/table_row.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "io/lists.hpp"
#include "kerrball/support/choice.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/extra_rows.hpp"
#include "records/mode_rows.hpp"

namespace kerrball {
namespace {

/// A spreadsheet that saves the file drops digits and keeps the radius, which is then invalid.
void validate_printed_ball(const Value& ball, Value::Kind kind = Value::Kind::complex_ball) {
  const bool is_real = kind == Value::Kind::real_ball;
  if (ball.kind() != kind) {
    throw BadInput(fmt::format("expected a ball with {} and radius, found {}",
                               is_real ? "value" : "re, im", quote(ball.to_string())));
  }
  const DecimalBall& decimal = ball.decimal();
  const Rational radius = Rational::parse(decimal.radius);
  if (!is_real && radius == 0 && Rational::parse(decimal.re) == 0 &&
      Rational::parse(decimal.im) == 0)
    return;  // The shift of an expression that is exactly 0.
  for (const std::string& text : {decimal.re, is_real ? decimal.re : decimal.im}) {
    Rational::parse(text);
    const auto decimals = static_cast<long>(text.size() - std::min(text.size(), text.find('.')));
    if (text.find_first_of("eE/") != std::string::npos || radius <= 0 ||
        std::max(decimals, 1L) < -decimal_exponent(radius)) {
      throw BadInput(fmt::format("{} has lost digits that its radius {} requires", quote(text),
                                 quote(decimal.radius)));
    }
  }
}

void validate_row_mixing(const Value& row, const ModeExtras& extras) {
  const ModeLabel label = deserialize_label(row);
  validate(HarmonicLabel{label.s, label.l, label.m});
  const Value::List& terms = row.at("mixing").items();
  const int first = lowest_l(label.s, label.m);
  const int last = resolve_l_max(label.l, extras.l_max);
  for (int l = first; l <= last; ++l) {
    if (std::ssize(terms) != last - first + 1 || terms[l - first].at("l") != l)
      throw BadInput(fmt::format("mixing must list l = {} to {}, in order; found {} terms", first,
                                 last, terms.size()));
    validate_printed_ball(terms[l - first].at("coefficient"));
  }
  // A spreadsheet that reformats the bound may round it down.
  const std::string& tail = row.at("mixing_tail").text();
  if (format_upper_bound(Real(Rational::parse(tail) * Rational(999, 1000), 64), 2) != tail) {
    throw BadInput("mixing_tail " + quote(tail) +
                   " was reformatted: expected two significant digits, such as 4.1e-14");
  }
}

/// Returns the number of shifts that are proved.
std::size_t validate_row_shifts(const Value& row, const ModeExtras& extras) {
  const Value::List& entries = row.at("shifts").items();
  if (entries.size() != extras.perturbations.size()) {
    throw BadInput(fmt::format("shifts has {} entries: expected {}", entries.size(),
                               extras.perturbations.size()));
  }
  std::size_t proved_count = 0;
  for (std::size_t k = 0; k < entries.size(); ++k) {
    if (entries[k].at("perturb") != extras.perturbations[k]) {
      throw BadInput(fmt::format("shift {} is for {}: expected {}", k + 1,
                                 quote(entries[k]["perturb"].to_string()),
                                 quote(extras.perturbations[k])));
    }
    if (entries[k].at("shift").is_null()) continue;
    validate_printed_ball(entries[k]["shift"]);
    ++proved_count;
  }
  return proved_count;
}

}  // namespace

void validate_mode_row(const Value& row) {
  deserialize_label(row);
  Spin::parse(row.at("a").text());
  if (row.at("omega").is_null()) {
    if (row.at("cause").kind() != Value::Kind::string || !row.at("A").is_null() ||
        !row.at("method").is_null())
      throw BadInput(
          fmt::format("omega is null: expected a cause, and null for A and method; found cause = "
                      "{}, A = {}, method = {}",
                      quote(format_json_value(row["cause"])), quote(format_json_value(row["A"])),
                      quote(format_json_value(row["method"]))));
    return;
  }
  validate_printed_ball(row.at("omega"));
  validate_printed_ball(row.at("A"));
  parse_method(row.at("method").text());
}

void validate_row_extras(const Value& row, const ModeExtras& extras) {
  const bool has_mode = !row.at("omega").is_null();
  bool is_fully_proved = has_mode;
  for (const ExtraKey& key : list_extra_keys(extras)) {
    const Value& value = row.at(key.name);
    if (key.kind == ExtraKey::Kind::shifts) {
      const std::size_t proved_count = validate_row_shifts(row, extras);
      if (proved_count < extras.perturbations.size()) is_fully_proved = false;
      if (proved_count == 0) continue;
    }
    if (key.kind == ExtraKey::Kind::range) {
      if (value.is_null() == (row["label_status"] == to_string(LabelStatus::counted)))
        throw BadInput(key.name + fmt::format(" must be present exactly where label_status is "
                                              "counted; found {} with label_status = {}",
                                              quote(format_json_value(value)),
                                              quote(format_json_value(row["label_status"]))));
      if (value.is_null()) continue;
      for (const char* end : {"low", "high"}) value.at(end).to_rational();
    }
    if (value.is_null()) {
      is_fully_proved = false;
      continue;
    }
    if (!has_mode)
      throw BadInput(fmt::format("the row has {}, but omega is null: expected null for {}",
                                 key.name, key.name));
    if (key.kind == ExtraKey::Kind::label_status) {
      using enum LabelStatus;
      if (parse_choice(value.text(), {checked, joined, counted}) == checked)
        is_fully_proved = false;
    }
    if (key.kind == ExtraKey::Kind::real_ball) validate_printed_ball(value, Value::Kind::real_ball);
    if (key.kind == ExtraKey::Kind::ball) validate_printed_ball(value);
    if (key.kind == ExtraKey::Kind::mixing) validate_row_mixing(row, extras);
  }
  const Value& cause = row.at("cause");
  if (is_fully_proved && !cause.is_null())
    throw BadInput("the row has both a mode and a cause, " + quote(cause.to_string()) +
                   ": expected null for cause");
  if (!is_fully_proved && cause.kind() != Value::Kind::string)
    throw BadInput(fmt::format(
        "the row has a null value, but gives no cause: expected a string for cause, found {}",
        quote(format_json_value(cause))));
}

// The column re_omega is row["omega"]["re"], and re_mixing_3 is "re" of the coefficient of l = 3.
Value unflatten_row(const std::vector<std::string>& columns,
                    const std::vector<std::string>& cells) {
  constexpr std::string_view mixing_prefix = "mixing_", shift_prefix = "shift_";
  Value row;
  std::map<int, Value> coefficients, shifts;
  for (std::size_t j = 0; j < cells.size(); ++j) {
    const std::string_view column = columns[j];
    const std::string& cell = cells[j];
    const std::string_view part = column.substr(0, column.find('_'));
    if (part == "perturb") {
      // The writer protects a leading sign from spreadsheets with an apostrophe.
      shifts[parse_integer(column.substr(part.size() + 1))].set(
          "perturb", cell.substr(cell.starts_with('\'') ? 1 : 0));
      row.set("shifts", nullptr);
    } else if (part != "re" && part != "im" && part != "value" && part != "radius" &&
               part != "low" && part != "high") {
      const bool is_integer = column == "member" || (column.size() == 1 && column != "a");
      row.set(column, is_integer ? parse_integer(cell) : Value::from_nonempty(cell));
    } else if (const auto key = column.substr(part.size() + 1); key.starts_with(mixing_prefix)) {
      row.set("mixing", nullptr);
      if (!cell.empty())
        coefficients[parse_integer(key.substr(mixing_prefix.size()))].set(part, cell);
    } else if (key.starts_with(shift_prefix)) {
      Value& entry = shifts[parse_integer(key.substr(shift_prefix.size()))];
      Value nested = entry["shift"];
      if (!cell.empty()) nested.set(part, cell);
      entry.set("shift", collapse_ball(nested));
    } else {
      Value nested = row[key];
      if (!cell.empty()) nested.set(part, cell);
      row.set(key, collapse_ball(nested));
    }
  }
  Value terms;
  for (const auto& [l, coefficient] : coefficients)
    terms.append({{"l", l}, {"coefficient", collapse_ball(coefficient)}});
  if (!terms.is_null()) row.set("mixing", terms);
  Value entries;
  for (const auto& [index, entry] : shifts) entries.append(entry);
  if (!entries.is_null()) row.set("shifts", entries);
  return row;
}

}  // namespace kerrball
