// Initial guesses and truncation sizes for the proofs on the five-diagonal matrix. Not trusted.
#pragma once

#include <utility>

#include "kerrball/angular/operator.hpp"

namespace kerrball {

/// The row count at which truncation changes the eigenvalue, and the eigenvector entries up to
/// l_max, by about 2^-bits. With l_max = l, the omitted entries are about 2^(-bits/2).
int approx_row_count(const HarmonicLabel& label, const Complex& c, const Complex& separation,
                     int l_max, Precision bits);

/// Newton's method on the residual of row k, iterated until the step is below the rounding error.
Complex approx_eigenvalue_near(const SpheroidalOperator& matrix, int k, const Complex& guess);

/// For real c: an interval that contains the eigenvalue of rank label.index().
std::pair<Real, Real> approx_eigenvalue_bracket(const HarmonicLabel& label, const Complex& c);

/// For real c: the eigenvalue of rank label.index(), or nullopt if the precision of c is too low.
std::optional<Complex> approx_eigenvalue_in_order(const HarmonicLabel& label, const Complex& c);

/// For real c: the eigenvalue of rank k to at least half of the matrix's precision, or nullopt if
/// that precision is too low.
std::optional<Complex> approx_eigenvalue_of_rank(const SpheroidalOperator& matrix, int k,
                                                 const std::pair<Real, Real>& bracket);

}  // namespace kerrball
