// Selects the columns of the frequency, the inputs and the outputs.
#include <algorithm>
#include <tuple>

#include <fmt/format.h>

#include "kerrball/support/text.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/schema/labels.hpp"
#include "verify/check/schema/schema.hpp"

namespace kerrball::check {
namespace {

using Candidates = std::vector<ValueColumns>;

bool is_physical_unit(std::string_view unit) { return is_one_of(unit, "Hz kHz mHz rad/s s ms us"); }

bool has_result_token(const Column& column) {
  const auto tokens = split(column.qualifier, ' ');
  return std::any_of(tokens.begin(), tokens.end(),
                     [](std::string_view token) { return is_one_of(token, result_tokens); });
}

/// The value of --separation that a name denotes; lambda is A unless the option says otherwise.
std::string_view get_separation_form(const Column& column) {
  return column.token == "lambda" ? "lambda" : is_one_of(column.token, "e elm") ? "E" : "A";
}

class ResultSelector {
 public:
  explicit ResultSelector(Schema& schema)
      : schema_(schema), quantity_(schema.quantity), options_(schema.options) {}

  void select(bool has_constant_spin) {
    resolve_upper_case_a(has_constant_spin);
    convert_digits_to_labels();
    select_frequencies();
    if (schema_.results.empty() && quantity_.requires_frequency())
      reject_missing_result("the frequency (omega, or re_omega and im_omega)");
    if (schema_.results.empty()) schema_.results.emplace_back();
    std::vector<std::string> main_keys, missing_keys;
    bool has_main_result = quantity_.requires_frequency();
    for (std::size_t item = 0; item < quantity_.outputs.size(); ++item) {
      const OutputSpec& output = quantity_.outputs[item];
      if (output.is_opt_in && !options_.outputs.contains(std::string(output.key))) continue;
      const bool is_found =
          select_output(item) || (output.key == "mixing" && schema_.first_mixing_column > 0);
      if (!output.is_auxiliary) main_keys.emplace_back(output.key);
      if (output.is_opt_in && !is_found) missing_keys.emplace_back(output.key);
      has_main_result |= is_found && !output.is_auxiliary;
    }
    if (!has_main_result) reject_missing_result(join(main_keys, " or "));
    if (!missing_keys.empty()) {
      // Cook's files have only the mixing coefficients, and Motohashi's only the excitation
      // factors.
      const std::string message =
          fmt::format("--with {}: no column is named as that output", join(missing_keys, ","));
      if (missing_keys.size() == options_.outputs.size())
        throw BadInput(message + "; use --columns");
      schema_.summary.warnings.push_back(message);
    }
    for (std::size_t item = 0; item < quantity_.inputs.size(); ++item) select_input(item);
  }

 private:
  /// A is the separation constant, unless nothing else gives the spin. So is the second of two a.
  void resolve_upper_case_a(bool has_constant_spin) {
    std::vector<Column*> spins;
    for (Column& column : schema_.columns) {
      if (column.role == Role::a || (column.role == Role::spin && column.has_non_integer))
        spins.push_back(&column);
      has_constant_spin |= column.labels.contains('a');
    }
    const auto last_upper_case =
        std::find_if(spins.rbegin(), spins.rend(), [](const Column* x) { return x->token == "A"; });
    Column* column = last_upper_case != spins.rend() && (spins.size() > 1 || has_constant_spin)
                         ? *last_upper_case
                     : spins.size() == 2 && spins[0]->token == "a" && spins[1]->token == "a"
                         ? spins[1]
                         : nullptr;
    if (column == nullptr) return;
    static_cast<ColumnName&>(*column) = parse_column_name("separation", quantity_);
    column->is_weak = true;
  }

