// Leaver's radial recurrence A_n a_(n+1) + B_n a_n + C_n a_(n-1) = 0, without error bounds.
//
// The solution that Nollert's series selects at large n is run backward to a_(-1), which vanishes
// at a mode. There is no division by C_n, so unlike the continued fraction this function has no
// poles, and it continues analytically from Re omega > 0 through the negative imaginary axis.
#pragma once

#include <array>

#include "kerrball/tracking/backward_recurrence.hpp"

namespace kerrball::labelling {

/// Level 0 uses doubles. Higher levels use more bits, from a larger n, and a greater depth.
inline constexpr int max_level = 6;

class RadialRecurrence {
 public:
  RadialRecurrence(const Family& family, double theta, ComplexDouble omega,
                   ComplexDouble separation);

  /// The starting index of the recurrence, and the index below which it uses multiple precision.
  struct Plan {
    long depth = 0;
    long multiprecision_depth = 0;
    long bits = 0;
    int level = 0;

    /// In double-precision recurrence steps.
    double cost() const {
      const long multiprecision_step_cost = 30 + bits / 20;
      return static_cast<double>(depth + multiprecision_step_cost * multiprecision_depth);
    }
  };
  Plan make_plan(int level) const;

  /// log a_(-1), on any branch. For a fixed plan it is analytic in omega and A.
  ComplexDouble evaluate_log(const Plan& plan) const;
  /// The same value from a greater depth and with different rounding errors.
  ComplexDouble reevaluate_log(const Plan& plan) const;

 private:
  static constexpr int tail_order = 20;

  void expand_tail(ComplexDouble first_coefficient);
  ComplexDouble evaluate_tail(long n) const;
  double estimate_cancellation_bits() const;
  ComplexDouble evaluate_log_from(const LeaverState& top, const Plan& plan) const;

  LeaverCoefficients c_;
  /// a_n / a_(n-1) - 1 is asymptotic to the sum of tail_[k] n^(-k/2).
  std::array<ComplexDouble, tail_order + 1> tail_{};
};

}  // namespace kerrball::labelling
