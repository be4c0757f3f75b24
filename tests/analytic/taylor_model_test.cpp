#include "kerrball/analytic/taylor_model.hpp"

#include <boost/test/unit_test.hpp>

#include "tests/harness/random_balls.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(taylor_models)

BOOST_AUTO_TEST_CASE(truncated_product_contains_exact_product) {
  auto generator = make_seeded_generator();
  const auto draw_model = [&] {
    std::vector<Complex> coefficients(draw_integer(generator, 1, 7));
    for (Complex& z : coefficients) z = leaver_tests::draw_point(generator, 2);
    return TaylorModel(coefficients);
  };
  for (int trial = 0; trial < select_by_effort(20, 200, 2000); ++trial) {
    const TaylorModel f = draw_model();
    const TaylorModel g = draw_model();
    const long terms = draw_integer(generator, 1, 8);
    const TaylorModel model =
        product(product(f, g, terms) - f, product(g, g, terms) * Real(-3, 64) + f, terms);
    const Complex t = exp(times_i(leaver_tests::draw_point(generator, 4).real()));
    const Complex value = (f(t) * g(t) - f(t)) * (f(t) - 3 * sqr(g(t)));
    BOOST_TEST(model(t).overlaps(value));
    BOOST_TEST(!is_certainly_less(model.bound().to_real(), abs(value)));
  }
}

BOOST_AUTO_TEST_CASE(error_bounds_truncated_terms) {
  const TaylorModel f({Complex(1, 64), ldexp(Complex(1, 64), -10)});
  const Complex value = product(f, f, 2)(Complex(1, 64));
  BOOST_TEST(value.contains(sqr(f(Complex(1, 64)))));
  BOOST_TEST(value.real().radius().approx() < 1.01 * 0x1p-20);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