  /// One digit is n, two are l and m, and more are l, m and n, or else n, l and m. Digits that give
  /// no label, or a label that has its own column, are only a qualifier.
  void convert_digits_to_labels() {
    const auto has_column = [&](auto predicate) {
      return std::any_of(schema_.columns.begin(), schema_.columns.end(), predicate);
    };
    const bool counts_overtones =
        has_column([](const Column& x) { return x.role == Role::omega && x.digits.size() == 1; });
    const bool has_l = has_column([](const Column& x) { return x.role == Role::l; });
    const bool has_n = has_column([](const Column& x) { return x.role == Role::n; });
    for (Column& column : schema_.columns) {
      if (!column.is_result() || (column.digits.empty() && column.labels.empty())) continue;
      if (is_indexed(column)) {
        if (column.labels.contains('l'))
          column.digits = column.labels.extract('l').mapped().to_string();
        continue;
      }
      std::optional<Labels> labels;
      if (column.digits.empty()) continue;
      if (std::string_view digits = column.digits; digits.size() <= (counts_overtones ? 2 : 1))
        labels = Labels{{'n', consume_integer(digits).value_or(0)}};
      for (const char* order : {"lmn", "nlm", "lm"}) {
        if (!labels) labels = parse_packed_labels(column.digits, order);
      }
      const bool is_label = labels && quantity_.belongs_to_mode() &&
                            !(labels->contains('l') && has_l) && !(labels->contains('n') && has_n);
      if (is_label) override_labels(column.labels, *labels);
      if (!is_label) column.qualifier += column.digits;
      column.digits.clear();
    }
  }

  bool is_indexed(const Column& column) const {
    return column.role == Role::output &&
           quantity_.outputs[column.item].shape == OutputShape::indexed;
  }

  /// The best column for the imaginary part of `first`, or for the damping of a frequency.
  const Column* find_second(const Column& first, bool is_only_frequency) const {
    const auto get_mismatch = [&](const Column& second) {
      const bool has_unit_conflict =
          !first.unit.empty() && !second.unit.empty() &&
          (second.role == Role::omega
               ? first.unit != second.unit
               : is_physical_unit(first.unit) != is_physical_unit(second.unit));
      return std::tuple(has_unit_conflict, !second.is_explicit, second.labels != first.labels,
                        second.qualifier != first.qualifier, second.role, second.unit != first.unit,
                        second.token != first.token, second.index < first.index);
    };
    const Column* best = nullptr;
    for (const Column& second : schema_.columns) {
      const bool is_damping =
          first.role == Role::omega && second.is_frequency() && second.role != Role::omega;
      const bool is_imaginary_part = second.role == first.role && second.item == first.item &&
                                     second.part == Part::im && second.digits == first.digits &&
                                     get_separation_form(second) == get_separation_form(first);
      if (!(is_damping || is_imaginary_part) ||
          (second.labels != first.labels && !(second.labels.empty() && is_only_frequency)) ||
          (second.qualifier != first.qualifier &&
           (!second.qualifier.empty() || first.is_reference)))
        continue;
      if (best == nullptr || get_mismatch(second) < get_mismatch(*best)) best = &second;
    }
    return best;
  }

  /// The complete values with this role, by their labels and index.
  std::map<std::string, Candidates> list_candidates(Role role, std::size_t item) const {
    const auto is_first = [&](const Column& x) {
      return x.role == role && x.item == item && x.part != Part::im;
    };
    const bool is_only =
        std::count_if(schema_.columns.begin(), schema_.columns.end(), is_first) == 1;
    const bool has_explicit =
        std::any_of(schema_.columns.begin(), schema_.columns.end(),
                    [&](const Column& x) { return is_first(x) && x.is_explicit; });
    std::map<std::string, Candidates> candidates;
    for (const Column& column : schema_.columns) {
      if (!is_first(column) || (has_explicit && !column.is_explicit && !is_indexed(column)))
        continue;
      const bool is_complex = column.part == Part::complete && column.has_complex;
      const Column* second =
          is_complex ? nullptr : find_second(column, is_only || column.is_explicit);
      const bool is_incomplete =
          second == nullptr && !is_complex &&
          (column.part == Part::re || (role == Role::omega && !column.is_explicit &&
                                       (column.is_weak || has_real_cell(column))));
      if (is_incomplete && role != Role::omega) {
        throw SchemaError(
            fmt::format("the column {} has no imaginary part", quote(column.describe())),
            SchemaError::Kind::ambiguous, {options_.with_columns("_=" + column.get_handle())});
      }
      if (!is_incomplete)
        candidates[format_labels(column.labels) + " " + column.digits].push_back({&column, second});
    }
    return candidates;
  }

  bool has_real_cell(const Column& column) const {
    const auto& records = schema_.table.records;
    return std::any_of(records.begin() + static_cast<std::ptrdiff_t>(schema_.header.first_row),
                       records.end(), [&](const Record& record) {
                         return count_numbers(record.cell(column.index)) == 1 &&
                                !is_missing_number(record.cell(column.index));
                       });
  }

