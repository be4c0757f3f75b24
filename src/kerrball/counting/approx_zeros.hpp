// Guesses of the zeros in a rectangle. Their power sums are the contour integrals of omega^k H'/H
// (Delves and Lyness, Math. Comp. 21, 543, 1967). Nothing is proved here.
#pragma once

#include <complex>
#include <vector>

#include "kerrball/counting/zero_count.hpp"

namespace kerrball::counting {

/// The zeros of `count` other than `known`. The accuracy decreases with their number.
std::vector<std::complex<double>> approx_zeros(const Sector& sector, long sheet_count,
                                               const ZeroCount& count,
                                               const std::vector<std::complex<double>>& known);

}  // namespace kerrball::counting
