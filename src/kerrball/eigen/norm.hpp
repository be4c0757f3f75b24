// The infinity norm of a ball matrix.
#pragma once

#include "kerrball/ball/magnitude.hpp"
#include "kerrball/ball/matrix.hpp"

namespace kerrball::eigen {

/// An upper bound of the maximum over the rows of the sum of |Re z| + |Im z|.
inline Magnitude infinity_norm(const Matrix& a) {
  Magnitude norm;
  for (long i = 0; i < a.rows(); ++i) {
    Magnitude sum;
    for (long j = 0; j < a.columns(); ++j) sum += Magnitude::from_ball(a.entry(i, j));
    norm.update_max(sum);
  }
  return norm;
}

}  // namespace kerrball::eigen