  /// Of several forms of one result, the least is used: Im omega before tau or Q, M omega before
  /// omega, and hertz last; A before E and lambda.
  auto rank_form(const ValueColumns& value) const {
    const Column& first = *value.first;
    const auto option = options_.conventions.find(ConventionKind::separation);
    const std::string_view form = get_separation_form(first);
    const int unit_rank = first.unit == "M"              ? 0
                          : first.unit.empty()           ? 1
                          : is_physical_unit(first.unit) ? 3
                                                         : 2;
    return std::tuple(first.is_reference, first.role == Role::omega && first.is_weak,
                      is_one_of(first.token, "eig eigval eigenvalue ang"),
                      option != options_.conventions.end() &&
                          to_lower_case(option->second) != to_lower_case(form),
                      form, first.is_weak,
                      value.second != nullptr ? value.second->role : first.role, unit_rank);
  }

  ReadOptions select_with_option(const ValueColumns& value, const Column& meaning) const {
    ColumnName name = meaning;
    name.part = value.second != nullptr ? Part::re : Part::complete;
    const std::string suffix = is_indexed(meaning) ? meaning.digits : "";
    std::string entries = fmt::format("{}{}={}", format_column_name(name, quantity_), suffix,
                                      value.first->get_handle());
    if (value.second != nullptr) {
      name.part = Part::im;
      const bool is_damping = value.second->is_frequency() && value.second->role != Role::omega;
      entries += fmt::format(
          ",{}{}={}", format_column_name(is_damping ? ColumnName(*value.second) : name, quantity_),
          suffix, value.second->get_handle());
    }
    return options_.with_columns(entries);
  }

  /// The columns of unknown name that could contain the result in place of `selected`: any with
  /// non-integers if that is a reference; complex ones if either name has a qualifier that says so.
  Candidates list_unknown_rivals(const Column& selected) const {
    Candidates rivals;
    for (const Column& column : schema_.columns) {
      if (column.role != Role::unknown || column.is_reference || column.part == Part::im) continue;
      const bool is_complex = column.has_complex || column.part == Part::re;
      const bool is_rival =
          selected.is_reference ? column.has_non_integer || is_complex || has_result_token(column)
          : selected.role != Role::omega || has_result_token(selected)
              ? false
              : is_complex && (has_result_token(column) || !selected.qualifier.empty());
      const bool has_second = !column.has_complex && column.index + 1 < schema_.columns.size();
      if (is_rival)
        rivals.push_back({&column, has_second ? &schema_.columns[column.index + 1] : nullptr});
    }
    return rivals;
  }

  ValueColumns select_unique(Candidates candidates) const {
    std::stable_sort(candidates.begin(), candidates.end(),
                     [&](const auto& x, const auto& y) { return rank_form(x) < rank_form(y); });
    const ValueColumns best = candidates.front();
    const Column& first = *best.first;
    Candidates readings = first.is_explicit ? Candidates() : list_unknown_rivals(first);
    for (const ValueColumns& other : std::span(candidates).subspan(1)) {
      const bool is_rival =
          other.first->qualifier != first.qualifier
              ? other.first->is_reference == first.is_reference &&
                    (!other.first->is_weak || first.is_weak || first.role == Role::omega)
              : rank_form(other) == rank_form(best);
      if (is_rival) readings.push_back(other);
    }
    if (readings.empty()) return best;
    std::vector<ReadOptions> options{select_with_option(best, first)};
    for (const ValueColumns& reading : readings)
      options.push_back(select_with_option(reading, first));
    ColumnName name = first;
    name.part = Part::complete;
    throw SchemaError(
        fmt::format("the columns {} and {} could both be {}", quote(first.describe()),
                    quote(readings[0].first->describe()), format_column_name(name, quantity_)),
        SchemaError::Kind::ambiguous, options);
  }

