// The distance from a matrix eigenvector to the Kerr function.
#pragma once

#include <optional>

#include "kerrball/collocation/chebyshev.hpp"
#include "kerrball/collocation/eigenpair.hpp"
#include "kerrball/study/eigenfunction/exact.hpp"

namespace kerrball {

/// The n points of a grid along one axis.
ExactEigenfunction::Points make_grid_points(Axis axis, int n);

/// Encloses max |Phi_grid - Phi_Kerr| / max |Phi_Kerr|, with both maxima over the grid points.
/// Returns nullopt if the Kerr function cannot be proved to `digits`.
std::optional<Real> compute_eigenfunction_error(const MatrixEigenpair& pair,
                                                const KerrEnclosure& mode, Gauge gauge,
                                                long digits);

}  // namespace kerrball
