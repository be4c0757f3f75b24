// Aberth's iteration for all roots of a polynomial, in doubles or on the midpoints of balls.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "kerrball/collocation/separable/approx_band.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {

inline double approx_norm(ComplexDouble z) { return z.real() * z.real() + z.imag() * z.imag(); }
inline double approx_norm(const Complex& z) { return approx_norm(z.approx()); }

inline ComplexDouble approx_midpoint(ComplexDouble z) { return z; }
inline Complex approx_midpoint(const Complex& z) { return z.midpoint(); }

/// The squared step length below which the iteration stops.
inline double get_min_squared_step(ComplexDouble z) { return 1e-20 * approx_norm(z); }
inline double get_min_squared_step(const Complex& /*z*/) { return 0; }

/// NaN at 0.
inline ComplexDouble approx_inverse(ComplexDouble z) { return std::conj(z) * (1 / approx_norm(z)); }
inline Complex approx_inverse(const Complex& z) { return (1 / z.midpoint()).midpoint(); }

using RootIndices = std::vector<std::size_t>;

inline RootIndices make_indices(std::size_t count) {
  RootIndices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

/// Moves the `active` roots until each step is below `tolerance` times the distance to the nearest
/// other root, and returns those that have not converged after `sweeps` iterations.
/// log_derivatives(active) gives f'/f at each of them.
template <class Number>
RootIndices approx_aberth(std::vector<Number>& roots, RootIndices active, double tolerance,
                          long sweeps, const auto& log_derivatives) {
  for (; sweeps > 0 && !active.empty(); --sweeps) {
    const std::vector<Number> ratios = log_derivatives(active);
    RootIndices unconverged;
    for (std::size_t k = 0; k < active.size(); ++k) {
      if (k % 64 == 63) check_interrupt();
      const std::size_t i = active[k];
      Number deflated = ratios[k];
      double nearest = std::numeric_limits<double>::infinity();
      for (std::size_t j = 0; j < roots.size(); ++j) {
        if (j == i) continue;
        const Number gap = roots[i] - roots[j];
        nearest = std::min(nearest, approx_norm(gap));
        deflated -= approx_inverse(gap);
      }
      const Number step = approx_inverse(deflated);
      if (!std::isfinite(approx_norm(step))) continue;  // exactly at a root, or diverged
      roots[i] = approx_midpoint(roots[i] - step);
      const double threshold =
          std::max(tolerance * tolerance * nearest, get_min_squared_step(roots[i]));
      if (approx_norm(step) > threshold) unconverged.push_back(i);
    }
    active = std::move(unconverged);
  }
  return active;
}

}  // namespace kerrball
