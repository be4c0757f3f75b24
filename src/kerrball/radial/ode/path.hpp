// Propagates a solution along a polygon. See docs/proofs/ode.md.
#pragma once

#include <complex>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "kerrball/radial/ode/equation.hpp"
#include "kerrball/radial/ode/solution_state.hpp"

namespace kerrball::ode {

struct PathStep {
  Complex get_vertex() const;

  std::complex<double> to;
  Precision bits = 0;  ///< the target error of the step is 2^-bits
  /// If set, this narrow ball near `to` is the vertex.
  std::optional<Complex> exact = std::nullopt;
};
using Path = std::vector<PathStep>;

/// A predicate that is true only if x is proved to lie in a given convex set.
using Region = std::function<bool(const Complex& x)>;

/// The exact binary value of x.
Complex to_vertex(std::complex<double> x);

/// Continues `solution` to the last vertex, for every equation in the balls. Intermediate vertices
/// may move by 2^-32 of a step. The result is not finite if a vertex after the start is outside the
/// region (which fixes the sheet), or if a step is too long or ends near a zero of the solution.
SolutionState propagate_along_path(const Equation& equation, SolutionState solution,
                                   const Path& path, const Region& in_region);

/// As propagate_along_path(), but returns the state at the vertex path[i] for each i in `indices`,
/// which must be increasing. Those vertices are not moved.
std::vector<SolutionState> propagate_to_vertices(const Equation& equation, SolutionState solution,
                                                 const Path& path, const Region& in_region,
                                                 std::span<const std::size_t> indices);

}  // namespace kerrball::ode
