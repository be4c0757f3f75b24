#include "commands/pseudospectrum/report.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include <fmt/format.h>

#include "commands/common/operator_options.hpp"
#include "io/lists.hpp"
#include "io/text_table.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// A ball that contains 0 keeps `digits` digits of its upper bound.
Value serialize_epsilon(const std::optional<Real>& epsilon, long digits) {
  if (!epsilon) return {};
  if (arb_is_zero(epsilon->raw()) != 0)
    return Value::from_decimal({"0", "0", "0"}, Value::Kind::real_ball);
  const Real scale = epsilon->contains_zero() ? epsilon->upper() : *epsilon;
  return Value::from_ball(*epsilon, count_relative_digits(scale, digits));
}

Value serialize_pseudospectrum_point(const MatrixPseudospectrum& map,
                                     const PseudospectrumPoint& point, long digits) {
  const std::optional<double>& difference = point.grid_difference;
  return {{"s", map.sector.s},
          {"m", map.sector.m},
          {"a", map.sector.a.exact()},
          {"derivatives", map.derivatives},
          {"at", point.at},
          {"epsilon", serialize_epsilon(point.matrix_epsilon, digits)},
          {"grid_difference", difference ? Value::from_estimate(*difference) : Value()},
          {"cause", Value::from_nonempty(point.cause)}};
}

std::string format_epsilon(const std::optional<Real>& epsilon, long digits) {
  if (!epsilon) return "-";
  if (arb_is_zero(epsilon->raw()) != 0) return "0";
  if (epsilon->contains_zero()) return "<= " + format_upper_bound(*epsilon);
  return format_proved_relative_digits(*epsilon, digits);
}

void write_pseudospectrum_text(Output& output, const PseudospectrumRequest& request,
                               const MatrixPseudospectrum& map) {
  const std::optional<Grid> coarse = request.coarse.resolve(request.matrices.grid);
  output.write(wrap_text(fmt::format(
      "{}, energy norm with {} derivatives.\nThe digits are proved for this matrix only: they do "
      "not bound the grid's error{}.",
      describe_operator(map.sector, request.matrices), map.derivatives,
      coarse ? ", which the relative difference from the grid " + coarse->to_string() + " estimates"
             : "")));
  TextTable table({"M omega", "matrix epsilon", "grid difference"});
  for (const PseudospectrumPoint& point : map.points) {
    table.add_row({point.at.to_string(), format_epsilon(point.matrix_epsilon, request.digits),
                   point.grid_difference ? fmt::format("{:.1e}", *point.grid_difference) : "-"});
  }
  table.write(output);
}

void add_pseudospectrum_warning(Report& report, const PseudospectrumRequest& request,
                                const MatrixPseudospectrum& map) {
  const auto has_cause = [](const PseudospectrumPoint& point) { return !point.cause.empty(); };
  const auto first = std::ranges::find_if(map.points, has_cause);
  if (first == map.points.end()) return;
  const long other_count = std::ranges::count_if(map.points, has_cause) - 1;
  report.add_unproved(
      fmt::format("at {}, for M omega = {}{}: {}", describe_operator(map.sector, request.matrices),
                  quote(first->at.to_string()),
                  other_count > 0 ? fmt::format(" and {} more", other_count) : "", first->cause));
}

}  // namespace

Report make_pseudospectrum_report(
    const PseudospectrumRequest& request,
    const std::shared_ptr<const std::vector<MatrixPseudospectrum>>& maps) {
  const std::optional<Grid> coarse = request.coarse.resolve(request.matrices.grid);
  const long digits = request.digits;
  Report report{.parameters = serialize_operator_request(request.matrices)};
  report.parameters.update({{"coarse", coarse ? coarse->to_string() : "none"},
                            {"derivatives", format_list(request.derivatives)},
                            {"re", format_list(request.re)},
                            {"im", format_list(request.im)},
                            {"digits", digits}});
  report.rows = Value::from_generator([=](const Value::Consumer& emit) {
    for (const MatrixPseudospectrum& map : *maps) {
      for (const PseudospectrumPoint& point : map.points)
        emit(serialize_pseudospectrum_point(map, point, digits));
    }
  });
  report.results = {{"note",
                     "epsilon encloses 1/|(i mu L - M omega)^-1| for the collocation matrix, and "
                     "does not bound the grid's error; grid_difference only estimates it."},
                    {"points", report.rows}};
  report.csv_columns = {
      "s",    "m", "a", "derivatives", "at", "value_epsilon", "radius_epsilon", "grid_difference",
      "cause"};
  report.write_text = [=](Output& output) {
    for (const MatrixPseudospectrum& map : *maps) {
      if (&map != maps->data()) output.write("\n");
      write_pseudospectrum_text(output, request, map);
    }
  };
  for (const MatrixPseudospectrum& map : *maps) add_pseudospectrum_warning(report, request, map);
  return report;
}

}  // namespace kerrball
