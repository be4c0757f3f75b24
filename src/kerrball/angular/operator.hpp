// The spheroidal equation in spherical harmonics: the infinite, symmetric, five-diagonal matrix
//   M = diag(l(l+1) - s(s+1)) + 2 c s x - c^2 x^2.
// Trusted: see docs/proofs/harmonics.md. Unlike the double-precision matrix in
// tracking/spheroidal.hpp, this one bounds the omitted rows and does not exchange rows, so that the
// signs of its pivots count eigenvalues.
#pragma once

#include <array>
#include <optional>
#include <variant>
#include <vector>

#include "kerrball/angular/isolated.hpp"
#include "kerrball/angular/label.hpp"
#include "kerrball/angular/spherical.hpp"
#include "kerrball/ball/fast_ball.hpp"

namespace kerrball {

/// The v with v_k = 1 that solves all rows of (M - A) v = 0 except row k, for each c and A in two
/// balls. It is unique, so if A is an eigenvalue then v is its eigenvector.
struct PinnedVector {
  std::vector<Complex> v;  ///< the leading entries
  Magnitude tail;          ///< bounds the 2-norm of the remaining entries
  Magnitude tail_value;    ///< bounds the modulus of their sum of v_j Y_j(x), on [-1, 1]
  Complex residual;        ///< of row k
  /// For real c and A: the number of eigenvalues below A of M without row and column k. nullopt if
  /// the sign of a pivot is undecided.
  std::optional<int> negative_pivot_count;

  /// The sum of all v_j^2, which equals -d(residual)/dA.
  Complex sum_squares() const;
};

/// What Newton's method needs of a PinnedVector. It is faster to compute.
struct PinnedSummary {
  Complex residual, sum_squares;
  std::optional<int> negative_pivot_count;
};

class SpheroidalOperator {
 public:
  /// The leading rows, with at least the precision of c.
  SpheroidalOperator(int s, int m, const Complex& c, int rows);

  int rows() const { return row_count_; }
  Precision precision() const { return precision_; }
  /// For |i - j| <= 2.
  Complex entry(int i, int j) const;

  /// Returns nullopt if there are too few rows to bound the omitted ones, or if a pivot contains 0.
  std::optional<PinnedVector> solve_pinned(int k, const Complex& separation) const;
  std::optional<PinnedSummary> summarise_pinned(int k, const Complex& separation) const;
  /// The interval Newton test on the residual of row k, in a box around the midpoint of `centre`.
  /// The eigenvalue is analytic in c. If `rank` is set, c must be real, and the result is nullopt
  /// unless exactly that many eigenvalues are proved to be smaller.
  std::optional<IsolatedEigenvalue> isolate_eigenvalue(
      int k, const Complex& centre, std::optional<int> rank = std::nullopt) const;

 private:
  /// band[i][d] is the entry (i, i + d).
  template <class Ball>
  using Band = std::vector<std::array<Ball, 3>>;
  template <class Ball>
  struct Solution;

  template <class Ball>
  std::optional<Solution<Ball>> solve_in(Band<Ball> band, int k, const Complex& separation) const;

  Precision precision_;
  int row_count_;
  std::variant<Band<Complex>, Band<FastBall<2>>, Band<FastBall<3>>, Band<FastBall<4>>> band_;
  /// l(l+1) - s(s+1) of the first omitted row.
  unsigned long next_diagonal_;
  /// |c|^2 + 2 |c s|, which bounds the norm of 2 c s x - c^2 x^2.
  Magnitude coupling_norm_;
};

}  // namespace kerrball
