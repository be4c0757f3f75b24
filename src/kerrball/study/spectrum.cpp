#include "kerrball/study/spectrum.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/filter.hpp"
#include "kerrball/counting/zero_count.hpp"
#include "kerrball/dynamics/matrices.hpp"
#include "kerrball/study/progress.hpp"
#include "kerrball/study/spectrum_extras.hpp"
#include "kerrball/study/spectrum_missed.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/memory.hpp"
#include "kerrball/support/text.hpp"
#include "kerrball/tracking/identify.hpp"

namespace kerrball {
namespace {

/// The filter needs digits beyond its tolerance, however few are to be printed.
long get_filter_digits(const SpectrumRequest& request) {
  return request.filter ? std::max(20L, 6 - decimal_exponent(request.tolerance)) : 0;
}

long get_fine_digits(const SpectrumRequest& request) {
  return std::max(request.proof.digits, get_filter_digits(request));
}

long get_coarse_digits(const SpectrumRequest& request) {
  return std::max(std::min(request.proof.digits, 60L), get_filter_digits(request));
}

/// Enough digits to separate distinct modes.
ProofOptions get_kerr_options(const SpectrumRequest& request) {
  return {std::max(request.proof.digits, 12L), request.proof.method};
}

void validate_dense_problem(const SpectrumRequest& request, const OperatorProblem& problem) {
  validate(problem);
  if (!request.extras.empty()) require_diagonalisation_memory(problem, request.proof.digits);
  if (const auto& data = request.extras.initial_data)
    build_initial_state(*data, problem.collocation, 64);
}

std::vector<Sector> validate_and_list_sectors(const SpectrumRequest& request) {
  require_digits(request.proof.digits);
  if (request.tolerance < Rational::power_of_ten(-300) || request.tolerance > 1) {
    throw BadInput(fmt::format("tolerance {} is out of range: expected 1e-300 to 1",
                               quote(request.tolerance.to_string())));
  }
  const double count = static_cast<double>(request.s.size()) *
                       static_cast<double>(request.m.size() * request.spins.size());
  if (count == 0)
    throw BadInput(
        fmt::format("s, m and spins have {}, {} and {} values: expected at least one each",
                    request.s.size(), request.m.size(), request.spins.size()));
  if (request.perturbation && request.audit)
    throw BadInput("an audit compares the grid with the Kerr modes: expected no perturbation");
  validate(CollocationProblem{{}, request.gauge, request.grid});
  const double bytes_per_row = 6000 + 30 * static_cast<double>(request.proof.digits);
  const double kept_fraction = request.filter && !request.all ? 0.25 : 1;
  require_memory(
      count * static_cast<double>(request.grid.matrix_size()) * kept_fraction * bytes_per_row,
      fmt::format("the output of {} spectra on the grid {}", count, request.grid.to_string()));

  std::vector<Sector> sectors;
  for (const int s : request.s) {
    for (const int m : request.m) {
      for (const Spin& a : request.spins) {
        sectors.push_back({s, m, a});
        validate(CollocationProblem{sectors.back(), request.gauge, request.grid});
        if (request.audit) validate_audit(sectors.back(), request);
      }
    }
  }
  if (request.filter) {
    if (!request.coarse && request.grid.n1 == Grid::min_points) {
      throw BadInput(fmt::format(
          "grid {} is too small for the filter: expected a larger grid, or no coarse grid",
          request.grid.to_string()));
    }
    require_coarser(request.coarse_grid(), request.grid);
  }
  const bool is_dense = request.perturbation || !request.extras.empty();
  for (const Sector& sector : sectors) {
    if (request.filter) validate(CollocationProblem{sector, request.gauge, request.coarse_grid()});
    if (!is_dense) continue;
    validate_dense_problem(request, request.make_problem(sector, request.grid));
    if (request.filter)
      validate_dense_problem(request, request.make_problem(sector, request.coarse_grid()));
  }
  require_feasible({sectors[0], request.gauge, request.grid}, get_fine_digits(request),
                   request.perturbation ? Solver::qr : request.solver);
  return sectors;
}

/// The distance to the mode may exceed the filter's tolerance, because the errors of the two grids
/// are correlated.
ApproxMode to_approx_mode(const SpectrumRow& row, const Rational& tolerance) {
  const std::complex<double> omega = row.eigenvalue.omega().approx();
  const auto& separation = row.eigenvalue.separation();
  return {omega, separation ? std::optional(separation->approx()) : std::nullopt,
          std::clamp(10 * tolerance.approx(), 1e-6, 0.05) * std::abs(omega)};
}

void confirm_row(SpectrumRow& row, const std::optional<IdentifiedMode>& found, const Sector& sector,
                 const ProofOptions& options) {
  if (!found) {
    row.cause = "no Kerr mode was found near it";
    return;
  }
  try {
    row.mode = prove_mode(sector, found->guess, options);
    row.label = found->label;
    row.l = found->l;
    row.branch = found->branch;
  } catch (const Unproved& error) {
    row.cause = error.what();
  }
}

/// If several eigenvalues converged to one mode, assigns the mode to the nearest.
void keep_nearest_eigenvalues(std::vector<SpectrumRow*> rows) {
  std::erase_if(rows, [](const SpectrumRow* row) { return !row->mode; });
  const auto distance = [](const SpectrumRow* row) {
    return std::abs(row->mode->omega().approx() - row->eigenvalue.omega().approx());
  };
  std::stable_sort(rows.begin(), rows.end(),
                   [&](const auto* x, const auto* y) { return distance(x) < distance(y); });
  std::vector<const KerrEnclosure*> assigned_modes;
  for (SpectrumRow* row : rows) {
    if (std::none_of(assigned_modes.begin(), assigned_modes.end(), [&](const KerrEnclosure* other) {
          return !counting::are_distinct(*other, *row->mode);
        })) {
      assigned_modes.push_back(&*row->mode);
      continue;
    }
    *row = {row->eigenvalue, row->grid_difference};
    row->cause = "another eigenvalue lies nearer to its Kerr mode";
  }
}

void confirm_filtered_rows(SectorSpectrum& spectrum, const SpectrumRequest& request,
                           const Execution& execution) {
  std::vector<SpectrumRow*> filtered_rows;
  std::vector<ApproxMode> approx;
  for (SpectrumRow& row : spectrum.rows) {
    if (!row.passed_filter) continue;
    filtered_rows.push_back(&row);
    approx.push_back(to_approx_mode(row, request.tolerance));
  }
  const auto found = identify_modes(spectrum.sector, approx, execution);
  const ProofOptions options = get_kerr_options(request);
  parallel_for(filtered_rows.size(), execution, "proving Kerr modes", [&](std::size_t i) {
    confirm_row(*filtered_rows[i], found[i], spectrum.sector, options);
  });
  keep_nearest_eigenvalues(filtered_rows);
}

/// Solves one grid at successive spins, starting each from the roots of the previous spin.
class GridSweep {
 public:
  GridSweep(const SpectrumRequest& request, Grid grid, long digits)
      : problem_(request.make_problem({}, grid)), digits_(digits), solver_(request.solver) {}

