// The resolvent of a matrix H, replaced by S(z) = V diag(1/(lambda - z)) W with a bound on the
// error. See docs/proofs/pseudospectrum.md.
#pragma once

#include <span>
#include <vector>

#include "kerrball/dynamics/resolvent/matrix_norms.hpp"
#include "kerrball/eigen/eigensystem.hpp"

namespace kerrball::resolvent {

/// S(z) for one z.
struct Shift {
  Complex z;
  /// A column with the entries 2^-exponent / (lambda - z), of moduli at most 1.
  Matrix diagonal;
  long exponent = 0;
  /// A bound on g + delta. If it is not below 1, nothing is known about H - z.
  Magnitude error;
};

/// Every norm, singular value and product below refers to 2^-exponent S(z).
class Expansion {
 public:
  /// The guesses are a unitary `q`, and the eigensystem (lambda, V, W) of q* h q. The bounds are
  /// valid for any guesses of the correct dimensions, whose radii must be 0. `tolerance` is log2 of
  /// the rounding error allowed in the residual, and `bits` the relative accuracy of products.
  Expansion(const Matrix& h, const Matrix& q, eigen::ApproxEigensystem guess, long tolerance,
            long bits, const eigen::Engine& engine);

  long rows() const { return right_.rows(); }
  const std::vector<Complex>& values() const { return values_; }
  /// Sufficient for the vectors that apply() multiplies.
  Precision precision() const { return precision_; }
  long bits() const { return bits_; }
  /// Shift::error for a z at the distance 1 from the nearest lambda.
  Magnitude bound_unit_error() const { return constant_error_ + residual_ * left_norm_; }

  Shift make_shift(const Complex& z) const;

  /// Encloses the j-th smallest singular value of H - z, given the j-th largest one of the shift.
  /// The same formula converts in the other direction.
  Real convert_singular_value(const Shift& shift, const Real& value) const;

  /// An upper bound of the smallest singular value of H - z, from the nearest lambda.
  Magnitude bound_by_eigenvector(const Complex& z) const;

  /// The squared Frobenius norms, to a relative accuracy of about 2^-frobenius_bits.
  std::vector<Real> enclose_frobenius_squares(std::span<const Shift> shifts) const;

  /// Multiplies column j of x by shifts[j], or by its adjoint.
  Matrix apply(std::span<const Shift* const> shifts, const Matrix& x, bool is_adjoint) const;

  Matrix build_matrix(const Shift& shift) const;

 private:
  static constexpr long frobenius_bits = 20;

  void bound_errors(const Matrix& h, const Matrix& q, long tolerance, const eigen::Engine& engine);
  void build_frobenius_form(const eigen::Engine& engine);

  std::vector<Complex> values_;
  Matrix right_, left_, right_adjoint_, left_adjoint_;
  /// The squared Frobenius norm is the real part of d* frobenius_form_ d, for the diagonal d.
  Matrix frobenius_form_;
  Magnitude left_norm_;
  Magnitude unitarity_error_;  ///< g >= |q* q - 1|
  Magnitude constant_error_;   ///< g + (1 + g) |V W - 1|
  Magnitude residual_;         ///< |H q V - q V diag(lambda)|
  Magnitude min_column_norm_;  ///< a lower bound, for q V
  long bits_;
  Precision precision_;
  eigen::Engine serial_engine_;
};

}  // namespace kerrball::resolvent
