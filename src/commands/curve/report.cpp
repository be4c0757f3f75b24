#include "commands/curve/report.hpp"

#include <algorithm>
#include <memory>

#include <fmt/format.h>

#include "commands/common/mode_report.hpp"
#include "commands/curve/request.hpp"
#include "io/csv.hpp"
#include "io/text_table.hpp"
#include "kerrball/support/errors.hpp"
#include "records/mixing_rows.hpp"
#include "records/mode_rows.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

constexpr const char* curve_conventions =
    "G = c = M = 1; time dependence exp(-i omega t); with t = (2a - from - to)/(to - from), both "
    "parts of the sum of c_k T_k(t) from k = 0 lie within the radius of the mode's, at every spin "
    "of the piece";

std::string describe_extent(const Curve& curve) {
  if (curve.pieces().empty()) return "proved on no interval";
  return fmt::format("proved from a = {} to {}", curve.from().to_string(), curve.to().to_string());
}

std::string format_curve(const Curve& curve, long digits) {
  const Value entry = serialize_curve(curve);
  std::string status = entry["label_status"].text();
  if (const Value& range = entry["counted_re"]; !range.is_null()) {
    status += fmt::format(", over {} <= |Re M omega| <= {}", range["low"].to_string(),
                          range["high"].to_string());
  }
  std::vector<std::string> headings = {"from",         "to",       "terms",
                                       "radius omega", "radius A", "M omega at a = to"};
  const CurveQuantities quantities = curve.quantities();
  std::vector<std::string> radius_keys;
  const auto add_radius_column = [&](const char* heading, const std::string& name) {
    headings.push_back(std::string("radius ") + heading);
    radius_keys.push_back("radius_" + name);
  };
  if (quantities.derivative) add_radius_column("derivative", "omega_derivative");
  if (quantities.mixing) add_radius_column("mixing", fmt::format("mixing_{}", curve.label().l));
  if (quantities.excitation) add_radius_column("excitation", "excitation");
  TextTable table(headings);
  for (const Value& piece : entry["pieces"].items()) {
    std::vector<std::string> cells = {
        piece["from"].to_string(),
        piece["to"].to_string(),
        std::to_string(piece["chebyshev_omega"].items().size()),
        piece["radius_omega"].text(),
        piece["radius_A"].text(),
        proved_digits(curve.at(Spin(piece["to"].to_rational())).omega, digits)};
    for (const std::string& key : radius_keys) cells.push_back(piece[key].text());
    table.add_row(cells);
  }
  return "\n" +
         wrap_text(fmt::format("{}: {}; label {}", describe(curve.label()), describe_extent(curve),
                               status)) +
         (table.empty() ? "" : table.to_string());
}

/// One CSV row for each k of each piece, or a single row for a curve with no piece.
void emit_coefficient_rows(const Curve& curve, const Value::Consumer& emit) {
  const Value entry = serialize_curve(curve);
  std::vector<std::string> names = {"omega", "A"};
  for (const NamedSeries& series : list_quantity_series(curve)) names.push_back(series.name);
  Value row;
  for (const char* key : {"s", "l", "m", "n", "member", "branch", "label_status", "cause"})
    row.set(key, entry[key]);
  if (entry["pieces"].items().empty()) emit(row);
  for (const Value& piece : entry["pieces"].items()) {
    for (const char* key : {"from", "to", "mixing_tail"}) {
      if (piece.contains(key)) row.set(key, piece[key]);
    }
    std::size_t term_count = 0;
    for (const std::string& name : names) {
      row.set("radius_" + name, piece["radius_" + name]);
      term_count = std::max(term_count, piece["chebyshev_" + name].items().size());
    }
    for (std::size_t k = 0; k < term_count; ++k) {
      row.set("k", k);
      for (const std::string& name : names) {
        const std::string key = "chebyshev_" + name;
        const Value::List& terms = piece[key].items();
        row.set("re_" + key, k < terms.size() ? terms[k].items()[0] : "0");
        row.set("im_" + key, k < terms.size() ? terms[k].items()[1] : "0");
      }
      emit(row);
    }
  }
}

/// The requested quantities of a mode; null where `a` is not covered.
void set_quantity_values(Value& row, const Curve& curve, const Spin& a,
                         const CurveQuantities& quantities, long digits) {
  if (quantities == CurveQuantities()) return;
  const CurveQuantityBalls balls = curve.covers(a) ? curve.quantities_at(a) : CurveQuantityBalls();
  const auto serialize_ball = [&](const std::optional<Complex>& ball) {
    return ball ? Value::from_ball(*ball, digits) : Value();
  };
  if (quantities.derivative) row.set("omega_derivative", serialize_ball(balls.derivative));
  if (quantities.excitation) row.set("excitation", serialize_ball(balls.excitation));
  if (!quantities.mixing) return;
  row.update(balls.mixing.empty() ? serialize_mixing(nullptr, digits)
                                  : serialize_mixing(lowest_l(curve.label().s, curve.label().m),
                                                     balls.mixing, balls.mixing_tail, digits));
}

bool has_row_at(const Curve& curve, const Spin& a) {
  return curve.covers(a) || !curve.cause().empty();
}

