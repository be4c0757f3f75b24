#include "commands/radial/report.hpp"

#include <array>
#include <optional>

#include "commands/scatter/waves.hpp"
#include "io/csv.hpp"
#include "io/text_table.hpp"
#include "kerrball/ball/relative.hpp"

namespace kerrball {
namespace {

constexpr std::array radial_keys{"R_in", "dR_in", "R_up", "dR_up"};

/// In the order of radial_keys.
std::array<std::optional<Complex>, 4> list_radial_balls(const RadialPoint& point) {
  std::array<std::optional<Complex>, 4> balls;
  if (point.in) balls = {point.in->value, point.in->derivative};
  if (point.up) {
    balls[2] = point.up->value;
    balls[3] = point.up->derivative;
  }
  return balls;
}

Value serialize_radial_point(const RadialProfile& profile, const RadialPoint& point, long digits) {
  Value row = {{"s", profile.label.s},   {"l", profile.label.l}, {"m", profile.label.m},
               {"a", profile.a.exact()}, {"at", profile.omega},  {"r", point.r}};
  const auto balls = list_radial_balls(point);
  for (std::size_t i = 0; i < balls.size(); ++i)
    row.set(radial_keys[i], Value::from_relative_ball(balls[i], digits));
  row.set("cause", point.in && point.up ? Value() : Value(profile.cause));
  return row;
}

void write_radial_table(Output& output, const RadialProfile& profile, long digits) {
  TextTable table({"r", "R_in", "dR_in", "R_up", "dR_up"});
  for (const RadialPoint& point : profile.points) {
    std::vector<std::string> cells{point.r.to_string()};
    for (const std::optional<Complex>& ball : list_radial_balls(point))
      cells.push_back(ball ? format_proved_relative_digits(*ball, digits) : "-");
    table.add_row(cells);
  }
  output.write(wrap_text(describe_wave(profile)));
  table.write(output);
}

}  // namespace

Report make_radial_report(const std::shared_ptr<const std::vector<RadialProfile>>& profiles,
                          long digits) {
  Report report;
  report.rows = Value::from_generator([=](const Value::Consumer& emit) {
    for (const RadialProfile& profile : *profiles) {
      for (const RadialPoint& point : profile.points)
        emit(serialize_radial_point(profile, point, digits));
    }
  });
  report.results.set("solutions", report.rows);
  report.csv_columns = {"s", "l", "m", "a", "at", "r"};
  for (const char* key : radial_keys) append_ball_columns(report.csv_columns, key);
  report.csv_columns.emplace_back("cause");
  report.write_text = [=](Output& output) {
    for (const RadialProfile& profile : *profiles) {
      if (&profile != profiles->data()) output.write("\n");
      write_radial_table(output, profile, digits);
    }
  };
  add_cause_warnings(report, *profiles, describe_wave<RadialProfile>);
  return report;
}

}  // namespace kerrball
