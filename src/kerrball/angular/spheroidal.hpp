// The first spheroidal harmonics at one c, as a projection basis. See docs/proofs/harmonics.md, and
// harmonic.hpp for a single harmonic with a proved label.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

struct SpheroidalHarmonic {
  Complex separation;
  /// C_l from the lowest l, with at least one entry per harmonic. The unconjugated sum of all C_l^2
  /// is 1, and the largest C_l has a positive real part.
  std::vector<Complex> mixing;
  int largest = 0;  ///< index of the largest C_l
};

/// Encloses `count` distinct harmonics at the precision of c. They are those of smallest Re A, in
/// increasing order (not proved). Throws Unproved if two cannot be separated. `extra_rows` (at
/// least 4) is the number of additional matrix rows; its default follows from the precision.
std::vector<SpheroidalHarmonic> enclose_spheroidal_harmonics(
    int s, int m, const Complex& c, int count, std::optional<int> extra_rows = std::nullopt);

/// Whether every eigenvalue in the ball `separation` is proved to be that of `harmonic`.
bool is_eigenvalue_of(const SpheroidalHarmonic& harmonic, int s, int m, const Complex& c,
                      const Complex& separation);

}  // namespace kerrball
