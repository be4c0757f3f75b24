#include "kerrball/kerr/units.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(units)

// The figures come from 45-digit decimal arithmetic.
BOOST_AUTO_TEST_CASE(si_conversion_round_trips) {
  const PhysicalScale scale(62, Rational(9, 100));
  const Complex omega(Real(Rational(1, 2), 200), Real(Rational(-8, 100), 200));
  const Real frequency = scale.frequency_hz(omega);
  const Real time = scale.damping_time_s(omega);
  BOOST_TEST(make_decimal_ball("239.068536698836723929584766660361220040802007",
                               "0.00416080847801996027983210961885650566554903624", 40)
                 .contains(Complex(frequency, time)));
  BOOST_TEST(scale.omega(frequency, time).contains(omega));
  BOOST_TEST(has_digits(scale.omega(frequency, time), 55));
  BOOST_TEST(is_certainly_negative(scale.frequency_hz(-conj(omega))));
  BOOST_TEST(!scale.damping_time_s(Complex(1, 64)).is_finite());
}

BOOST_AUTO_TEST_CASE(rejects_mass_and_redshift_out_of_range) {
  CHECK_THROWS_WITH(PhysicalScale(0), BadInput, "mass = ");
  CHECK_THROWS_WITH(PhysicalScale(-3), BadInput, "mass = ");
  CHECK_THROWS_WITH(PhysicalScale(1, -1), BadInput, "redshift = ");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
