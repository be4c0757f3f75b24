#include "commands/evolve/report.hpp"

#include <algorithm>
#include <complex>
#include <optional>
#include <span>
#include <string>

#include <fmt/format.h>

#include "commands/common/operator_options.hpp"
#include "io/csv.hpp"
#include "io/lists.hpp"
#include "io/text_table.hpp"

namespace kerrball {
namespace {

/// The waveforms of one matrix.
using SectorWaveforms = std::span<const Waveform>;

std::vector<SectorWaveforms> group_by_sector(const EvolutionRequest& request,
                                             const std::vector<Waveform>& waveforms) {
  const std::size_t point_count = request.sigmas.size() * request.xs.size();
  std::vector<SectorWaveforms> groups;
  for (std::size_t i = 0; i < waveforms.size(); i += point_count)
    groups.push_back(SectorWaveforms(waveforms).subspan(i, point_count));
  return groups;
}

Value serialize_waveform_value(const Waveform& waveform, const WaveformValue& value,
                               const Rational& time, long digits) {
  const auto& [ball, difference] = value;
  return {{"s", waveform.sector.s},
          {"m", waveform.sector.m},
          {"a", waveform.sector.a.exact()},
          {"t", time},
          {"sigma", waveform.sigma},
          {"x", waveform.x},
          {"matrix_value", ball ? Value::from_ball(*ball, digits) : Value()},
          {"grid_difference", difference ? Value::from_estimate(*difference) : Value()},
          {"cause", ball ? Value() : Value::from_nonempty(waveform.cause)}};
}

void write_waveform_text(Output& output, const EvolutionRequest& request, SectorWaveforms group) {
  const std::optional<Grid> coarse = request.coarse.resolve(request.matrices.grid);
  output.write(wrap_text(fmt::format(
      "{}.\nThe digits are proved for the equation on this grid only: they do not bound the grid's "
      "error{}.",
      describe_operator(group[0].sector, request.matrices),
      coarse ? ", which the difference from the grid " + coarse->to_string() + " estimates" : "")));
  TextTable table({"t", "sigma", "x", "matrix Psi", "grid difference"});
  for (const Waveform& waveform : group) {
    for (std::size_t i = 0; i < request.times.size(); ++i) {
      const auto& [ball, difference] = waveform.values[i];
      table.add_row({request.times[i].to_string(), waveform.sigma.to_string(),
                     waveform.x.to_string(), ball ? proved_digits(*ball, request.digits) : "-",
                     difference ? fmt::format("{:.1e}", *difference) : "-"});
    }
  }
  table.write(output);
}

/// Warns if the coarse grid's solution differs by more than half of the largest value.
void add_resolution_warning(Report& report, const std::string& name, SectorWaveforms group) {
  double max_value = 0, max_difference = 0;
  for (const Waveform& waveform : group) {
    for (const auto& [ball, difference] : waveform.values) {
      if (!ball || !difference) continue;
      max_value = std::max(max_value, std::abs(ball->approx()));
      max_difference = std::max(max_difference, *difference);
    }
  }
  if (max_value == 0 || max_difference <= max_value / 2) return;
  report.warnings.push_back(fmt::format(
      "at {}, the grid difference reaches {:.2g} and the largest |Psi| is {:.2g}: the grid may not "
      "resolve the solution. Use a finer grid or smoother initial data",
      name, max_difference, max_value));
}

void add_waveform_warnings(Report& report, const EvolutionRequest& request, SectorWaveforms group) {
  constexpr double min_growth_rate = 1e-12;
  const std::string name = describe_operator(group[0].sector, request.matrices);
  if (group[0].approx_growth_rate > min_growth_rate) {
    report.warnings.push_back(fmt::format(
        "at {}, the matrix has a growing eigenvalue, with Im M omega = {:.3g}. If a finer grid "
        "moves it, the growth is a discretisation error",
        name, group[0].approx_growth_rate));
  }
  add_resolution_warning(report, name, group);
  for (const Waveform& waveform : group) {
    if (waveform.cause.empty()) continue;
    report.add_unproved(fmt::format("could not prove every value at {}: {}", name, waveform.cause));
    break;
  }
}

}  // namespace

Report make_evolve_report(const EvolutionRequest& request,
                          const std::shared_ptr<const std::vector<Waveform>>& waveforms) {
  const std::optional<Grid> coarse = request.coarse.resolve(request.matrices.grid);
  Report report{.parameters = serialize_operator_request(request.matrices)};
  report.parameters.set("coarse", coarse ? coarse->to_string() : "none");
  report.parameters.update(serialize_initial_data(request.initial_data));
  report.parameters.update({{"t", format_list(request.times)},
                            {"sigma", format_list(request.sigmas)},
                            {"x", format_list(request.xs)},
                            {"digits", request.digits}});
  report.rows = Value::from_generator([=](const Value::Consumer& emit) {
    for (const Waveform& waveform : *waveforms) {
      for (std::size_t i = 0; i < request.times.size(); ++i)
        emit(serialize_waveform_value(waveform, waveform.values[i], request.times[i],
                                      request.digits));
    }
  });
  report.results = {{"note",
                     "matrix_value encloses the solution of the equation on the grid, and does not "
                     "bound the grid's error; grid_difference only estimates it."},
                    {"values", report.rows}};
  report.csv_columns = {"s", "m", "a", "t", "sigma", "x"};
  append_ball_columns(report.csv_columns, "matrix_value");
  report.csv_columns.insert(report.csv_columns.end(), {"grid_difference", "cause"});
  report.write_text = [=](Output& output) {
    for (const SectorWaveforms group : group_by_sector(request, *waveforms)) {
      if (group.data() != waveforms->data()) output.write("\n");
      write_waveform_text(output, request, group);
    }
  };
  for (const SectorWaveforms group : group_by_sector(request, *waveforms))
    add_waveform_warnings(report, request, group);
  return report;
}

}  // namespace kerrball
