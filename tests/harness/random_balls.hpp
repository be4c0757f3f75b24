// Random exact points for the property tests.
#pragma once

#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::leaver_tests {

inline constexpr Precision reference_precision = 400;

/// Each part is uniform on [-size, size].
inline Complex draw_point(std::mt19937_64& generator, double size) {
  const auto draw_part = [&] { return size * draw_integer(generator, -1000000, 1000000) / 1e6; };
  return Complex::from_double({draw_part(), draw_part()}, reference_precision);
}

inline Complex draw_corner(std::mt19937_64& generator, const Complex& ball) {
  const auto draw_endpoint = [&](const Real& x) {
    return x.midpoint().at(reference_precision) +
           x.radius() * (2 * draw_integer(generator, 0, 1) - 1);
  };
  return {draw_endpoint(ball.real()), draw_endpoint(ball.imag())};
}

}  // namespace kerrball::testing::leaver_tests
