// Inclusion regions for all angular eigenvalues A on a disc of c = a omega. Applies Gershgorin's
// theorem to the infinite matrix M = diag(l(l+1) - s(s+1)) + 2 c s x - c^2 x^2, with one block
// transformed to an approximate eigenbasis. See docs/proofs/counting.md.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "kerrball/ball/double_disc.hpp"
#include "kerrball/ball/matrix.hpp"

namespace kerrball {

using DiscRow = std::vector<DoubleDisc>;
using DiscRows = std::vector<DiscRow>;

/// Encloses the inverse of a square matrix X. Returns nullopt unless X^T X is near the identity.
std::optional<DiscRows> invert_by_transpose(const DiscRows& x);

/// Each eigenvalue lies in a box or in one of two half-planes. Any k boxes that are disjoint from
/// the rest contain exactly k eigenvalues, counted with algebraic multiplicity.
struct EigenvalueDiscs {
  /// Whether `separation` is proved disjoint from all boxes and both half-planes.
  bool excludes(const Complex& separation) const;

  std::vector<Complex> boxes;            ///< each contains a Gershgorin disc
  std::optional<Real> lower_half_plane;  ///< Re A <= this; nullopt if first_l is the lowest l
  Real upper_half_plane;                 ///< Re A >= this
};

/// The rows and columns first_l <= l <= last_l of M.
class SpheroidalBlock {
 public:
  /// Requires first_l >= lowest_l(s, m) and at least four rows.
  SpheroidalBlock(int s, int m, int first_l, int last_l);
  /// A block large enough to separate the eigenvalues of low_l to high_l from those outside it.
  static SpheroidalBlock create_around(int s, int m, int low_l, int high_l, double abs_c);

  /// The result is valid for every point within `radius` of the ball c.
  EigenvalueDiscs enclose(const Complex& c, const Real& radius) const;
  struct Guess {
    std::complex<double> value;
    int l;  ///< index of the largest spherical component of the eigenvector
  };
  /// Eigenvalues of the truncated block.
  std::vector<Guess> approx_eigenvalues(std::complex<double> c) const;

 private:
  Real spherical_eigenvalue(long l) const;
  Matrix evaluate(const Complex& c) const;

  int s_, first_l_, last_l_;
  bool has_lower_rows_;
  Matrix diagonal_, x_, x_squared_;
};

}  // namespace kerrball
