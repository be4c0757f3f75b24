// Random labels and points for the property tests of spheroidal harmonics.
#pragma once

#include "kerrball/angular/label.hpp"
#include "kerrball/ball/complex_rational.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing {

/// The distribution favours small l.
inline HarmonicLabel draw_harmonic_label(std::mt19937_64& generator, int max_l) {
  const auto draw_int = [&](int low, int high) {
    return static_cast<int>(draw_integer(generator, low, high));
  };
  const int s = draw_int(-2, 2);
  const int l = draw_int(std::abs(s), draw_int(2, max_l));
  return {s, l, draw_int(-l, l)};
}

/// The real and imaginary parts are uniform on [-size, size].
inline ComplexRational draw_spheroidicity(std::mt19937_64& generator, long size) {
  const auto draw_component = [&] {
    return Rational(draw_integer(generator, -100 * size, 100 * size), 100);
  };
  return {draw_component(), draw_component()};
}

}  // namespace kerrball::testing