  const MatrixSpectrum& solve(const Sector& sector, const Execution& execution) {
    CollocationProblem& collocation = problem_.collocation;
    const bool is_continuation =
        last_ && collocation.sector.s == sector.s && collocation.sector.m == sector.m;
    std::optional<MatrixSpectrum> previous = std::exchange(last_, std::nullopt);
    collocation.sector = sector;
    const auto build_matrix = [&](Precision bits) {
      return build_frequency_matrix(problem_, bits);
    };
    last_ = problem_.perturbation ? prove_dense_spectrum(build_matrix, digits_, execution)
                                  : prove_matrix_spectrum(collocation, digits_, solver_, execution,
                                                          is_continuation ? &*previous : nullptr);
    return *last_;
  }

 private:
  OperatorProblem problem_;
  long digits_;
  Solver solver_;
  std::optional<MatrixSpectrum> last_;
};

SectorSpectrum compute_sector_spectrum(const Sector& sector, const SpectrumRequest& request,
                                       GridSweep& fine, GridSweep& coarse,
                                       const Execution& execution) {
  const MatrixSpectrum& matrix =
      fine.solve(sector, prefix_progress(execution, request.grid.to_string() + ": "));
  SectorSpectrum spectrum{sector, {}, matrix.solver, matrix.fallback_reason};
  std::vector<double> differences;
  const MatrixSpectrum* coarse_matrix = nullptr;
  if (request.filter) {
    const Execution second = prefix_progress(execution, request.coarse_grid().to_string() + ": ");
    coarse_matrix = &coarse.solve(sector, second);
    differences = compute_grid_differences(matrix.eigenvalues, coarse_matrix->eigenvalues);
  }
  for (std::size_t i = 0; i < matrix.eigenvalues.size(); ++i) {
    SpectrumRow row{matrix.eigenvalues[i]};
    if (request.filter) {
      row.grid_difference = differences[i];
      row.passed_filter = differences[i] < request.tolerance.approx();
    }
    if (row.passed_filter || request.all) spectrum.rows.push_back(std::move(row));
  }
  if (request.confirms_modes()) {
    confirm_filtered_rows(spectrum, request, execution);
    find_missed_modes(spectrum, request, get_kerr_options(request), execution);
  }
  if (!request.extras.empty()) add_spectrum_extras(spectrum, request, coarse_matrix, execution);
  return spectrum;
}

}  // namespace

Grid get_default_coarse_grid(const Grid& fine) {
  const auto reduce_size = [](int n) {
    return std::max(Grid::min_points, n - std::max(1, (n + 5) / 11));
  };
  return {reduce_size(fine.n1), std::min(fine.n2, reduce_size(fine.n2))};
}

std::vector<SectorSpectrum> certified_spectra(const SpectrumRequest& request,
                                              const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  const std::vector<Sector> sectors = validate_and_list_sectors(request);
  GridSweep fine(request, request.grid, get_fine_digits(request));
  GridSweep coarse(request, request.coarse_grid(), get_coarse_digits(request));
  std::vector<SectorSpectrum> spectra;
  // A single spectrum reports its stages; a sweep reports the fraction of finished spectra.
  const Execution sweep_execution{
      execution.threads, [&](std::string_view, double) {
        execution.report_progress(
            "spectra", static_cast<double>(spectra.size()) / static_cast<double>(sectors.size()));
      }};
  for (const Sector& sector : sectors) {
    try {
      spectra.push_back(compute_sector_spectrum(sector, request, fine, coarse,
                                                sectors.size() > 1 ? sweep_execution : execution));
    } catch (const Unproved& error) {
      spectra.push_back(
          {sector, {}, request.perturbation ? Solver::qr : request.solver, "", error.what()});
    }
  }
  return spectra;
}

}  // namespace kerrball
