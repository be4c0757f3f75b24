// Assigns an eigenvalue of a collocation matrix to a Kerr mode. The assignment is heuristic, like
// the labels, and is not part of a proof.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/collocation/eigenpair.hpp"
#include "kerrball/modes/find.hpp"

namespace kerrball {

/// A proved mode, and the neighbourhood in which a matrix eigenvalue is assigned to it.
class GridTarget {
 public:
  /// The mode must have an enclosure.
  explicit GridTarget(const ModeResult& mode);

  const KerrEnclosure& kerr() const { return kerr_; }
  /// Proves the mode again if it has fewer digits. Throws Unproved.
  void refine_mode(long digits);

  /// These throw Unproved, with the cause, if the grid has no eigenvalue that belongs to the mode.
  MatrixEigenvalue prove_eigenvalue(Gauge gauge, const Grid& grid, long digits) const;
  MatrixEigenpair prove_eigenpair(Gauge gauge, const Grid& grid, long digits) const;

  /// A grid between `grid` and `max_grid` on which prove_eigenvalue() has succeeded.
  std::optional<Grid> find_finer_grid(Gauge gauge, const Grid& grid, const Grid& max_grid) const;
  /// As prove_eigenpair(), but the message of a failure also names a grid that works.
  MatrixEigenpair find_eigenpair_or_suggest_grid(Gauge gauge, const Grid& grid, long digits) const;

 private:
  void require_angular_points(const Grid& grid) const;
  void require_same_l(const MatrixEigenvalue& eigenvalue) const;

  ModeLabel label_;
  KerrEnclosure kerr_;
  /// Half the distance to the next overtones and to the other branch, and at most 0.1.
  double search_radius_;
};

/// The minimum number of points in x that can represent the label's harmonic.
int get_min_angular_points(const ModeLabel& label);

/// Throws BadInput if a gauge does not exist at a spin, or the grid is beyond the limits.
void validate_grids(const std::vector<Spin>& spins, const std::vector<Gauge>& gauges,
                    const Grid& grid);

}  // namespace kerrball
