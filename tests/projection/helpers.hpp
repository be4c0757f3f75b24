// Helpers for the tests of shifts and amplitudes.
#pragma once

#include <string>

#include "kerrball/projection/response.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/scattering/helpers.hpp"

namespace kerrball::testing::projection_tests {

using scattering_tests::has_matching_digits;
using scattering_tests::prove_test_mode;

inline const KerrEnclosure& get_fundamental_mode() {
  static const KerrEnclosure mode = prove_test_mode({-2, 2, 2, 0}, "0.7", 30);
  return mode;
}

inline ProvedShift try_shift(const KerrEnclosure& mode, const std::string& potential,
                             long digits = 15, Gauge gauge = Gauge::radial) {
  return prove_shifts(mode, {parse_kerr_expression(potential)}, gauge, digits).front();
}

inline Complex compute_shift(const KerrEnclosure& mode, const std::string& potential,
                             long digits = 15, Gauge gauge = Gauge::radial) {
  const ProvedShift shift = try_shift(mode, potential, digits, gauge);
  BOOST_TEST_REQUIRE(shift.value.has_value(), potential << ": " << shift.cause);
  return *shift.value;
}

inline Complex compute_amplitude(const KerrEnclosure& mode, const std::string& psi,
                                 const std::string& psi_dot, long digits = 15,
                                 Gauge gauge = Gauge::radial) {
  return prove_amplitude(mode, parse_kerr_expression(psi), parse_kerr_expression(psi_dot), gauge,
                         digits);
}

}  // namespace kerrball::testing::projection_tests
