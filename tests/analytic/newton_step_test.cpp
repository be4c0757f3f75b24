#include "kerrball/analytic/newton_step.hpp"

#include <complex>

#include <boost/test/unit_test.hpp>

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(newton_step)

BOOST_AUTO_TEST_CASE(correction_solves_the_linear_system) {
  const Matrix2x2<std::complex<double>> jacobian{{{1, 2}, {3, 4}}};
  const auto correction = compute_newton_correction(jacobian, {17, 39});
  BOOST_TEST((correction[0] == 5.0 && correction[1] == 6.0));
}

BOOST_AUTO_TEST_CASE(approx_inverse_is_exact_and_ignores_radii) {
  const Complex one(1, 64);
  const Matrix2x2<Complex> inverse =
      approx_inverse_2x2({{{one.inflated(Real(9, 64)), 2 * one}, {3 * one, 4 * one}}});
  const auto solution = multiply_2x2(inverse, {17 * one, 39 * one});
  BOOST_TEST(((5 * one).contains(solution[0]) && (6 * one).contains(solution[1])));
}

BOOST_AUTO_TEST_CASE(singular_jacobian_gives_no_finite_result) {
  const Complex one(1, 64);
  const Matrix2x2<Complex> singular{{{one, 2 * one}, {2 * one, 4 * one}}};
  BOOST_TEST(!compute_newton_correction(singular, {one, one})[0].is_finite());
  BOOST_TEST(!approx_inverse_2x2(singular)[1][0].is_finite());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
