// The tail of the radial fraction: Nollert's series with a proved remainder.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/analytic/recurrence.hpp"
#include "kerrball/ball/fast_ball.hpp"

namespace kerrball::leaver {

/// The remainder of a series c(t) = 1 - u t + ... + c_K t^K.
/// Write A, B, C for alpha_n, beta_n, gamma_n over n^2, t = n^(-1/2), t' = (n+1)^(-1/2),
/// D = B + A c(t') and E = C + c(t) D. The series must make E vanish to order t^(K+1).
class NollertBound {
 public:
  /// `coefficients` enclose c_0, ..., c_K.
  NollertBound(const RecurrenceOf<SingleLimbBall>& recurrence, const SingleLimbBall& u,
               std::vector<SingleLimbBall> coefficients);

  /// An upper bound of the distance from c(t) to the ratio at n = depth. Not finite if a hypothesis
  /// fails at that depth; Re u > 0 is one of them.
  Magnitude bound_error(long depth) const;
  /// Estimates log2 of bound_error(2^log2_depth). Infinite if the depth is clearly too small.
  double approx_log2_error(double log2_depth) const;

  // The intermediate bounds of bound_error().

  /// An exact tau <= 1/2.
  const Magnitude& cauchy_radius() const { return cauchy_radius_; }
  /// An M with |E(t)| <= M |t|^(K+2) for |t| <= tau, by Schwarz's lemma.
  Magnitude bound_residual() const;
  /// A g that, if positive, has |D| - |c A| (t'/t)^(K+1) >= g t for 0 < t <= t_max. The factor
  /// (t'/t)^(K+1) keeps g positive at moderate depths even if Re u is small.
  Magnitude bound_contraction(const Magnitude& t_max) const;
  /// The same from 2^level subintervals. Near the imaginary axis it succeeds at far smaller depths.
  Magnitude bound_contraction_piecewise(const Magnitude& t_max, int level) const;

 private:
  /// An interval of t, on which c(t) = 1 - u t + t^2 rest and c(t') = 1 - u t + t^2 shifted_rest.
  struct Interval {
    SingleLimbBall lower, upper;
    SingleLimbBall t, t_squared, rest, shifted_rest;
  };

  Magnitude bound_contraction_on(const Interval& interval) const;
  /// (c(t) - 1 + u t) / t^2.
  SingleLimbBall evaluate_rest(const SingleLimbBall& t) const;
  /// log2 of the radius of a circle on which no term of the series is large.
  double approx_log2_radius() const;
  /// The sum of |c_k| t^(k - first) over k >= first.
  Magnitude majorant(const Magnitude& t, long first) const;

  RecurrenceOf<SingleLimbBall> recurrence_;
  SingleLimbBall u_;
  std::vector<SingleLimbBall> coefficients_;
  std::vector<Magnitude> moduli_;
  long order_;
  double log2_damping_;  ///< log2(Re u)
  double log2_radius_;
  Magnitude cauchy_radius_;
};

/// The series of the ratio a_n/a_{n-1} of the minimal solution. The coefficients of n^2 in the
/// recurrence must be 1, -2 and 1, and those of n must sum to -u^2. Ball is Complex or a FastBall.
template <class Ball>
class NollertSeries {
 public:
  /// `order` is K >= 2.
  NollertSeries(const RecurrenceOf<Ball>& recurrence, const Ball& u, long order);

  /// A disc that contains the ratio at n = depth for every recurrence in the balls, or nullopt.
  std::optional<DiscOf<Ball>> enclose_tail(long depth) const;

  const std::vector<Ball>& coefficients() const { return coefficients_; }
  const NollertBound& bound() const { return bound_; }

 private:
  std::vector<Ball> coefficients_;
  NollertBound bound_;
};

}  // namespace kerrball::leaver
