// The transpose of a ball matrix.
#pragma once

#include "kerrball/ball/matrix.hpp"

namespace kerrball {

inline Matrix transpose(const Matrix& a) {
  Matrix result(a.columns(), a.rows(), a.precision());
  acb_mat_transpose(result.raw(), a.raw());
  return result;
}

}  // namespace kerrball
