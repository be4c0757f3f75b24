#include "kerrball/eigen/eigensystem.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "kerrball/eigen/fixed.hpp"
#include "kerrball/eigen/norm.hpp"
#include "kerrball/eigen/product.hpp"
#include "kerrball/eigen/schur.hpp"

namespace kerrball::eigen {
namespace {

/// A vector is scaled to have its largest entry this many bits below 1, and again whenever it
/// exceeds the fixed-point format.
constexpr long guard_bits = 24;

/// Back substitution for the eigenvectors of an upper triangular matrix, eight at a time.
class BackSubstitution {
 public:
  /// `entry` accesses the matrix, whose rows must sum to less than 2^exponent / 2 in modulus.
  BackSubstitution(long n, const std::function<acb_srcptr(long, long)>& entry, long exponent,
                   int limbs, const Engine& engine)
      : limbs_(limbs), rows_(n, RowCombination(limbs)), diagonal_(n), kernel_(*engine.kernel) {
    engine.for_each(n, [&](long i) {
      diagonal_[i] = ldexp(Complex::from_raw(entry(i, i), limbs * limb_bits), -exponent);
      for (long k = i + 1; k < n; ++k) rows_[i].add_term(k, entry(i, k), exponent);
    });
  }

  /// Writes entry i of eigenvector j to result(j, i), for i <= j and the j of one panel. Entry j
  /// is 1.
  void solve(long panel, const std::function<acb_ptr(long, long)>& result) const {
    const long first = panel * lanes;
    const long last = std::min<long>(first + lanes, diagonal_.size()) - 1;
    const Precision precision = limbs_ * limb_bits;
    FixedMatrix v(last + 1, lanes, limbs_);
    std::array<long, lanes> exponents{};
    Complex z, gap, previous_entry;
    for (long i = last; i >= 0; --i) {
      rows_[i].add_to(v.pack(0, i), v, 0, last, kernel_);
      for (long j = first; j <= last; ++j) {
        const long lane = j - first;
        if (j < i) {
          v.set_zero(i, lane);
          continue;
        }
        if (j == i) {
          acb_one(z.raw());
        } else {
          v.get(z.raw(), i, lane);
          acb_sub(gap.raw(), diagonal_[j].raw(), diagonal_[i].raw(), precision);
          acb_get_mid(gap.raw(), gap.raw());
          if (gap.contains_zero()) gap = ldexp(Complex(1, precision), limb_bits - precision);
          acb_div(z.raw(), z.raw(), gap.raw(), precision);
        }
        const long size = Magnitude::from_ball(z.raw()).exponent();
        const long shift = size > -1 ? size + guard_bits : 0;
        for (long k = i + 1; shift > 0 && k <= j; ++k) {
          v.get(previous_entry.raw(), k, lane);
          v.set(k, lane, previous_entry.raw(), shift);
        }
        v.set(i, lane, z.raw(), shift);
        exponents[lane] += shift;
      }
    }
    for (long j = first; j <= last; ++j) {
      for (long i = 0; i < j; ++i) v.get(result(j, i), i, j - first, exponents[j - first]);
      acb_one(result(j, j));
    }
  }

 private:
  int limbs_;
  std::vector<RowCombination> rows_;
  std::vector<Complex> diagonal_;
  const Kernel& kernel_;
};

enum class Side { right, left };

/// The eigenvectors of the upper triangular t, as rows, with a unit diagonal. The left ones are
/// the right ones of t reflected in its antidiagonal, in reverse order.
Matrix compute_triangular_eigenvectors(const Matrix& t, Side side, int limbs,
                                       const Engine& engine) {
  const long n = t.rows();
  const bool mirrored = side == Side::left;
  Magnitude total;
  for (long i = 0; i < n; ++i) {
    for (long j = i; j < n; ++j) total += Magnitude::from_ball(t.entry(i, j));
  }
  const BackSubstitution substitution(
      n, [&](long i, long j) { return mirrored ? t.entry(n - 1 - j, n - 1 - i) : t.entry(i, j); },
      total.exponent() + 1, limbs, engine);
  Matrix vectors(n, n, limbs * limb_bits);
  const long panels = (n + lanes - 1) / lanes;
  engine.for_each(panels, n, [&](long task) {
    substitution.solve(panels - 1 - task, [&](long j, long i) {
      return mirrored ? vectors.entry(n - 1 - j, n - 1 - i) : vectors.entry(j, i);
    });
  });
  return vectors;
}

void scale_row(Matrix& a, long i, long exponent) {
  for (long j = 0; j < a.columns(); ++j) acb_mul_2exp_si(a.entry(i, j), a.entry(i, j), exponent);
}

}  // namespace

ApproxEigensystem approx_eigensystem(const Matrix& a, int limbs, const Engine& engine) {
  return approx_eigensystem(approx_schur(a, limbs, engine), limbs, engine);
}

ApproxEigensystem approx_eigensystem(ApproxSchur schur, int limbs, const Engine& engine) {
  const long n = schur.t.rows();
  ApproxEigensystem guess;
  for (long i = 0; i < n; ++i) guess.values.push_back(schur.t.get(i, i).midpoint());

  // The extra limb keeps left and right vectors biorthogonal even inside a cluster.
  engine.execution.report_progress("eigenvectors", 0);
  guess.right = compute_triangular_eigenvectors(schur.t, Side::right, limbs + 1, engine);
  guess.left = compute_triangular_eigenvectors(schur.t, Side::left, limbs + 1, engine);
  schur.t = Matrix();
  engine.for_each(n, [&](long i) {
    Magnitude size;
    for (long j = 0; j <= i; ++j) size += Magnitude::from_ball(guess.right.entry(i, j));
    scale_row(guess.right, i, -size.exponent());
    scale_row(guess.left, i, size.exponent());
  });

  // Y = W U and X^T = V^T conj(U): the triangular factor goes first, where its zero entries are
  // skipped.
  engine.execution.report_progress("eigenvectors", 0.4);
  const long condition = infinity_norm(guess.left).exponent();
  const long tolerance = 12 + std::bit_width<unsigned long>(n * limbs) - limbs * limb_bits;
  guess.left = approx_product(guess.left, schur.u, condition + tolerance, engine);
  engine.execution.report_progress("eigenvectors", 0.7);
  acb_mat_conjugate(schur.u.raw(), schur.u.raw());
  guess.right = approx_product(guess.right, schur.u, tolerance, engine);
  acb_mat_transpose(guess.right.raw(), guess.right.raw());
  guess.error = schur.error + condition;
  engine.execution.report_progress("eigenvectors", 1);
  return guess;
}

}  // namespace kerrball::eigen
