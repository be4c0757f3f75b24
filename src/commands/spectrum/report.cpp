#include "commands/spectrum/report.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "commands/common/mode_report.hpp"
#include "commands/common/operator_options.hpp"
#include "io/csv.hpp"
#include "records/mode_rows.hpp"
#include "records/parameters.hpp"
#include "records/search_rows.hpp"

namespace kerrball {
namespace {

Value serialize_grid(const std::optional<Grid>& grid) { return grid ? grid->to_string() : Value(); }

Value serialize_difference(const std::optional<double>& difference) {
  return difference ? Value::from_estimate(*difference) : Value();
}

Value serialize_matrix_extras(const SpectrumRow& row, const EigenvalueExtras& extras, long digits) {
  Value record;
  if (extras.condition) {
    record.update({{"condition", Value::from_relative_ball(row.extras.condition, digits)},
                   {"condition_grid_difference", serialize_difference(row.condition_difference)}});
  }
  if (extras.initial_data) {
    const std::optional<Complex>& amplitude = row.extras.amplitude;
    record.update({{"matrix_amplitude", amplitude && amplitude->contains_zero()
                                            ? Value::from_ball(*amplitude, 2 * digits)
                                            : Value::from_relative_ball(amplitude, digits)},
                   {"amplitude_grid_difference", serialize_difference(row.amplitude_difference)}});
  }
  if (!row.extras.cause.empty())
    record.set("cause", row.cause + (row.cause.empty() ? "" : "; ") + row.extras.cause);
  return record;
}

void add_extras_warning(Report& report, const SectorSpectrum& spectrum) {
  const auto is_incomplete = [](const SpectrumRow& row) { return !row.extras.cause.empty(); };
  const auto first = std::ranges::find_if(spectrum.rows, is_incomplete);
  if (first == spectrum.rows.end()) return;
  report.add_unproved(fmt::format("could not prove the eigenvectors of {} eigenvalues at {}: {}",
                                  std::ranges::count_if(spectrum.rows, is_incomplete),
                                  describe_spectrum_sector(spectrum.sector), first->extras.cause));
}

Value serialize_spectrum_row(const SpectrumRow& row, const Sector& sector,
                             const EigenvalueExtras& extras, long digits) {
  const MatrixEigenvalue& matrix = row.eigenvalue;
  Value record = serialize_row_labels(row, sector);
  record.update(serialize_enclosure(row.mode, digits));
  record.update(
      {{"cause", Value::from_nonempty(row.cause)},
       {"status", get_row_status(row)},
       {"matrix_omega", Value::from_ball(matrix.omega(), digits)},
       {"matrix_A", matrix.separation() ? Value::from_ball(*matrix.separation(), digits) : Value()},
       {"matrix_multiplicity", matrix.multiplicity()},
       {"grid_difference", serialize_difference(row.grid_difference)},
       {"grid_digits", row.mode ? count_grid_digits(row, digits) : Value()}});
  record.update(serialize_matrix_extras(row, extras, digits));
  return record;
}

Value serialize_matrix_summary(const SectorSpectrum& spectrum, const SpectrumRequest& request) {
  Value entry = {{"s", spectrum.sector.s},
                 {"m", spectrum.sector.m},
                 {"a", spectrum.sector.a.exact()},
                 {"size", request.grid.matrix_size()},
                 {"solver", to_string(spectrum.solver)},
                 {"fallback_reason", Value::from_nonempty(spectrum.fallback_reason)},
                 {"cause", Value::from_nonempty(spectrum.failure)}};
  if (!request.confirms_modes()) return entry;
  entry.update({{"suggested_grid", serialize_grid(combine_suggested_grids(spectrum))},
                {"modes_without_n", count_modes_without_n(spectrum)}});
  return entry;
}

Value serialize_spectrum_request(const SpectrumRequest& request) {
  Value parameters = {{"s", format_list(request.s)},
                      {"m", format_list(request.m)},
                      {"a", format_list(request.spins)},
                      {"gauge", to_string(request.gauge)},
                      {"grid", request.grid.to_string()},
                      {"coarse", request.filter ? request.coarse_grid().to_string() : "none"},
                      {"tol", request.tolerance},
                      {"solver", to_string(request.perturbation ? Solver::qr : request.solver)},
                      {"all", request.all},
                      {"confirm", request.confirms_modes()},
                      {"digits", request.proof.digits}};
  if (request.proof.method) parameters.set("method", to_string(*request.proof.method));
  if (request.perturbation) parameters.set("perturb", request.perturbation->to_string());
  if (request.extras.condition)
    parameters.update({{"with", "condition"}, {"derivatives", request.derivatives}});
  if (const auto& data = request.extras.initial_data)
    parameters.update(serialize_initial_data(*data));
  if (!request.audit) return parameters;
  parameters.update(serialize_window_parameters(request.audit->window));
  parameters.set("strip", request.audit->strip);
  if (!request.audit->l.empty()) parameters.set("l", format_list(request.audit->l));
  return parameters;
}

/// Adds "searches", "missed" and "undecided". In CSV, the rows of the last two follow the modes.
void add_missed_modes(Report& report, const std::vector<SectorSpectrum>& spectra, long digits) {
  Value::List missed, undecided, searches;
  for (const SectorSpectrum& spectrum : spectra) {
    for (const MissedMode& mode : spectrum.missed)
      missed.push_back(serialize_missed_mode(mode, digits));
    for (const ModeResult& mode : spectrum.undecided)
      undecided.push_back(serialize_mode(mode, digits));
    if (!spectrum.search) continue;
    const ModeSearch& search = *spectrum.search;
    searches.push_back(serialize_search(search, search.l));
    for (const std::string& line : describe_search(search, search.l))
      report.csv_preamble += "# " + line + "\n";
    for (const std::string& warning : list_search_warnings(search))
      report.warnings.push_back(warning);
    if (!search.complete) report.outcome = Outcome::unproved;
  }
  if (!searches.empty()) report.results.set("searches", searches);
  report.results.update({{"missed", missed}, {"undecided", undecided}});

  report.csv_columns.emplace_back("suggested_grid");
  report.rows = Value::from_generator([results = report.results](const Value::Consumer& emit) {
    results["modes"].for_each(emit);
    for (const char* status : {"missed", "undecided"}) {
      for (Value row : results[status].items()) {
        row.set("status", status);
        emit(row);
      }
    }
  });
}

}  // namespace

std::string_view get_row_status(const SpectrumRow& row) {
  if (!row.passed_filter) return "filtered";
  return row.mode ? "confirmed" : "unconfirmed";
}

long count_grid_digits(const SpectrumRow& row, long digits) {
  const Real error = abs(1 - row.eigenvalue.omega() / row.mode.value().omega()).upper();
  if (!error.is_finite()) return 0;
  if (error.contains_zero()) return digits;
  return std::clamp(-decimal_exponent(error.exact_midpoint()) - 1, 0L, digits);
}

Value serialize_row_labels(const SpectrumRow& row, const Sector& sector) {
  if (row.label) return serialize_label(*row.label, sector.a);
  return {{"s", sector.s},         {"l", row.l},
          {"m", sector.m},         {"n", nullptr},
          {"q", nullptr},          {"branch", row.branch ? to_string(*row.branch) : Value()},
          {"a", sector.a.exact()}, {"member", nullptr}};
}

Value serialize_missed_mode(const MissedMode& mode, long digits) {
  Value row = mode.found ? serialize_found_mode(*mode.found, digits) : serialize_mode(mode, digits);
  row.set("suggested_grid", serialize_grid(mode.suggested_grid));
  return row;
}

std::optional<Grid> combine_suggested_grids(const SectorSpectrum& spectrum) {
  std::optional<Grid> combined;
  for (const MissedMode& mode : spectrum.missed) {
    if (const auto& grid = mode.suggested_grid) {
      const Grid previous = combined.value_or(*grid);
      combined = Grid{std::max(previous.n1, grid->n1), std::max(previous.n2, grid->n2)};
    }
  }
  return combined;
}

long count_modes_without_n(const SectorSpectrum& spectrum) {
  return std::ranges::count_if(spectrum.rows,
                               [](const SpectrumRow& row) { return row.mode && !row.label; });
}

std::string describe_spectrum_sector(const Sector& sector) {
  return fmt::format("s = {}, m = {}, a = {}", sector.s, sector.m, sector.a.to_string());
}

Report make_spectrum_report(const SpectrumRequest& request,
                            const std::shared_ptr<const std::vector<SectorSpectrum>>& spectra,
                            bool lists_missed) {
  const long digits = request.proof.digits;
  Report report{.parameters = serialize_spectrum_request(request)};
  Value::List matrices;
  for (const SectorSpectrum& spectrum : *spectra) {
    matrices.push_back(serialize_matrix_summary(spectrum, request));
    add_extras_warning(report, spectrum);
    if (spectrum.failure.empty()) continue;
    report.add_unproved(fmt::format("could not prove the spectrum at {}: {}",
                                    describe_spectrum_sector(spectrum.sector), spectrum.failure));
  }
  report.results = {
      {"note",
       "omega and A enclose a Kerr mode. matrix_omega and matrix_A enclose an eigenvalue of the "
       "collocation matrix, and do not bound the grid's error; grid_difference only estimates it."},
      {"matrices", matrices}};
  set_mode_rows(report, Value::from_generator([=](const Value::Consumer& emit) {
                  for (const SectorSpectrum& spectrum : *spectra) {
                    for (const SpectrumRow& row : spectrum.rows)
                      emit(serialize_spectrum_row(row, spectrum.sector, request.extras, digits));
                  }
                }));
  std::vector<std::string>& columns = report.csv_columns;
  columns.emplace_back("status");
  append_ball_columns(columns, "matrix_omega");
  append_ball_columns(columns, "matrix_A");
  columns.insert(columns.end(), {"matrix_multiplicity", "grid_difference", "grid_digits"});
  if (request.extras.condition)
    columns.insert(columns.end(),
                   {"value_condition", "radius_condition", "condition_grid_difference"});
  if (request.extras.initial_data) {
    append_ball_columns(columns, "matrix_amplitude");
    columns.emplace_back("amplitude_grid_difference");
  }
  if (request.confirms_modes()) add_missed_modes(report, *spectra, digits);
  report.write_text = [=](Output& output) {
    write_spectrum_text(output, request, *spectra, lists_missed);
  };
  return report;
}

}  // namespace kerrball
