// The mixing coefficients of a mode on one piece of a curve. See docs/proofs/curve-quantities.md.
#pragma once

#include <vector>

#include "kerrball/angular/label.hpp"
#include "kerrball/curves/bounded_series.hpp"

namespace kerrball::curves {

/// At each t in [-1, 1], the spheroidal equation of the label's s and m has an eigenpair (c, A)
/// within these series. The label's l only selects the coefficient that is made positive.
struct EigenpairSeries {
  HarmonicLabel label;
  BoundedSeries c, separation;
};

/// Bounds the 2-norm of C - `vector` at every t, where C is the eigenvector of norm 1 with C_l > 0.
/// `vector` starts at the lowest l, includes the label's l, and is 0 beyond its end. Not finite on
/// failure.
Real bound_mixing_error(const EigenpairSeries& eigenpair,
                        const std::vector<ChebyshevPolynomial>& vector);

/// Not proved. A vector with at least the entries up to `l_max`, whose interpolation error is about
/// 2^-bits. Throws Unproved if there is none of moderate degree.
std::vector<ChebyshevPolynomial> approx_mixing_vector(const EigenpairSeries& eigenpair, int l_max,
                                                      Precision bits);

}  // namespace kerrball::curves
