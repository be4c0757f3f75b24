#include "kerrball/study/convergence/convergence.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/study/eigenfunction/grid_error.hpp"
#include "kerrball/study/grid_target.hpp"
#include "kerrball/study/modes.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {
namespace {

constexpr int paper_size = 55;

/// n2 is 0 where it is to be resolved.
Grid make_grid(const ConvergenceRequest& request, int size) {
  if (request.varied == VariedAxis::both) return {size + 1, std::max(1, (size + 2) / 5) + 1};
  if (request.varied == VariedAxis::radial) return {size + 1, request.fixed_size.value_or(-1) + 1};
  return {request.fixed_size.value_or(paper_size) + 1, size + 1};
}

void validate_convergence(const ConvergenceRequest& request) {
  constexpr double max_grid_count = 1e6;
  const auto require_size = [](std::string_view name, int size) {
    if (size >= 1 && size <= ConvergenceRequest::max_size) return;
    throw BadInput(fmt::format("{} = {} is out of range: expected 1 to {}", name, size,
                               ConvergenceRequest::max_size));
  };
  const std::vector<int> sizes = request.get_sizes();
  for (const int size : sizes) require_size("sizes", size);
  if (request.fixed_size) {
    if (request.varied == VariedAxis::both)
      throw BadInput(fmt::format(
          "fixed_size = {} is given while both sizes vary: expected varied to be radial or angular",
          *request.fixed_size));
    require_size("fixed_size", *request.fixed_size);
  }
  const double points = static_cast<double>(validate_and_list_labels(request.modes).size()) *
                        static_cast<double>(request.modes.spins.size() * sizes.size());
  if (points > max_grid_count) {
    throw BadInput(
        fmt::format("the labels, spins and sizes give {:.0f} grids: expected at most {:.0f}",
                    points, max_grid_count));
  }
  validate_grids(request.modes.spins, request.gauges, {2, 2});
}

/// The digits that should resolve the errors of the grid, estimated from the fundamental mode.
long estimate_grid_digits(const Grid& grid, VariedAxis varied) {
  const long radial = 20 + std::lround(1.5 * std::pow(grid.n1, 2.0 / 3));
  return varied == VariedAxis::angular ? std::max(radial, 15L + 3L * grid.n2) : radial;
}

/// Adds points in x until a further step moves the eigenvalue by less than a millionth of its
/// radial error. Returns the finer grid and its eigenvalue.
std::pair<Grid, Complex> resolve_angular_grid(const GridTarget& target, Gauge gauge, Grid grid,
                                              Complex omega, long digits) {
  constexpr int max_step_count = 12;
  for (int step = 0; step < max_step_count; ++step) {
    grid.n2 += 6 + grid.n2 / 4;
    if (grid.n2 > Grid::max_points) break;
    const Complex coarser =
        std::exchange(omega, target.prove_eigenvalue(gauge, grid, digits).omega());
    if (!is_certainly_less(abs(omega - target.kerr().omega()), 1000000 * abs(omega - coarser))) {
      return {grid, omega};
    }
  }
  throw Unproved(fmt::format("the eigenvalue has not converged with {} points in x", grid.n2));
}

void measure_point(ConvergencePoint& point, const GridTarget& target, const ModeLabel& label,
                   Gauge gauge, long digits) {
  try {
    const bool resolve = point.grid.n2 == 0;
    Grid grid = point.grid;
    if (resolve) grid.n2 = get_min_angular_points(label) + 8;
    Complex omega = target.prove_eigenvalue(gauge, grid, digits).omega();
    const auto [resolved_grid, resolved] = resolve_angular_grid(target, gauge, grid, omega, digits);
    if (resolve) {
      point.grid = resolved_grid;
      omega = resolved;
    }
    const Complex& kerr = target.kerr().omega();
    point.errors = {abs(omega - kerr) / abs(kerr), abs(resolved - kerr) / abs(kerr),
                    abs(omega - resolved) / abs(kerr)};
  } catch (const Unproved& error) {
    point.cause = error.what();
  }
}

/// The sizes of a series that starts at `grid`, enough for a fit if the limit allows.
std::string format_suggested_sizes(const Grid& grid, const ConvergenceRequest& request) {
  const auto format_sizes = [](int first) {
    const int step = 1 + first / 8;
    return fmt::format("--sizes {}:{}:{}", first,
                       std::min(first + 4 * step, ConvergenceRequest::max_size), step);
  };
  if (request.varied == VariedAxis::both)
    return format_sizes(std::max(grid.n1 - 1, 5 * grid.n2 - 7));
  if (request.varied == VariedAxis::angular) {
    return fmt::format("{} --fixed {}", format_sizes(grid.n2 - 1), grid.n1 - 1);
  }
  return format_sizes(grid.n1 - 1) +
         (request.fixed_size ? fmt::format(" --fixed {}", grid.n2 - 1) : "");
}

/// If even the largest size has no eigenvalue for the mode, appends sizes that do to the causes.
void suggest_finer_sizes(ConvergenceSeries& series, const GridTarget& target,
                         const ConvergenceRequest& request) {
  const ConvergencePoint& finest = *std::max_element(
      series.points.begin(), series.points.end(),
      [](const ConvergencePoint& x, const ConvergencePoint& y) { return x.size < y.size; });
  if (finest.errors) return;
  const Grid largest =
      request.varied == VariedAxis::both
          ? make_grid(request, ConvergenceRequest::max_size)
          : Grid{ConvergenceRequest::max_size + 1, ConvergenceRequest::max_size + 1};
  const Grid failed{finest.grid.n1, std::max(finest.grid.n2, Grid::min_points)};
  const std::optional<Grid> finer = target.find_finer_grid(series.gauge, failed, largest);
  const std::string advice =
      finer && finer->n2 <= largest.n2
          ? fmt::format("; a finer grid works, {}: try {}", finer->to_string(),
                        format_suggested_sizes(*finer, request))
          : fmt::format("; no finer grid, up to {}, was found to work", largest.to_string());
  for (ConvergencePoint& point : series.points) {
    if (!point.errors) point.cause += advice;
  }
}

/// The error of the eigenfunction is seldom far below that of omega, which sets the digits.
void measure_eigenfunctions(ConvergenceSeries& series, GridTarget& target,
                            const Execution& execution) {
  const auto digits = [](const ConvergencePoint& point) {
    return 10 + std::lround(std::clamp(-0.3 * approx_log2(point.errors->total), 0.0, 1e4));
  };
  long max_point_digits = 0;
  for (const ConvergencePoint& point : series.points) {
    if (point.errors) max_point_digits = std::max(max_point_digits, digits(point));
  }
  target.refine_mode(max_point_digits + ExactEigenfunction::guard_digits);
  parallel_for(series.points.size(), execution, "eigenfunctions", [&](std::size_t i) {
    ConvergencePoint& point = series.points[i];
    if (!point.errors) return;
    try {
      point.eigenfunction_error = compute_eigenfunction_error(
          target.prove_eigenpair(series.gauge, point.grid, digits(point)), target.kerr(),
          series.gauge, digits(point));
    } catch (const Unproved&) {
      point.eigenfunction_error.reset();  // the eigenvector may vanish at (1, 1)
    }
  });
}

/// Measures each point, with more digits while its error is below the radii of the balls.
void measure_series(ConvergenceSeries& series, const ConvergenceRequest& request,
                    const Execution& execution) {
  GridTarget target(series.mode);
  std::vector<ConvergencePoint*> pending;
  for (const int size : request.get_sizes()) {
    series.points.push_back({size, make_grid(request, size)});
  }
  for (ConvergencePoint& point : series.points) pending.push_back(&point);
  for (long scale = 1; scale <= 8 && !pending.empty(); scale *= 2) {
    const auto digits = [&](const ConvergencePoint* point) {
      return scale * estimate_grid_digits(point->grid, request.varied);
    };
    long max_point_digits = 0;
    for (const ConvergencePoint* point : pending)
      max_point_digits = std::max(max_point_digits, digits(point));
    target.refine_mode(max_point_digits);
    parallel_for(pending.size(), execution, "grids", [&](std::size_t i) {
      measure_point(*pending[i], target, series.mode.label, series.gauge, digits(pending[i]));
    });
    std::erase_if(pending, [](const ConvergencePoint* point) {
      return !point->errors || approx_log_error(point->errors->total);
    });
  }
  suggest_finer_sizes(series, target, request);
  measure_eigenfunctions(series, target, execution);
}

void fit_series(ConvergenceSeries& series, VariedAxis varied) {
  std::vector<DecaySample> radial;
  std::vector<DecaySample> angular;
  for (const ConvergencePoint& point : series.points) {
    if (!point.errors) continue;
    if (const auto log_error = approx_log_error(point.errors->radial)) {
      radial.push_back({point.grid.n1 - 1.0, *log_error});
    }
    if (const auto log_error = approx_log_error(point.errors->angular)) {
      angular.push_back({point.grid.n2 - 1.0, *log_error});
    }
  }
  series.radial_fit = fit_decay(radial);
  if (varied != VariedAxis::radial) series.angular_fit = fit_decay(angular);
}

}  // namespace

