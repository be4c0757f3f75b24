#include "kerrball/study/eigenfunction/eigenfunction.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/angular/harmonic.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/study/eigenfunction/grid_error.hpp"
#include "kerrball/study/grid_target.hpp"
#include "kerrball/study/modes.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/memory.hpp"

namespace kerrball {
namespace {

void validate_eigenfunctions(const EigenfunctionRequest& request) {
  constexpr double max_value_count = 4e6;
  require_points_within("sigma", request.sigma, 0);
  require_points_within("x", request.x, -1);
  require_points_within("projection_sigma", {request.projection_sigma}, 0);
  if (!request.on_grid && request.chebyshev)
    throw BadInput("chebyshev is requested without a grid: the coefficients require one");
  const bool spheroidal = request.on_grid && std::count(request.bases.begin(), request.bases.end(),
                                                        Basis::spheroidal) > 0;
  double values = 0;
  for (const ModeLabel& label : validate_and_list_labels(request.modes)) {
    const Grid grid = request.choose_grid(label);
    validate(CollocationProblem{{}, Gauge::radial, grid});
    if (grid.n2 < get_min_angular_points(label)) {
      throw BadInput(
          fmt::format("grid {} is too small for l = {}, m = {}: expected at least {} points in x",
                      grid.to_string(), label.l, label.m, get_min_angular_points(label)));
    }
    if (spheroidal && grid.n2 > max_spheroidal_harmonics) {
      throw BadInput(fmt::format(
          "grid {} is too large for a spheroidal projection: expected at most {} points in x",
          grid.to_string(), max_spheroidal_harmonics));
    }
    if (!request.bases.empty() && lowest_l(label.s, label.m) + grid.n2 - 1 > Mixing::max_l_max) {
      throw BadInput(fmt::format(
          "grid {} is too large for a projection: expected harmonics up to l = {} at most",
          grid.to_string(), Mixing::max_l_max));
    }
    const auto count_points = [](const std::vector<Rational>& points, int grid_point_count) {
      return points.empty() ? grid_point_count : static_cast<double>(points.size());
    };
    values += count_points(request.sigma, grid.n1) * count_points(request.x, grid.n2) +
              (request.chebyshev ? grid.n1 * grid.n2 : grid.n1 + grid.n2);
  }
  validate_grids(request.modes.spins, request.gauges, {2, 2});
  values *= static_cast<double>(request.modes.spins.size() * request.gauges.size());
  if (values > max_value_count) {
    throw BadInput(fmt::format("the modes and points give {:.0f} values: expected at most {:.0f}",
                               values, max_value_count));
  }
  // Each value is stored as a ball, as JSON, as a CSV row with the fields of its mode, and as text.
  require_memory(values * (8000.0 + 45.0 * request.modes.proof.digits), "these eigenfunctions");
}

std::vector<Complex> evaluate_series(const ChebyshevSeries& series,
                                     const std::vector<Real>& points) {
  std::vector<Complex> values;
  values.reserve(points.size());
  for (const Real& point : points) {
    check_interrupt();
    values.push_back(series(point));
  }
  return values;
}

Matrix outer_product(const std::vector<Complex>& column, const std::vector<Complex>& row) {
  Matrix product(std::ssize(column), std::ssize(row), column.front().precision());
  for (long i = 0; i < product.rows(); ++i) {
    for (long j = 0; j < product.columns(); ++j) product.set(i, j, column[i] * row[j]);
  }
  return product;
}

bool all_have_digits(const GridEigenfunction& function, long digits) {
  bool is_accurate =
      !function.horizon_derivative || has_digits(*function.horizon_derivative, digits);
  for (const Matrix* table : {&function.values, &function.chebyshev}) {
    for (long i = 0; i < table->rows(); ++i) {
      for (long j = 0; j < table->columns(); ++j)
        is_accurate = is_accurate && has_digits(table->get(i, j), digits);
    }
  }
  for (const Projection& term : function.projection) {
    is_accurate = is_accurate && has_digits(term.coefficient, digits) &&
                  has_digits(term.normalised, digits) && has_digits(term.separation, digits);
  }
  return is_accurate;
}

GridEigenfunction sample_eigenpair(const MatrixEigenpair& pair, const KerrEnclosure& kerr, int l,
                                   const EigenfunctionRequest& request) {
  GridEigenfunction f{pair.eigenvalue.omega(), {Axis::sigma, pair.radial}, {Axis::x, pair.angular}};
  const Precision precision = pair.radial.back().precision();
  f.sigma = request.points(Axis::sigma, static_cast<int>(pair.radial.size()))(precision);
  f.x = request.points(Axis::x, static_cast<int>(pair.angular.size()))(precision);
  f.values = outer_product(request.sigma.empty() ? pair.radial : evaluate_series(f.radial, f.sigma),
                           request.x.empty() ? pair.angular : evaluate_series(f.angular, f.x));
  if (request.chebyshev) {
    f.chebyshev = outer_product(f.radial.coefficients(), f.angular.coefficients());
  }
  const Complex amplitude = f.radial(Real(request.projection_sigma, precision));
  for (const Basis basis : request.bases) {
    const std::vector<Projection> terms =
        project_on_harmonics(f.angular, amplitude, basis, kerr, l);
    f.projection.insert(f.projection.end(), terms.begin(), terms.end());
  }
  return f;
}

std::optional<double> estimate_grid_difference(const GridTarget& target, Gauge gauge,
                                               const Grid& grid, const MatrixEigenpair& pair,
                                               long digits) {
  const Grid finer{grid.n1 + 4 + grid.n1 / 4, grid.n2 + 2 + grid.n2 / 8};
  if (std::max(finer.n1, finer.n2) > Grid::max_points) return std::nullopt;
  try {
    const MatrixEigenpair fine = target.prove_eigenpair(gauge, finer, digits);
    const Precision precision = pair.radial.back().precision();
    const std::vector<Complex> radial = evaluate_series(
        {Axis::sigma, fine.radial}, compute_lobatto_points(Axis::sigma, grid.n1, precision));
    const std::vector<Complex> angular = evaluate_series(
        {Axis::x, fine.angular}, compute_lobatto_points(Axis::x, grid.n2, precision));
    Real size;
    Real change;
    for (int i = 0; i < grid.n1; ++i) {
      for (int j = 0; j < grid.n2; ++j) {
        const Complex value = radial[i] * angular[j];
        size = max(size, abs(value));
        change = max(change, abs(value - pair.radial[i] * pair.angular[j]));
      }
    }
    return (change / size).upper().approx();
  } catch (const Unproved&) {
    return std::nullopt;
  }
}

MaxDerivative estimate_max_derivative(const ChebyshevSeries& radial) {
  const ChebyshevSeries derivative = radial.derivative();
  const std::vector<Complex>& terms = radial.coefficients();
  Real size;
  Real max_derivative;
  double max_sigma = 1;
  for (const Real& sigma : compute_lobatto_points(Axis::sigma, static_cast<int>(terms.size()),
                                                  terms.back().precision())) {
    size = max(size, abs(radial(sigma)));
    const Real derivative_value = abs(derivative(sigma));
    if (!is_certainly_less(max_derivative, derivative_value)) continue;
    max_derivative = derivative_value;
    max_sigma = sigma.approx();
  }
  return {(max_derivative / size).approx(), max_sigma};
}

/// Products, sums and projections lose digits, so the guard digits grow until all results are
/// accurate.
GridEigenfunction compute_grid_eigenfunction(const Eigenfunction& job,
                                             const EigenfunctionRequest& request) {
  constexpr long max_guard_digits = 1000;
  const long digits = request.modes.proof.digits;
  GridTarget target(job.mode);
  for (long guard_digit_count = 12; guard_digit_count <= max_guard_digits; guard_digit_count *= 3) {
    target.refine_mode(digits + guard_digit_count);
    const MatrixEigenpair pair =
        target.find_eigenpair_or_suggest_grid(job.gauge, job.grid, digits + guard_digit_count);
    GridEigenfunction function = sample_eigenpair(pair, target.kerr(), job.mode.label.l, request);
    function.horizon_derivative = horizon_derivative(target.kerr(), job.gauge);
    if (!all_have_digits(function, digits)) continue;
    function.approx_grid_difference =
        estimate_grid_difference(target, job.gauge, job.grid, pair, digits);
    function.error =
        compute_eigenfunction_error(pair, target.kerr(), job.gauge, digits + guard_digit_count);
    function.approx_max_derivative = estimate_max_derivative(function.radial);
    const Complex& kerr = target.kerr().omega();
    function.omega_error = abs(function.matrix_omega - kerr) / abs(kerr);
    return function;
  }
  throw Unproved(
      fmt::format("the grid function does not reach {} digits with up to {} guard digits", digits,
                  max_guard_digits));
}

}  // namespace

Grid EigenfunctionRequest::choose_grid(const ModeLabel& label) const {
  return grid.value_or(Grid{55, 10 + get_min_angular_points(label)});
}

ExactEigenfunction::Points EigenfunctionRequest::points(Axis axis, int grid_point_count) const {
  const std::vector<Rational>& chosen = axis == Axis::sigma ? sigma : x;
  return chosen.empty() ? make_grid_points(axis, grid_point_count) : make_exact_points(chosen);
}

std::vector<Eigenfunction> compute_eigenfunctions(const EigenfunctionRequest& request,
                                                  const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  validate_eigenfunctions(request);
  std::vector<Eigenfunction> eigenfunctions;
  for (const ModeResult& mode : certified_modes(request.modes, execution)) {
    for (const Gauge gauge : request.gauges) {
      eigenfunctions.push_back({mode, gauge, request.choose_grid(mode.label)});
    }
  }
  parallel_for(eigenfunctions.size(), execution, "eigenfunctions", [&](std::size_t i) {
    Eigenfunction& job = eigenfunctions[i];
    if (!job.mode.enclosure) return;
    const auto try_part = [&](const auto& part) {
      try {
        part();
      } catch (const Unproved& error) {
        job.mode.cause += fmt::format("{}{}", job.mode.cause.empty() ? "" : "; ", error.what());
      }
    };
    if (request.on_grid) try_part([&] { job.function = compute_grid_eigenfunction(job, request); });
    try_part([&] { job.exact = compute_kerr_eigenfunction(job, request); });
  });
  return eigenfunctions;
}

}  // namespace kerrball
