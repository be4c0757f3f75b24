// Norms and inner products of ball matrices. See docs/proofs/pseudospectrum.md.
#pragma once

#include "kerrball/ball/magnitude.hpp"
#include "kerrball/ball/matrix.hpp"
#include "kerrball/eigen/engine.hpp"

namespace kerrball::resolvent {

Matrix conjugate_transpose(const Matrix& a);

/// Upper bounds of the Frobenius norm of every matrix in `a`, and of its distance from the
/// midpoint.
Magnitude bound_frobenius_norm(const Matrix& a);
Magnitude bound_frobenius_radius(const Matrix& a);

/// The sum over k of conj(a(k, i)) b(k, j).
Complex multiply_columns(const Matrix& a, long i, const Matrix& b, long j, Precision precision);
/// The squared 2-norm of column j.
Real sum_column_squares(const Matrix& a, long j, Precision precision);

/// The ball that contains [lower, upper], for all points of both balls.
Real make_interval(const Real& lower, const Real& upper);

/// Encloses the 2-norm of every matrix in `a`, by repeated squaring. The relative radius is about
/// 2^-bits if the radii of `a` allow. Requires no gap between singular values.
Real enclose_spectral_norm(Matrix a, long bits, const eigen::Engine& engine);

/// An upper bound of log2(n), for tolerances.
long count_bits(long n);

}  // namespace kerrball::resolvent
