// A band determinant and its derivative in doubles, for guesses. In this basis the roots are well
// conditioned, where those of the dense matrix are not.
#pragma once

#include <array>
#include <complex>
#include <vector>

#include "kerrball/collocation/separable/band.hpp"

namespace kerrball {

using ComplexDouble = std::complex<double>;

/// A point (s, A), and a direction in which to differentiate there.
template <class Number>
struct BandProbe {
  Number s, separation;
  Number ds, dseparation;
};

/// The determinant and its derivative, both divided by 2^exponent.
template <class Number>
struct BandValue {
  Number value, derivative;
  long exponent = 0;
};

class ApproxBand {
 public:
  using Number = ComplexDouble;

  explicit ApproxBand(const BandPencil& pencil);

  int size() const { return static_cast<int>(entries_.size() / band_width); }
  std::vector<BandValue<Number>> evaluate(const std::vector<BandProbe<Number>>& probes) const;

  /// The terms of the diagonal entry in this row.
  const std::array<Number, band_terms>& diagonal(int row) const {
    return entries_[row * band_width + lower_bandwidth];
  }

 private:
  std::vector<std::array<Number, band_terms>> entries_;
};

}  // namespace kerrball