std::string_view to_string(VariedAxis varied) {
  return std::array{"both", "radial", "angular"}.at(static_cast<int>(varied));
}

std::vector<int> ConvergenceRequest::get_sizes() const {
  if (!sizes.empty()) return sizes;
  if (varied == VariedAxis::angular) return {2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
  return {10, 15, 20, 25, 30, 35, 40, 45, 50, paper_size};
}

std::vector<ConvergenceSeries> measure_convergence(const ConvergenceRequest& request,
                                                   const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  validate_convergence(request);
  std::vector<ConvergenceSeries> all_series;
  for (const ModeResult& mode : certified_modes(request.modes, execution)) {
    for (const Gauge gauge : request.gauges) all_series.push_back({mode, gauge});
  }
  const auto measure_and_fit = [&](ConvergenceSeries& series, const Execution& inner) {
    try {
      measure_series(series, request, inner);
      fit_series(series, request.varied);
    } catch (const Unproved& error) {
      series.mode.enclosure.reset();
      series.mode.cause = error.what();
      series.points.clear();
    }
  };
  if (all_series.size() == 1) {
    measure_and_fit(all_series.front(), execution);
  } else {
    parallel_for(all_series.size(), execution, "series",
                 [&](std::size_t i) { measure_and_fit(all_series[i], {1}); });
  }
  return all_series;
}

std::optional<double> approx_log_error(const Real& error) {
  if (!is_certainly_less(10000 * error.radius(), error)) return std::nullopt;
  return log(error.at(64)).approx();
}

GridPrediction predict_grid(const ConvergenceSeries& series, long digits) {
  const auto predict_point_count = [&](const std::optional<DecayFit>& fit) -> std::optional<long> {
    if (!fit) return std::nullopt;
    const auto size = fit->free.predict_size(-digits * std::numbers::ln10 - std::numbers::ln2);
    return size ? std::optional(*size + 1) : std::nullopt;
  };
  GridPrediction prediction{predict_point_count(series.radial_fit),
                            predict_point_count(series.angular_fit)};
  // At a = 0 the harmonic is a polynomial, which a sufficient grid represents exactly.
  const long min_point_count =
      std::max(Grid::min_points, get_min_angular_points(series.mode.label));
  if (series.mode.a.sign() == 0) prediction.n2 = min_point_count;
  if (prediction.n2) prediction.n2 = std::max(*prediction.n2, min_point_count);
  return prediction;
}

}  // namespace kerrball
