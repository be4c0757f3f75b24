// A double-precision recurrence, for choosing inversion indices, depths and precisions. Not
// trusted.
#pragma once

#include <array>
#include <complex>

#include "kerrball/analytic/recurrence.hpp"

namespace kerrball {

/// The working precision of a continued fraction for a result of `bits` bits.
Precision get_fraction_precision(Precision bits);

/// The estimated time, in seconds, of `steps` steps of a continued fraction.
double approx_fraction_cost(double steps, Precision bits);

class ApproxRecurrence {
 public:
  template <class Ball>
  explicit ApproxRecurrence(const RecurrenceOf<Ball>& recurrence) {
    for (int i = 0; i < 3; ++i) {
      coefficients_[i] = {recurrence.alpha[i].approx(), recurrence.beta[i].approx(),
                          recurrence.gamma[i].approx()};
    }
  }

  /// The k < limit with the smallest |F_k|. Near a zero, 1/F_k is proportional to the product of
  /// the k-th entries of the left and right null vectors, so this F_k has its poles furthest away.
  long find_best_inversion(long limit) const;

  /// The bits by which step n damps an error in the tail: from the two roots of
  /// alpha_n r^2 + beta_n r + gamma_n.
  double estimate_damping(double n) const;

 private:
  using Number = std::complex<double>;
  struct Row {
    Number alpha, beta, gamma;
  };

  Row evaluate_row(double n) const;

  std::array<Row, 3> coefficients_;
};

}  // namespace kerrball
