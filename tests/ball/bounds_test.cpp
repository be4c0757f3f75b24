// The members that turn balls into bounds, and bounds into balls.
#include <boost/test/unit_test.hpp>

#include "kerrball/ball/complex.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(bounds)

BOOST_AUTO_TEST_CASE(endpoints_round_outward) {
  const Real third(Rational(1, 3), 200);
  for (const Real& x : {third.at(10), -third.at(10), Real::from_raw(third.raw(), 10)}) {
    const Rational radius = x.radius().exact_midpoint();
    BOOST_CHECK(x.lower().exact_midpoint() <= x.exact_midpoint() - radius);
    BOOST_CHECK(x.upper().exact_midpoint() >= x.exact_midpoint() + radius);
    BOOST_CHECK(abs(x).contains(third));
  }
}

BOOST_AUTO_TEST_CASE(inflation_adds_max_error_to_both_parts) {
  const Real error = Real(-2, 64).inflated(Real(1, 64));
  const Complex z = Complex(0, 64).inflated(error);
  BOOST_CHECK(z.contains({Real(3, 64), Real(-3, 64)}));
  BOOST_CHECK(is_certainly_at_most(Real(18, 64), sqr(z.radius())));
  BOOST_CHECK(!z.inflated(1 / Real(0, 64)).is_finite());
}

BOOST_AUTO_TEST_CASE(an_undecided_comparison_fails) {
  const Real zero(0, 64);
  for (const Real& x : {Real(1, 64).inflated(Real(2, 64)), 1 / zero, (1 / zero).upper()}) {
    BOOST_CHECK(!is_certainly_less(zero, x) && !is_certainly_less(x, zero));
    BOOST_CHECK(!is_certainly_at_most(zero, x) && !is_certainly_at_most(x, zero));
    BOOST_CHECK(!is_certainly_positive(x) && !is_certainly_negative(-x));
  }
  BOOST_CHECK(!is_certainly_less(zero, zero) && !is_certainly_positive(zero) &&
              is_certainly_at_most(zero, zero));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
