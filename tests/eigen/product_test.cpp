#include <boost/test/unit_test.hpp>

#include "kerrball/eigen/product.hpp"
#include "tests/eigen/known_spectrum.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::eigen_tests {
namespace {

using namespace eigen;

/// A quarter of the entries are zero; the rest have sizes from 2^-spread to 1.
Matrix draw_factor(long rows, long columns, long bits, long spread, std::mt19937_64& generator) {
  Matrix a(rows, columns, exact_bits);
  for (long k = 0; k < rows * columns; ++k) {
    if (draw_integer(generator, 0, 3) == 0) continue;
    const long exponent = -draw_integer(generator, 0, spread);
    a.set(k / columns, k % columns, ldexp(draw_dyadic(generator, bits), exponent));
  }
  return a;
}

Matrix make_constant_matrix(long rows, long columns, const Complex& z) {
  Matrix a(rows, columns, exact_bits);
  for (long k = 0; k < rows * columns; ++k) a.set(k / columns, k % columns, z);
  return a;
}

void check_product(const Matrix& a, const Matrix& b, long tolerance, const Kernel* kernel) {
  const Matrix product = enclose_product(a, b, tolerance, {{}, kernel});
  BOOST_CHECK_MESSAGE(acb_mat_contains(product.raw(), (a * b).raw()), kernel->name);
  for (long k = 0; k < product.rows() * product.columns(); ++k) {
    const Real radius = product.get(k / product.columns(), k % product.columns()).radius();
    BOOST_CHECK(is_certainly_less(radius, ldexp(Real(1, 64), tolerance + 1)));
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(products)

BOOST_AUTO_TEST_CASE(products_contain_the_exact_ones_tightly) {
  auto generator = make_seeded_generator();
  for (int round = 0; round < select_by_effort(3, 25, 500); ++round) {
    const long inner = draw_integer(generator, 1, round % 5 == 0 ? 200 : 12);
    const long bits = draw_integer(generator, 1, 800);
    const long spread = round % 2 * 300;
    const Matrix a = draw_factor(draw_integer(generator, 1, 18), inner, bits, spread, generator);
    const Matrix b = draw_factor(inner, draw_integer(generator, 1, 10), bits, spread, generator);
    const long tolerance = -draw_integer(generator, 0, 750);
    for (const Kernel* kernel : list_test_kernels()) check_product(a, b, tolerance, kernel);
  }
}

BOOST_AUTO_TEST_CASE(products_enclose_at_thousands_of_bits) {
  auto generator = make_seeded_generator();
  const Matrix a = draw_factor(2, 20, 6000, 0, generator);
  const Matrix b = draw_factor(20, 3, 6000, 0, generator);
  for (const long tolerance : {-4000, -5500}) check_product(a, b, tolerance, &get_default_kernel());
}

BOOST_AUTO_TEST_CASE(long_sums_of_one_sign_do_not_overflow) {
  const Complex z = (make_dyadic(40, 1) / 41).at(4500).midpoint();
  for (const Kernel* kernel : list_test_kernels()) {
    check_product(make_constant_matrix(1, 130, z), make_constant_matrix(130, 1, z),
                  -select_by_effort(200, 4400, 4400), kernel);
  }
}

BOOST_AUTO_TEST_CASE(products_include_worst_case_kernel_error) {
  Kernel worst = portable_kernel;
  worst.add_products = [](int limbs, double* sum, const double* scalars, const int* rows,
                          long terms, const double* panel) {
    portable_kernel.add_products(limbs, sum, scalars, rows, terms, panel);
    sum[(limbs - 1) * lanes] += static_cast<double>(ulps_per_term_and_limb * limbs * terms);
  };
  // These entries fit the first limb, so the portable kernel itself makes no error.
  const Matrix ones = make_constant_matrix(1, 300, make_dyadic(1));
  check_product(ones, make_constant_matrix(300, 1, make_dyadic(3)), -100, &worst);

  // Now rounding a factor, by up to half an ulp, adds to that error.
  for (long exponent = -104; exponent <= -94; ++exponent) {
    const Complex rounded = make_dyadic(7) - make_dyadic(15, 0, exponent);
    check_product(make_constant_matrix(1, 16, rounded), make_constant_matrix(16, 1, make_dyadic(7)),
                  -60, &worst);
    check_product(make_constant_matrix(1, 16, make_dyadic(7)), make_constant_matrix(16, 1, rounded),
                  -60, &worst);
  }
  // Here both factors round up by 15/32 of an ulp.
  check_product(make_constant_matrix(1, 1, make_dyadic(15) - make_dyadic(15, 0, -100)),
                make_constant_matrix(1, 1, make_dyadic(9) - make_dyadic(15, 0, -100)), -60, &worst);
}

BOOST_AUTO_TEST_CASE(products_cover_the_radii_of_both_factors) {
  const auto ball = [](long middle, long radius) {
    return Complex(Real(middle, 64).inflated(Real(radius, 64)));
  };
  for (const long left : {0, 1}) {
    for (const long right : {0, 2}) {
      const Matrix product = enclose_product(make_constant_matrix(1, 3, ball(5, left)),
                                             make_constant_matrix(3, 1, ball(7, right)), -50, {});
      BOOST_CHECK(product.get(0, 0).contains(make_dyadic(3 * (5 + left) * (7 + right))));
    }
  }
  for (const long k : {0, 1, 2}) {
    Matrix one_wide = make_constant_matrix(1, 3, ball(5, 0));
    one_wide.set(0, k, ball(5, 1));
    const Matrix product =
        enclose_product(one_wide, make_constant_matrix(3, 1, ball(7, 0)), -50, {});
    BOOST_CHECK(product.get(0, 0).contains(make_dyadic(16 * 7)));
  }
  const Matrix imaginary = make_constant_matrix(1, 1, times_i(ball(0, 1)));
  BOOST_CHECK(enclose_product(imaginary, make_constant_matrix(1, 1, make_dyadic(0, 4)), -50, {})
                  .get(0, 0)
                  .contains(make_dyadic(4)));
}

BOOST_AUTO_TEST_CASE(products_enclose_extreme_entries) {
  const Matrix one = make_constant_matrix(1, 1, make_dyadic(1));
  const Matrix tiny = make_constant_matrix(1, 1, sqr(make_dyadic(1, 0, -(1L << 62))));
  BOOST_CHECK(enclose_product(tiny, one, -50, {}).get(0, 0).contains(tiny.get(0, 0)));
  BOOST_CHECK(enclose_product(one, tiny, -50, {}).get(0, 0).contains(tiny.get(0, 0)));
  for (const Complex& z : {make_dyadic(1) / 0, make_dyadic(1, 0, 1L << 50)}) {
    BOOST_CHECK(
        !enclose_product(make_constant_matrix(1, 1, z), one, -50, {}).get(0, 0).is_finite());
    BOOST_CHECK(
        !enclose_product(one, make_constant_matrix(1, 1, z), -50, {}).get(0, 0).is_finite());
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::eigen_tests
