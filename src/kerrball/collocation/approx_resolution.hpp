// An estimate of the grid size that a known mode requires. Not a proof.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include "kerrball/collocation/problem.hpp"
#include "kerrball/collocation/separable/band.hpp"

namespace kerrball {

/// Tests each axis separately, on sizes that increase by 20% from the problem's grid to `largest`.
/// Thread-safe.
class ApproxResolution {
 public:
  /// `tolerance` is the relative error that a grid may have, and counts as at most 1e-3.
  ApproxResolution(const CollocationProblem& problem, const Grid& largest, double tolerance);

  /// A small grid that has an eigenvalue within the tolerance of this (M omega, A), or nullopt.
  std::optional<Grid> find_grid(const Complex& omega, const Complex& separation) const;

 private:
  const BandPencil& pencil(Axis axis, int points) const;

  CollocationProblem problem_;
  Grid largest_;
  double tolerance_;
  mutable std::mutex mutex_;
  mutable std::map<std::pair<Axis, int>, BandPencil> pencils_;
};

}  // namespace kerrball