  void select_frequencies() {
    const auto get_form = [](const ValueColumns& value) {
      const bool has_damping = value.second != nullptr && value.second->role != Role::omega;
      return std::tuple(
          value.first->unit.empty() ? "M" : value.first->unit, value.first->token.starts_with('f'),
          value.first->qualifier, value.second != nullptr && value.second->is_negated,
          has_damping ? value.second->role : Role::omega, has_damping ? value.second->unit : "");
    };
    for (const auto& [key, candidates] : list_candidates(Role::omega, 0)) {
      const ValueColumns value = select_unique(candidates);
      schema_.results.push_back({value.first->labels, value});
    }
    std::vector<ResultColumns>& results = schema_.results;
    const auto is_primary = [](const ResultColumns& x) {
      return !x.omega.first->is_reference && !x.omega.first->is_weak;
    };
    if (std::any_of(results.begin(), results.end(), is_primary))
      std::erase_if(results, std::not_fn(is_primary));
    std::sort(results.begin(), results.end(), [](const auto& x, const auto& y) {
      return x.omega.first->index < y.omega.first->index;
    });
    for (const ResultColumns& result : results) {
      const ValueColumns& first = results.front().omega;
      if (get_form(result.omega) == get_form(first)) continue;
      throw SchemaError(
          fmt::format("the columns {} and {} give their modes in different forms",
                      quote(first.first->describe()), quote(result.omega.first->describe())),
          SchemaError::Kind::ambiguous,
          {select_with_option(first, *first.first),
           select_with_option(result.omega, *first.first)});
    }
    // In a wide table, a mode with only one of its two columns must not disappear.
    for (const Column& column : schema_.columns) {
      const auto has_labels = [&](const ResultColumns& x) { return x.labels == column.labels; };
      if (results.empty() || results[0].omega.first->is_explicit || column.role != Role::omega ||
          column.labels.empty() || column.is_reference ||
          std::any_of(results.begin(), results.end(), has_labels))
        continue;
      throw SchemaError(
          fmt::format("the column {} is only one part of a frequency", quote(column.describe())),
          SchemaError::Kind::ambiguous, {options_.with_columns("_=" + column.get_handle())});
    }
  }

  /// Returns whether the table has the output.
  bool select_output(std::size_t item) {
    const auto option = options_.conventions.find(ConventionKind::separation);
    const bool is_separation = quantity_.outputs[item].key == "A";
    const bool has_option = is_separation && option != options_.conventions.end();
    if (has_option && to_lower_case(option->second) == "none") return false;
    const bool has_index_column =
        std::any_of(schema_.columns.begin(), schema_.columns.end(),
                    [](const Column& x) { return x.role == Role::index; });
    bool is_found = false;
    for (const auto& [key, candidates] : list_candidates(Role::output, item)) {
      const ValueColumns value = select_unique(candidates);
      const Column& first = *value.first;
      const bool has_default_index =
          first.digits.empty() && quantity_.outputs[item].default_index > 0;
      if (is_indexed(first) && !has_default_index &&
          (first.digits.empty() != has_index_column || !contains_only(first.digits, "0123456789")))
        continue;
      for (ResultColumns& result : schema_.results) {
        if (first.labels != result.labels &&
            !((first.labels.empty() || result.labels.empty()) && schema_.results.size() == 1))
          continue;
        result.outputs.push_back(value);
        is_found = true;
        if (is_separation && get_separation_form(first) == "E")
          schema_.conventions.set(ConventionKind::separation, "E");
      }
    }
    if (has_option && !is_found)
      schema_.summary.warnings.push_back(
          fmt::format("--separation {} is not used: no column is named as A", option->second));
    return is_found;
  }

  void select_input(std::size_t item) {
    const InputSpec& input = quantity_.inputs[item];
    const auto is_pointwise = [&](const ValueColumns& x) {
      return quantity_.outputs[x.first->item].shape == OutputShape::pointwise;
    };
    const std::vector<ValueColumns>& outputs = schema_.results.front().outputs;
    if (input.is_coordinate && std::none_of(outputs.begin(), outputs.end(), is_pointwise)) return;
    const auto candidates = list_candidates(Role::input, item);
    if (candidates.empty()) {
      throw BadInput(fmt::format("no column gives {}, which --quantity {} requires; use --columns",
                                 input.key, quantity_.name));
    }
    schema_.inputs.push_back(select_unique(candidates.begin()->second));
  }