Value serialize_curve_value(const Curve& curve, const Spin& a, long digits) {
  Value row = serialize_label(curve.label(), a);
  if (!curve.covers(a)) {
    row.update(serialize_enclosure(std::nullopt, digits));
    row.update(
        {{"cause", fmt::format("its curve is {}: {}", describe_extent(curve), curve.cause())},
         {"label_status", nullptr}});
    return row;
  }
  const auto [omega, separation] = curve.at(a);
  row.update({{"omega", Value::from_ball(omega, digits)},
              {"A", Value::from_ball(separation, digits)},
              {"method", "curve"},
              {"cause", nullptr},
              {"label_status", to_string(curve.label_status())}});
  return row;
}

}  // namespace

std::string format_curve_command_comment(const Value& parameters) {
  return "# command: kerrball curve " + format_flags(parameters);
}

Report make_curves_report(const CurveFile& file) {
  const auto curves = std::make_shared<const std::vector<Curve>>(file.curves);
  const Value entries = Value::from_generator([curves](const Value::Consumer& emit) {
    for (const Curve& curve : *curves) emit(serialize_curve(curve));
  });
  const std::string comment = format_curve_command_comment(file.parameters) + "\n";
  Report report{.command = "curve",
                .parameters = file.parameters,
                .results = {{"conventions", curve_conventions}, {"curves", entries}}};
  report.rows = Value::from_generator([curves](const Value::Consumer& emit) {
    for (const Curve& curve : *curves) emit_coefficient_rows(curve, emit);
  });
  report.csv_preamble = fmt::format("{}# conventions: {}\n", comment, curve_conventions);
  report.csv_columns = {"s", "l", "m", "n", "member", "branch", "label_status", "from", "to", "k"};
  std::vector<std::string> names;
  bool has_mixing = false;
  for (const Curve& curve : *curves) {
    has_mixing = has_mixing || curve.quantities().mixing;
    for (const NamedSeries& series : list_quantity_series(curve)) {
      if (std::ranges::count(names, series.name) == 0) names.push_back(series.name);
    }
  }
  names.insert(names.begin(), {"omega", "A"});
  for (const std::string& key : names) {
    report.csv_columns.insert(report.csv_columns.end(),
                              {"re_chebyshev_" + key, "im_chebyshev_" + key, "radius_" + key});
  }
  if (has_mixing) report.csv_columns.emplace_back("mixing_tail");
  report.csv_columns.emplace_back("cause");
  report.write_text = [curves, comment, digits = file.digits](Output& output) {
    output.write(comment);
    for (const Curve& curve : *curves) output.write(format_curve(curve, digits));
  };
  for (const Curve& curve : *curves) {
    if (curve.cause().empty()) continue;
    report.add_unproved(fmt::format("the curve of {} is incomplete ({}): {}",
                                    describe(curve.label()), describe_extent(curve),
                                    curve.cause()));
  }
  return report;
}

Report make_curve_values_report(const CurveFile& file, const std::vector<Spin>& spins) {
  constexpr std::size_t max_rows = 2000000;
  if (const std::size_t count = file.curves.size() * spins.size(); count > max_rows)
    throw BadInput(fmt::format("--at: {} rows exceed the limit of {}", count, max_rows));
  for (const Spin& a : spins) {
    if (std::ranges::any_of(file.curves, [&](const Curve& curve) { return has_row_at(curve, a); }))
      continue;
    throw BadInput(fmt::format("--at: a = {} is on no curve; the first curve is {}", a.to_string(),
                               file.curves.empty() ? "missing" : describe_extent(file.curves[0])));
  }

  Report report{.command = "curve", .parameters = file.parameters};
  report.parameters.set("at", format_list(spins));
  const CurveQuantities quantities = read_quantity_parameters(file.parameters);
  const Value rows = Value::from_generator([file, spins, quantities](const Value::Consumer& emit) {
    for (const Curve& curve : file.curves) {
      for (const Spin& a : spins) {
        if (!has_row_at(curve, a)) continue;
        Value row = serialize_curve_value(curve, a, file.digits);
        set_quantity_values(row, curve, a, quantities, file.digits);
        emit(row);
      }
    }
  });
  set_mode_rows(report, rows);
  report.csv_columns.emplace_back("label_status");
  std::vector<ExtraKey> keys;
  if (quantities.derivative)
    keys.push_back({"omega_derivative", ExtraKey::Kind::ball, "d(M omega)/da"});
  if (quantities.excitation)
    keys.push_back({"excitation", ExtraKey::Kind::ball, "excitation factor"});
  for (const ExtraKey& key : keys) append_ball_columns(report.csv_columns, key.name);
  if (quantities.mixing) {
    std::vector<ModeLabel> labels;
    labels.reserve(file.curves.size());
    for (const Curve& curve : file.curves) labels.push_back(curve.label());
    append_mixing_columns(report.csv_columns, labels, quantities.l_max);
  }
  report.write_text = [rows, keys, digits = file.digits](Output& output) {
    write_mode_columns(output, rows, digits, keys);
  };
  if (std::ranges::any_of(file.curves, [](const Curve& curve) { return !curve.cause().empty(); }))
    add_unproved_warnings(report);
  return report;
}

}  // namespace kerrball
