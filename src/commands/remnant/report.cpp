#include "commands/remnant/report.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "io/text_table.hpp"
#include "kerrball/ball/relative.hpp"

namespace kerrball {
namespace {

/// Rounds outward, to 4 significant digits of the width.
RationalInterval round_interval(const RationalInterval& x) {
  const Rational unit = Rational::power_of_ten(decimal_exponent(x.width()) - 3);
  return {floor(x.low / unit) * unit, -floor(-x.high / unit) * unit};
}

/// Omits the digits of the centre that lie far below the radius.
Value serialize_interval_ball(const RationalInterval& x, long digits) {
  const long significant = decimal_exponent(std::max(abs(x.low), abs(x.high)) / x.width()) + 2;
  return Value::from_relative_ball(std::optional(x.to_ball()), std::clamp(significant, 1L, digits));
}

std::string format_interval_cell(const RationalInterval& x, long digits) {
  if (has_relative_digits(x.to_ball(), digits))
    return format_proved_relative_digits(x.to_ball(), digits - 1);
  const RationalInterval rounded = round_interval(x);
  return rounded.low.to_string() + " to " + rounded.high.to_string();
}

Value serialize_remnant(const Remnant& remnant, const ModeLabel& label, long digits,
                        bool has_error_bars) {
  Value row = {{"s", label.s},
               {"l", label.l},
               {"m", label.m},
               {"n", label.n},
               {"branch", to_string(label.branch)},
               {"mass", serialize_interval_ball(remnant.mass, digits)},
               {"spin", serialize_interval_ball(remnant.spin, digits)}};
  if (has_error_bars) {
    const RationalInterval mass = round_interval(remnant.mass), spin = round_interval(remnant.spin);
    row.update({{"mass_low", mass.low},
                {"mass_high", mass.high},
                {"spin_low", spin.low},
                {"spin_high", spin.high}});
  }
  row.set("cause", Value::from_nonempty(remnant.cause));
  return row;
}

std::string describe_remnant_search(const RemnantSearch& search) {
  const Curve& curve = search.curve;
  if (curve.pieces().empty()) return describe(curve.label()) + ": no spin was searched";
  return fmt::format("{}: {} for {} <= a <= {}{}", describe(curve.label()),
                     search.remnants.empty() ? "proved to have no solution"
                                             : "proved to have no solution outside those listed",
                     curve.from().to_string(), curve.to().to_string(),
                     search.remnants.empty() ? " (the inputs are in Hz and s)" : "");
}

}  // namespace

Report make_remnant_report(const RemnantRequest& request, const RemnantSearch& search) {
  const auto& [frequency, damping_time, redshift] = request.measurement;
  const bool has_error_bars = frequency.width() + damping_time.width() + redshift.width() > 0;
  const Curve& curve = search.curve;
  const std::string summary = describe_remnant_search(search);

  Report report{.rows = Value::List(),
                .csv_columns = {"s", "l", "m", "n", "branch", "value_mass", "radius_mass",
                                "value_spin", "radius_spin"},
                .csv_preamble = "# " + summary + "\n"};
  if (has_error_bars) {
    report.csv_columns.insert(report.csv_columns.end(),
                              {"mass_low", "mass_high", "spin_low", "spin_high"});
  }
  report.csv_columns.emplace_back("cause");
  if (!curve.cause().empty())
    report.add_unproved("could not search every spin from --from to --to: " + curve.cause());

  TextTable table({"mass (solar masses)", "spin"});
  for (const Remnant& remnant : search.remnants) {
    report.rows.append(serialize_remnant(remnant, curve.label(), request.digits, has_error_bars));
    const std::string spin = format_interval_cell(remnant.spin, request.digits);
    table.add_row({format_interval_cell(remnant.mass, request.digits), spin},
                  remnant.has_solution ? "" : "    not proved to contain a solution\n");
    if (!remnant.cause.empty())
      report.add_unproved(
          fmt::format("could not prove the solution at a = {}: {}", spin, remnant.cause));
  }
  const bool is_empty = curve.pieces().empty();
  report.results = {{"remnants", report.rows},
                    {"from", is_empty ? Value() : Value(curve.from())},
                    {"to", is_empty ? Value() : Value(curve.to())},
                    {"complete", report.outcome == Outcome::proved},
                    {"cause", Value::from_nonempty(curve.cause())}};
  report.set_text(wrap_text(summary) + (table.empty() ? "" : table.to_string()));
  return report;
}

}  // namespace kerrball