  [[noreturn]] void reject_missing_result(const std::string& result) const {
    std::vector<ReadOptions> guesses;
    for (const Quantity& quantity : list_quantities()) {
      if (&quantity != &quantity_ && options_.columns.empty())
        guesses.emplace_back(options_).quantity = quantity.name;
    }
    for (ReadOptions& guess : guess_result_columns(schema_)) guesses.push_back(std::move(guess));
    std::string message =
        fmt::format("no {} is named as {}",
                    schema_.table.container == Container::json ? "key" : "column", result);
    for (const Column& column : schema_.columns) {
      if (column.role == Role::omega && column.part != Part::im && !column.is_weak)
        message =
            fmt::format("the frequency {} is real, and no column is named as Im omega, tau or Q",
                        quote(column.describe()));
    }
    throw SchemaError(message, SchemaError::Kind::no_result, guesses);
  }

  Schema& schema_;
  const Quantity& quantity_;
  const ReadOptions& options_;
};

[[noreturn]] void reject_ambiguous_convention(const Schema& schema, const std::string& message,
                                              ConventionKind kind, std::string_view names) {
  std::vector<ReadOptions> readings;
  for (const std::string_view name : split(names, ' '))
    readings.push_back(schema.options.with_convention(kind, name));
  throw SchemaError(message, SchemaError::Kind::ambiguous, readings);
}

void select_damping(Schema& schema, const Column& second) {
  using enum ConventionKind;
  if (second.role == Role::omega && second.is_negated) schema.conventions.set(im_sign, "positive");
  if (second.role == Role::quality) schema.conventions.set(damping, "Q");
  if (second.role == Role::tau)
    schema.conventions.set(damping, second.unit.empty() ? "tau" : second.unit);
  if (second.role != Role::rate) return;
  schema.conventions.set(damping, "rate");
  if (is_one_of(second.token, "damping damp decay") &&
      !schema.options.conventions.contains(damping))
    reject_ambiguous_convention(
        schema, fmt::format("{} could be a rate, a time or Im omega", quote(second.describe())),
        damping, "rate tau im");
}

bool is_mass_one(const Schema& schema) {
  if (!schema.has_column(Role::mass)) return schema.options.mass == Rational(1);
  const auto& records = schema.table.records;
  return std::all_of(
      records.begin() + static_cast<std::ptrdiff_t>(schema.header.first_row), records.end(),
      [&](const Record& record) {
        const std::string_view cell = record.cell(schema.label_columns.at(Role::mass)->index);
        return cell.starts_with('1') &&
               contains_only(cell.substr(1), cell.find_first_of(".,") == 1 ? ".,0eE+" : "");
      });
}

}  // namespace

void select_result_columns(Schema& schema, bool has_constant_spin) {
  ResultSelector(schema).select(has_constant_spin);
}

void select_units(Schema& schema) {
  using enum ConventionKind;
  const auto [first, second] = schema.results.front().omega;
  if (first == nullptr) return;
  if (second != nullptr) select_damping(schema, *second);
  const bool has_damping = second != nullptr && second->role != Role::omega;
  std::string_view unit =
      first->unit.empty() && second != nullptr && !has_damping ? second->unit : first->unit;
  const bool has_scale =
      (schema.has_column(Role::mass) || schema.options.mass) && !is_mass_one(schema);
  const auto option = schema.options.conventions.find(units);
  if (option != schema.options.conventions.end()) {
    unit = get_convention(units, option->second).name;
  } else if (unit.empty() && schema.conventions.is_default(units)) {
    const bool is_cyclic = is_one_of(first->token, "f fring frd fringdown");
    if (is_cyclic && has_scale) {
      reject_ambiguous_convention(
          schema, fmt::format("the cyclic frequency {} has no unit", quote(first->describe())),
          units, "Hz kHz mHz M/2pi");
    }
    if (has_damping && is_one_of(first->token, "freq frequency")) {
      reject_ambiguous_convention(
          schema,
          fmt::format("{} could be an angular or a cyclic frequency", quote(first->describe())),
          units, has_scale ? "Hz rad/s unscaled M M/2pi" : "M M/2pi");
    }
    unit = is_cyclic ? "M/2pi" : has_scale ? "unscaled" : "";
  }
  if (!unit.empty()) schema.conventions.set(units, unit);
  if (unit == "unscaled" && has_scale && schema.has_column(Role::a) &&
      schema.label_columns[Role::a]->token == "a" &&
      !schema.options.conventions.contains(spin_units)) {
    reject_ambiguous_convention(
        schema, "beside a mass and an unscaled frequency, the column 'a' could be a/M or a",
        spin_units, "M unscaled");
  }
}

}  // namespace kerrball::check
