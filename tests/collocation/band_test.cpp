#include "kerrball/collocation/separable/band.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/collocation/operator.hpp"
#include "tests/collocation/problems.hpp"

namespace kerrball::testing::collocation_tests {
namespace {

Complex compute_determinant(const Matrix& matrix) {
  Complex determinant(0, matrix.precision());
  acb_mat_det(determinant.raw(), matrix.raw(), matrix.precision());
  return determinant;
}

/// The change from T_k to U_k is triangular, with the diagonal 1, 1/2, 1/2, ...
Complex compute_expected_determinant(const Pencil& pencil, Axis axis, int n, const Complex& s,
                                     const Complex& separation) {
  const CollocatedPencil c = collocate(pencil, axis, n, s.precision());
  Matrix matrix = c.l1 + s * c.l2;
  for (int i = 0; i < n; ++i) {
    matrix.set(i, i, matrix.get(i, i) - sqr(s) * c.w[i] + (axis == Axis::x ? 1 : -1) * separation);
  }
  return ldexp(compute_determinant(matrix), 1 - n);
}

Matrix to_dense_matrix(const Matrix& band) {
  Matrix matrix(band.rows(), band.rows(), band.precision());
  for (long k = 0; k < band.rows() * band_width; ++k) {
    const long i = k / band_width, j = i - lower_bandwidth + k % band_width;
    if (j >= 0 && j < band.rows()) matrix.set(i, j, band.get(i, k % band_width));
  }
  return matrix;
}

/// Every coefficient has the highest degree that the band allows.
Pencil draw_pencil(std::mt19937_64& generator, Precision precision) {
  const auto polynomial = [&](int degree) {
    Pencil::Polynomial q(degree + 1);
    for (Complex& c : q) c = draw_point(generator, precision);
    return q;
  };
  return {polynomial(2), polynomial(3), polynomial(2), polynomial(3), polynomial(2), polynomial(2)};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(separable_band)

BOOST_AUTO_TEST_CASE(the_band_has_the_determinant_of_the_collocation_matrix) {
  auto generator = make_seeded_generator();
  for (int n = 2; n <= select_by_effort(8, 16, 40); ++n) {
    const Coefficients c = draw_problem(generator, {2, 2}, {2, 2}).coefficients(512);
    for (const Axis axis : {Axis::sigma, Axis::x}) {
      for (const Pencil& pencil :
           {axis == Axis::x ? c.angular : c.radial, draw_pencil(generator, 512)}) {
        const Complex s = 3 * draw_point(generator, 512);
        const Complex separation = 20 * draw_point(generator, 512);
        const Complex error = BandPencil(pencil, axis, n, 320).determinant(s, separation) /
                                  compute_expected_determinant(pencil, axis, n, s, separation) -
                              1;
        BOOST_CHECK(error.contains_zero() && error.radius().approx() < 1e-50);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(determinant_is_tight_enclosure_at_each_precision) {
  auto generator = make_seeded_generator();
  for (Precision requested = 30; requested < 600; requested += select_by_effort(200, 30, 7)) {
    const Precision precision = round_band_precision(requested);
    BOOST_CHECK(precision >= requested && precision < requested + 128);
    const Pencil pencil = draw_pencil(generator, 1024);
    const Complex s = draw_point(generator, 1024), separation = draw_point(generator, 1024);
    const Complex reference = compute_expected_determinant(pencil, Axis::x, 9, s, separation);
    const Complex ball = BandPencil(pencil, Axis::x, 9, precision).determinant(s, separation);
    BOOST_CHECK(ball.contains(reference));
    BOOST_CHECK(is_certainly_less(ball.radius(), ldexp(abs(reference), 30 - precision)));
  }
}

BOOST_AUTO_TEST_CASE(an_argument_or_a_coefficient_that_is_not_finite_gives_no_determinant) {
  auto generator = make_seeded_generator();
  const Complex one(1, 64), unknown = one / 0;
  for (const Precision precision : {54, 512}) {
    Pencil pencil = draw_pencil(generator, 512);
    const BandPencil band(pencil, Axis::x, 5, precision);
    BOOST_CHECK(!band.determinant(unknown, one).is_finite());
    BOOST_CHECK(!band.determinant(one, unknown).is_finite());
    pencil.w[0] = unknown;
    BOOST_CHECK(!BandPencil(pencil, Axis::x, 5, precision).determinant(one, one).is_finite());
  }
}

BOOST_AUTO_TEST_CASE(the_band_covers_the_radii_of_its_arguments_and_coefficients) {
  auto generator = make_seeded_generator();
  const Real width = ldexp(Real(1, 64), -40);
  for (const int wide : {0, 1, 2, 3}) {
    Pencil pencil = draw_pencil(generator, 256);
    // The radii of s and of s^2 must not stand in for each other.
    if (wide == 0) pencil.w = {};
    if (wide == 1) pencil.beta0 = pencil.beta1 = {};
    Complex s = draw_point(generator, 256), separation = draw_point(generator, 256);
    Complex& z = wide < 2 ? s : wide == 2 ? separation : pencil.beta1[1];
    const Complex ball = z.inflated(width);
    z += Complex(width, width);
    const Complex reference = compute_expected_determinant(pencil, Axis::sigma, 4, s, separation);
    z = ball;
    const BandPencil band(pencil, Axis::sigma, 4, 128);
    BOOST_CHECK(band.determinant(s, separation).contains(reference));
    BOOST_CHECK(
        compute_determinant(to_dense_matrix(band.entries(s, separation))).contains(reference));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::collocation_tests
