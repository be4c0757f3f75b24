#include "commands/harmonic/report.hpp"

#include <array>
#include <span>

#include <fmt/format.h>

#include "io/csv.hpp"
#include "io/text_table.hpp"
#include "records/mixing_rows.hpp"

namespace kerrball {
namespace {

/// A quantity that has one ball for each x.
struct PointwiseColumn {
  const char *json_key, *csv_key, *heading;
  std::vector<Complex> Harmonic::*balls;
};
using PointwiseColumns = std::span<const PointwiseColumn>;

PointwiseColumns select_pointwise_columns(const HarmonicOptions& options) {
  static constexpr std::array<PointwiseColumn, 3> columns{
      {{"values", "value", "S(x)", &Harmonic::values},
       {"dS_dtheta", "dS_dtheta", "dS/dtheta", &Harmonic::first_derivatives},
       {"d2S_dtheta2", "d2S_dtheta2", "d2S/dtheta2", &Harmonic::second_derivatives}}};
  if (options.x.empty()) return {};
  return std::span(columns).first(options.with_derivatives ? 3 : 1);
}

/// The keys that do not depend on x, without `cause`.
Value serialize_harmonic(const HarmonicResult& result, long digits) {
  const std::optional<Harmonic>& harmonic = result.harmonic;
  Value row = {{"s", result.label.s},
               {"l", result.label.l},
               {"m", result.label.m},
               {"c", result.c},
               {"harmonic_A", harmonic ? Value::from_ball(harmonic->separation, digits) : Value()}};
  row.update(serialize_mixing(harmonic ? &harmonic->mixing : nullptr, digits));
  return row;
}

/// `result` owns the list of all results, to keep it alive.
Value serialize_harmonic_with_values(const std::shared_ptr<const HarmonicResult>& result,
                                     const Value& x, PointwiseColumns pointwise, long digits) {
  Value row = serialize_harmonic(*result, digits);
  if (!pointwise.empty()) row.set("x", x);
  for (const PointwiseColumn& column : pointwise) {
    const Value balls = Value::from_generator([=](const Value::Consumer& emit) {
      for (std::size_t i = 0; i < x.items().size(); ++i)
        emit(Value::from_ball((result->harmonic.value().*column.balls)[i], digits));
    });
    row.set(column.json_key, result->harmonic ? balls : Value());
  }
  row.set("cause", Value::from_nonempty(result->cause));
  return row;
}

/// One CSV row for each x, or a single row if there is none.
void emit_harmonic_rows(const HarmonicResult& result, const Value::List& x,
                        PointwiseColumns pointwise, long digits, const Value::Consumer& emit) {
  Value row = serialize_harmonic(result, digits);
  row.set("cause", Value::from_nonempty(result.cause));
  if (x.empty()) emit(row);
  for (std::size_t i = 0; i < x.size(); ++i) {
    row.set("x", x[i]);
    for (const PointwiseColumn& column : pointwise) {
      if (result.harmonic)
        row.set(column.csv_key, Value::from_ball((*result.harmonic.*column.balls)[i], digits));
    }
    emit(row);
  }
}

std::string describe_harmonic(const HarmonicResult& result) {
  return fmt::format("s = {}, l = {}, m = {}, c = {}", result.label.s, result.label.l,
                     result.label.m, result.c.to_string());
}

void write_harmonic_text(Output& output, const HarmonicResult& result, const Value::List& x,
                         PointwiseColumns pointwise, long digits) {
  constexpr long guard_digits = 8;  // to decide the rounding of the last printed digit
  if (!result.harmonic) return output.write(describe_harmonic(result) + ": unproved\n");
  const Harmonic& harmonic = *result.harmonic;
  output.write(fmt::format(
      "{}\n    A = {}\n{}", describe_harmonic(result), proved_digits(harmonic.separation, digits),
      format_mixing(serialize_mixing(&harmonic.mixing, digits + guard_digits), digits)));
  if (x.empty()) return;
  std::vector<std::string> headings{"x"};
  for (const PointwiseColumn& column : pointwise) headings.emplace_back(column.heading);
  TextTable table(headings);
  for (std::size_t i = 0; i < x.size(); ++i) {
    std::vector<std::string> cells{x[i].to_string()};
    for (const PointwiseColumn& column : pointwise)
      cells.push_back(proved_digits((harmonic.*column.balls)[i], digits));
    table.add_row(cells);
  }
  output.write("\n");
  table.write(output);
}

}  // namespace

Report make_harmonic_report(const HarmonicOptions& options, const std::vector<ModeLabel>& labels,
                            const std::shared_ptr<const std::vector<HarmonicResult>>& results) {
  const long digits = options.digits;
  const Value x = options.x;
  const PointwiseColumns pointwise = select_pointwise_columns(options);
  Report report;
  report.results.set(
      "harmonics", Value::from_generator([=](const Value::Consumer& emit) {
        for (const HarmonicResult& result : *results)
          emit(serialize_harmonic_with_values({results, &result}, x, pointwise, digits));
      }));
  report.rows = Value::from_generator([=](const Value::Consumer& emit) {
    for (const HarmonicResult& result : *results)
      emit_harmonic_rows(result, x.items(), pointwise, digits, emit);
  });
  report.write_text = [=](Output& output) {
    for (const HarmonicResult& result : *results) {
      if (&result != results->data()) output.write("\n");
      write_harmonic_text(output, result, x.items(), pointwise, digits);
    }
  };

  std::vector<std::string>& columns = report.csv_columns;
  columns = {"s", "l", "m", "c"};
  append_ball_columns(columns, "harmonic_A");
  if (!options.x.empty()) columns.emplace_back("x");
  for (const PointwiseColumn& column : pointwise) append_ball_columns(columns, column.csv_key);
  append_mixing_columns(columns, labels, options.l_max);
  columns.emplace_back("cause");

  for (const HarmonicResult& result : *results) {
    if (!result.harmonic)
      report.add_unproved("could not prove " + describe_harmonic(result) + ": " + result.cause);
  }
  return report;
}

}  // namespace kerrball
