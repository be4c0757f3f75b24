#include "commands/common/mode_plot.hpp"

#include <fmt/format.h>

#include "commands/common/titles.hpp"
#include "io/report.hpp"
#include "records/mode_rows.hpp"

namespace kerrball {
namespace {

std::vector<plot::ModePoint> read_mode_points(const Value& rows) {
  std::vector<plot::ModePoint> points;
  rows.for_each([&](const Value& row) {
    const bool confirmed = !row["omega"].is_null();
    if (!confirmed && !row.contains("matrix_omega")) return;
    plot::ModePoint point{row[confirmed ? "omega" : "matrix_omega"].to_ball().approx(),
                          Spin(row["a"].to_rational())};
    if (!confirmed) {
      point.kind =
          row["status"] == "filtered" ? plot::ModeKind::filtered : plot::ModeKind::unconfirmed;
    }
    if (!row["n"].is_null()) point.label = deserialize_label(row);
    points.push_back(point);
  });
  return points;
}

}  // namespace

void ModePlot::draw(Report& report) const {
  const std::string title = fmt::format("s = {}, m = {}", report.parameters["s"].to_string(),
                                        report.parameters["m"].to_string());
  std::vector<plot::ModePoint> points = read_mode_points(report.results["modes"]);
  for (plot::ModePoint& point : read_mode_points(report.results["missed"])) {
    point.kind = plot::ModeKind::missed;
    points.push_back(point);
  }
  file.draw(plot::make_mode_figure(points, plot::replace_minus_signs(title), view), report);
}

}  // namespace kerrball
