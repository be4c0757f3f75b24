// Helpers for the scattering tests.
#pragma once

#include <string>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/modes/find.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::scattering_tests {

inline constexpr Precision test_precision = 600;

inline KerrEnclosure prove_test_mode(const ModeLabel& label, const std::string& a, long digits) {
  const ModeResult result = find_modes({label}, {Spin::parse(a)}, {digits}, {1}).front();
  BOOST_TEST_REQUIRE(result.enclosure.has_value(), result.cause);
  return *result.enclosure;
}

/// A value from the data files, with an assumed relative error of 10^-digits.
inline Complex parse_reference_value(const std::string& re, const std::string& im,
                                     long digits = 38) {
  const Complex z(Real(Rational::parse(re), test_precision),
                  Real(Rational::parse(im), test_precision));
  return z.inflated(abs(z) * Real(Rational::power_of_ten(-digits), 64));
}

/// Whether |z - w| < 10^-digits |w|.
inline bool has_matching_digits(const Complex& z, const Complex& w, long digits) {
  return is_certainly_less(abs(z - w), abs(w) * Real(Rational::power_of_ten(-digits), 64));
}

inline bool contains_fragment(const std::string& text, const char* fragment) {
  return text.find(fragment) != std::string::npos;
}

inline ModeLabel draw_label(std::mt19937_64& generator, long max_l, long max_n) {
  const int s = static_cast<int>(draw_integer(generator, -2, 2));
  const int l = static_cast<int>(draw_integer(generator, std::abs(s), max_l));
  return {s, l, static_cast<int>(draw_integer(generator, -l, l)),
          static_cast<int>(draw_integer(generator, 0, max_n)),
          draw_integer(generator, 0, 1) == 0 ? Branch::regular : Branch::mirror};
}

inline std::string draw_spin(std::mt19937_64& generator) {
  return Rational(draw_integer(generator, -999, 999), 1000).to_string();
}

}  // namespace kerrball::testing::scattering_tests
