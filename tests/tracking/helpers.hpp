// Helpers for the tests of labels.
#pragma once

#include <complex>
#include <string>

#include <boost/test/unit_test.hpp>

#include "kerrball/modes/find.hpp"

namespace kerrball::testing::labels_tests {

inline LocatedMode locate_at_spin(const ModeLabel& label, const std::string& a) {
  return locate_mode(label, {Spin::parse(a)})[0];
}

/// The unproved frequency of a label; fails the test if continuation finds no mode.
inline std::complex<double> approx_omega(const ModeLabel& label, const std::string& a) {
  const LocatedMode mode = locate_at_spin(label, a);
  BOOST_REQUIRE_MESSAGE(mode.guess, describe(label) << " at a = " << a << ": " << mode.cause);
  return mode.guess->omega.approx();
}

inline KerrEnclosure prove_labelled_mode(const ModeLabel& label, const Spin& a, long digits) {
  const ModeResult result = find_modes({label}, {a}, {digits})[0];
  BOOST_REQUIRE_MESSAGE(result.enclosure,
                        describe(label) << " at a = " << a.to_string() << ": " << result.cause);
  return *result.enclosure;
}

inline void check_rejected(const ModeLabel& label, const std::string& a,
                           const std::string& fragment) {
  const LocatedMode mode = locate_at_spin(label, a);
  BOOST_CHECK_MESSAGE(!mode.guess && mode.cause.find(fragment) != std::string::npos,
                      describe(label) << " at a = " << a << ": " << mode.cause);
}

}  // namespace kerrball::testing::labels_tests
