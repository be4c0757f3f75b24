// A mode's eigenfunction Phi(sigma, x), with Phi(1, 1) = 1: the polynomial through a collocation
// matrix's eigenvector, and beside it the Kerr function. See docs/guides/eigenfunctions.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/collocation/chebyshev_series.hpp"
#include "kerrball/collocation/problem.hpp"
#include "kerrball/modes/find.hpp"
#include "kerrball/study/eigenfunction/exact.hpp"
#include "kerrball/study/eigenfunction/projection.hpp"
#include "kerrball/study/mode_request.hpp"

namespace kerrball {

struct EigenfunctionRequest {
  ModeRequest modes;
  std::vector<Gauge> gauges = {Gauge::radial};
  /// The default is 55x11, with one more point in x for each l above the lowest.
  std::optional<Grid> grid = std::nullopt;
  /// The evaluation points. If empty, the points of the grid.
  std::vector<Rational> sigma = {};
  std::vector<Rational> x = {};
  bool chebyshev = false;
  std::vector<Basis> bases = {};
  Rational projection_sigma = 0;
  /// If false, only the Kerr function is computed; the grid then only selects points and harmonics.
  bool on_grid = true;

  Grid choose_grid(const ModeLabel& label) const;
  /// The requested points along `axis`, or those of a grid with `grid_point_count` points.
  ExactEigenfunction::Points points(Axis axis, int grid_point_count) const;
};

/// The largest |d Phi / d sigma| on the grid at x = 1, relative to the largest |Phi| there.
struct MaxDerivative {
  double derivative_value = 0;
  double sigma = 1;
};

/// Every ball satisfies has_digits(). Matrices have a row for each sigma and a column for each x.
struct GridEigenfunction {
  Complex matrix_omega;
  /// Phi = radial(sigma) angular(x).
  ChebyshevSeries radial;
  ChebyshevSeries angular;
  std::vector<Real> sigma = {};
  std::vector<Real> x = {};
  Matrix values = {};
  Matrix chebyshev = {};  ///< empty unless requested
  std::vector<Projection> projection = {};
  /// The Kerr function's d Phi / d sigma at (1, 1), free of the grid's error.
  std::optional<Complex> horizon_derivative = std::nullopt;
  /// An estimate: the largest change on a finer grid, relative to the largest |Phi|.
  std::optional<double> approx_grid_difference = std::nullopt;
  MaxDerivative approx_max_derivative = {};
  /// From matrix_omega to the Kerr mode, relative to its |omega|.
  Real omega_error = {};
  /// See compute_eigenfunction_error().
  std::optional<Real> error = std::nullopt;
};

/// The Kerr function's counterpart of Projection::normalised.
struct ExactProjection {
  Basis basis = Basis::spherical;
  int l = 0;
  Complex normalised;
};

/// Kerr enclosures at the points and harmonics of the GridEigenfunction. Each satisfies
/// has_digits().
struct KerrEigenfunction {
  ExactEigenfunction values;
  std::optional<Complex> horizon_derivative = std::nullopt;
  std::vector<ExactProjection> projection = {};
};

struct Eigenfunction {
  ModeResult mode;  ///< its cause also says why there is no `function` or `exact`
  Gauge gauge = Gauge::radial;
  Grid grid;
  std::optional<GridEigenfunction> function = std::nullopt;
  std::optional<KerrEigenfunction> exact = std::nullopt;

  /// From `function` if it exists, otherwise from `exact`.
  const std::vector<Real>& sigma() const {
    return function ? function->sigma : exact.value().values.sigma();
  }
  const std::vector<Real>& x() const { return function ? function->x : exact.value().values.x(); }
  const std::optional<Complex>& horizon_derivative() const {
    return function ? function->horizon_derivative : exact.value().horizon_derivative;
  }
};

/// Ordered by label, spin and gauge. Throws BadInput before it computes anything.
std::vector<Eigenfunction> compute_eigenfunctions(const EigenfunctionRequest& request,
                                                  const Execution& execution = {});

/// Computes `exact` for a job whose mode has an enclosure. Throws Unproved.
KerrEigenfunction compute_kerr_eigenfunction(const Eigenfunction& job,
                                             const EigenfunctionRequest& request);

/// d Phi / d sigma at sigma = 1, where the radial equation is of first order and determines it from
/// omega and A. Returns nullopt if the coefficient of the first derivative may vanish.
std::optional<Complex> horizon_derivative(const KerrEnclosure& mode, Gauge gauge);

}  // namespace kerrball
