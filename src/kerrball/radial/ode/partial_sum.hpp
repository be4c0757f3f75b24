// Partial sums of a series whose coefficients satisfy a three-term recurrence.
#pragma once

#include <vector>

#include "kerrball/analytic/recurrence.hpp"
#include "kerrball/ball/disc.hpp"

namespace kerrball::ode {

/// The working precision of each of the terms 1, ..., N of a series.
using TermBits = std::vector<Precision>;

/// With c[0] = 1 and t[n] = c[n] z^n, n = 0, ..., N.
struct PartialSum {
  Disc value;           ///< the sum of t[n]
  Disc moment;          ///< the sum of n t[n]
  Real first_residual;  ///< bounds |beta_N c[N] + gamma_N c[N-1]| |z|^N
  Real last_residual;   ///< bounds |gamma_(N+1) c[N]| |z|^N
};

/// Valid for every recurrence and every z in the balls. Not finite if alpha_n may vanish for n < N.
PartialSum sum_series(const Recurrence& recurrence, const Complex& z, const TermBits& bits);

}  // namespace kerrball::ode
