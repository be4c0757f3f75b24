// The determinant of a band matrix whose entries are combinations of 1, s, s^2 and A, with no
// division and no pivot.
#pragma once

#include <functional>

#include "kerrball/ball/matrix.hpp"

namespace kerrball {

/// Row i stores the columns i - lower_bandwidth, ..., i + 4, at the band indices 0 to 6.
inline constexpr int lower_bandwidth = 2;
inline constexpr int band_width = 7;
/// An entry is the sum of its terms times 1, s, s^2 and A.
inline constexpr int band_terms = 4;

/// Encloses the determinant on these balls.
using BandDeterminant = std::function<Complex(const Complex& s, const Complex& separation)>;

/// `terms` has a row of band_terms for each entry of the band, and sets the precision.
BandDeterminant make_band_determinant(const Matrix& terms);

/// Rounds `precision` up to the largest with the same cost, to limit the number of cached pencils.
Precision round_band_precision(Precision precision);

}  // namespace kerrball
