// Plots of eigenfunctions.
#pragma once

#include <vector>

#include "io/plot/figure.hpp"
#include "kerrball/study/eigenfunction/eigenfunction.hpp"

namespace kerrball {

/// Respectively: Phi over (sigma, x); along sigma; along x; the moduli of the projections; those of
/// the Chebyshev coefficients; d Phi / d sigma at the horizon and its maximum, against the spin.
enum class EigenfunctionView { surface, radial, angular, projection, chebyshev, slope };

/// A slice if the request has a single sigma or x, otherwise the surface; then any coefficients.
std::vector<EigenfunctionView> select_default_views(const EigenfunctionRequest& request);

/// Each view except `slope` has panels for each gauge, with one series for each mode and spin.
plot::Figure make_eigenfunction_figure(const std::vector<Eigenfunction>& eigenfunctions,
                                       const EigenfunctionRequest& request,
                                       const std::vector<EigenfunctionView>& views);

}  // namespace kerrball
