// Coarse bounds of a solution of y'' + g y' + V y = 0, for all coefficients in wide discs. Only
// moduli are propagated, so there is no wrapping effect. See docs/proofs/wide-sets.md.
#pragma once

#include <vector>

#include "kerrball/ball/double_disc.hpp"

namespace kerrball {

/// |y| <= value 2^exponent and |y'| <= derivative 2^exponent.
struct Moduli {
  static Moduli indeterminate() {
    return {DoubleDisc::indeterminate().radius, DoubleDisc::indeterminate().radius};
  }
  /// Equivalent bounds, with the exponent adjusted to avoid overflow.
  Moduli rescaled() const;

  double value = 0;
  double derivative = 0;
  long exponent = 0;
};

/// An upper bound of exp(x), for x >= 0.
double exp_upper(double x);

/// Propagates the bounds from t = 0 to 1, given -Re g <= drift and |V| <= potential on [0, 1].
Moduli propagate_moduli(const Moduli& start, double drift, double potential);

/// An upper bound of |c y z + p (y z' - y' z)| for |c| <= product_factor and |p| <=
/// wronskian_factor. Not finite on failure.
Real bound_bilinear_form(const Moduli& y, const Moduli& z, double product_factor,
                         double wronskian_factor);

/// The series of c[n] z^n with c[0] = 1, c[-1] = 0 and
///   (n + 1)(n + offset) c[n+1] + (n^2 + middle1 n + middle0) c[n] + (low1 n + low0) c[n-1] = 0.
struct FrobeniusSeries {
  DoubleDisc offset;
  DoubleDisc middle0, middle1;
  DoubleDisc low0, low1;
};

/// Whether, with t[k] = |c[k]| radius^k and C = max(t[n], 4/5 t[n-1]), each later t[k] is at most
/// C (4/5)^(k-n). Those terms then sum to at most 4C, and k times them to at most 4C (n + 5).
bool is_in_tail(const FrobeniusSeries& series, double radius, double n);

/// The integers from `first` to `last`; none if last < first.
struct PoleRange {
  bool contains(long n) const { return first <= n && n <= last; }
  long first = 0;
  long last = -1;
};

/// Bounds on |z| <= radius of the series times the product of n + offset over the poles n >= 0.
/// Not finite if any other n + offset may vanish, or unless radius < 0.8.
Moduli bound_series(const FrobeniusSeries& series, double radius, const PoleRange& poles = {});

}  // namespace kerrball
