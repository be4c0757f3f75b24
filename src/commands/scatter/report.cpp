#include "commands/scatter/report.hpp"

#include "commands/scatter/waves.hpp"
#include "io/csv.hpp"
#include "io/text_table.hpp"
#include "kerrball/ball/relative.hpp"

namespace kerrball {
namespace {

Value serialize_amplitudes(const Amplitudes& result, long digits) {
  Value row = {
      {"s", result.label.s},
      {"l", result.label.l},
      {"m", result.label.m},
      {"a", result.a.exact()},
      {"at", result.omega},
      {"harmonic_A", result.separation ? Value::from_ball(*result.separation, digits) : Value()},
      {"B_inc", Value::from_relative_ball(result.incident, digits)},
      {"B_ref", Value::from_relative_ball(result.reflected, digits)}};
  if (result.omega.is_real())
    row.set("amplification", Value::from_relative_ball(result.amplification, digits));
  row.set("cause", Value::from_nonempty(result.cause));
  return row;
}

void write_amplitude_table(Output& output, const std::vector<Amplitudes>& results, long digits) {
  const auto format_ball = [&](const auto& ball) {
    return ball ? format_proved_relative_digits(*ball, digits) : "-";
  };
  TextTable table({"s", "l", "m", "a", "M omega", "amplification", "B_inc", "B_ref"});
  for (const Amplitudes& result : results) {
    table.add_row({std::to_string(result.label.s), std::to_string(result.label.l),
                   std::to_string(result.label.m), result.a.to_string(), result.omega.to_string(),
                   format_ball(result.amplification), format_ball(result.incident),
                   format_ball(result.reflected)});
  }
  table.write(output);
}

}  // namespace

Report make_scatter_report(const ScatterRequest& request,
                           const std::shared_ptr<const std::vector<Amplitudes>>& results) {
  const long digits = request.digits;
  Report report{.parameters = serialize_wave_request(request)};
  report.rows = Value::from_generator([=](const Value::Consumer& emit) {
    for (const Amplitudes& result : *results) emit(serialize_amplitudes(result, digits));
  });
  report.results.set("amplitudes", report.rows);
  report.csv_columns = {"s", "l", "m", "a", "at"};
  for (const char* key : {"harmonic_A", "B_inc", "B_ref"})
    append_ball_columns(report.csv_columns, key);
  for (const char* column : {"value_amplification", "radius_amplification", "cause"})
    report.csv_columns.emplace_back(column);
  report.write_text = [=](Output& output) { write_amplitude_table(output, *results, digits); };
  add_cause_warnings(report, *results, describe_wave<Amplitudes>);
  return report;
}

}  // namespace kerrball
