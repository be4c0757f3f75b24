// The smallest singular value of H - z at many points z, from one Schur form of H. See
// docs/proofs/pseudospectrum.md.
#pragma once

#include <complex>
#include <span>
#include <string>
#include <vector>

#include "kerrball/ball/complex_rational.hpp"
#include "kerrball/eigen/eigenvalues.hpp"

namespace kerrball::resolvent {

struct SingularValue {
  /// It satisfies has_relative_digits() unless `cause` is set. It may then contain 0.
  Real ball;
  std::string cause = {};
};

struct SingularValueMap {
  std::vector<SingularValue> values;
  /// The eigenvalues of H, for plots.
  std::vector<std::complex<double>> approx_eigenvalues;
};

/// Chooses the working precision, and increases it for the points that need more. Throws Unproved
/// if the source does not give a finite, accurate matrix.
SingularValueMap enclose_smallest_singular_values(const MatrixSource& source, long rows,
                                                  std::span<const ComplexRational> points,
                                                  long digits, const Execution& execution = {});

/// The bytes that the function needs at its first precision.
double estimate_resolvent_memory(long rows, long digits);

}  // namespace kerrball::resolvent
