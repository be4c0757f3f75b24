#include <algorithm>
#include <complex>
#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/dynamics/resolvent/cholesky_bound.hpp"
#include "kerrball/dynamics/resolvent/ritz_bounds.hpp"
#include "kerrball/dynamics/resolvent/singular_values.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/random_balls.hpp"

namespace kerrball::testing::resolvent_tests {
namespace {

using namespace resolvent;
using leaver_tests::draw_point;

constexpr Precision planted_bits = 4000;

Matrix draw_matrix(std::mt19937_64& generator, long rows, long columns, double size = 1) {
  Matrix a(rows, columns, planted_bits);
  for (long i = 0; i < rows; ++i) {
    for (long j = 0; j < columns; ++j) a.set(i, j, draw_point(generator, size));
  }
  return a;
}

Matrix get_midpoints(Matrix a) {
  acb_mat_get_mid(a.raw(), a.raw());
  return a;
}

/// A Householder reflection, which is unitary and Hermitian.
Matrix draw_reflection(std::mt19937_64& generator, long n) {
  const Matrix v = draw_matrix(generator, n, 1);
  return Matrix::identity(n, planted_bits) -
         Complex(2 / sum_column_squares(v, 0, planted_bits)) * (v * conjugate_transpose(v));
}

/// h - z has the singular values `values`, and its right singular vectors are the columns of
/// `right`.
struct PlantedMatrix {
  ComplexRational z;
  std::vector<Real> values;
  Matrix right, h;

  PlantedMatrix(std::mt19937_64& generator, const std::vector<Rational>& exact_values)
      : z{Rational(draw_integer(generator, -9, 9), 7), Rational(draw_integer(generator, -9, 9), 7)},
        right(draw_reflection(generator, std::ssize(exact_values))),
        h(Matrix::identity(right.rows(), planted_bits)) {
    Matrix diagonal = h;
    for (long i = 0; i < h.rows(); ++i)
      diagonal.set(i, i, values.emplace_back(exact_values[i], planted_bits));
    h = draw_reflection(generator, h.rows()) * diagonal * right + z.ball(planted_bits) * h;
  }
};

/// In increasing order from `first`, which is repeated `multiplicity` times, with steps up to
/// `step`.
std::vector<Rational> draw_values(std::mt19937_64& generator, long n, const Rational& first,
                                  long multiplicity, const Rational& step) {
  std::vector<Rational> values(std::min(multiplicity, n), first);
  while (std::ssize(values) < n)
    values.push_back(values.back() + step * Rational(draw_integer(generator, 5, 10), 10));
  return values;
}

SingularValue solve_point(const Matrix& h, const ComplexRational& z, long digits) {
  const auto get_matrix = [&](Precision) { return h; };
  return enclose_smallest_singular_values(get_matrix, h.rows(), {&z, 1}, digits).values.at(0);
}

struct ExpansionGuess {
  Matrix q;
  eigen::ApproxEigensystem system;
};

ExpansionGuess make_guess(std::mt19937_64& generator, const Matrix& h) {
  const Matrix q = draw_reflection(generator, h.rows());
  return {get_midpoints(q), eigen::approx_eigensystem(q * h * q, 4, {})};
}

RitzBounds test_vectors(const Expansion& expansion, const Shift& shift, const Matrix& vectors) {
  const TrialBasis basis{&shift, expansion.enclose_frobenius_squares({&shift, 1})[0], vectors};
  return compute_ritz_bounds(expansion, {&basis, 1})[0];
}

}  // namespace

BOOST_AUTO_TEST_SUITE(resolvent_bounds)

BOOST_AUTO_TEST_CASE(encloses_planted_singular_values_tightly) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(20, 120, 3000); ++trial) {
    const long digits = std::vector{1, 3, 3, 8, 20, 50}[draw_integer(generator, 0, 5)];
    const Rational first =
        Rational::power_of_ten(trial % 2 == 0 ? 0 : -draw_integer(generator, 0, 60));
    const Rational step =
        trial % 4 == 1 ? 1 : first * Rational::power_of_ten(draw_integer(generator, -4, 1));
    const PlantedMatrix planted(generator, draw_values(generator, draw_integer(generator, 1, 14),
                                                       first, trial % 3 == 0 ? 3 : 1, step));
    const SingularValue value = solve_point(planted.h, planted.z, digits);
    BOOST_TEST_INFO_SCOPE("trial " << trial);
    BOOST_TEST(value.ball.contains(planted.values[0]));
    BOOST_TEST((value.cause.empty() && has_relative_digits(value.ball, digits)));
  }
}

BOOST_AUTO_TEST_CASE(encloses_a_jordan_block) {
  // The singular values of (-z, 1; 0, -z) are sqrt(z^2 + 1/4) -+ 1/2.
  Matrix h(2, 2, planted_bits);
  h.set(0, 1, Complex(1, 2));
  for (const long exponent : {0, -10, -200}) {
    const Rational z = Rational::power_of_ten(exponent);
    const Real expected = (sqrt(4 * sqr(Real(z, planted_bits)) + 1) - 1) / 2;
    const Real ball = solve_point(h, {z}, 10).ball;
    BOOST_TEST((ball.contains(expected) && has_relative_digits(ball, 10)));
  }
}

BOOST_AUTO_TEST_CASE(gives_only_an_upper_bound_at_an_eigenvalue) {
  std::mt19937_64 generator = make_seeded_generator();
  const PlantedMatrix planted(generator, {0, 1, 2, 3});
  const SingularValue value = solve_point(planted.h, planted.z, 3);
  BOOST_TEST(check_message_contains(value.cause, "may be an eigenvalue"));
  BOOST_TEST((value.ball.contains_zero() && is_certainly_less(value.ball, power_of_two(-256))));
}

BOOST_AUTO_TEST_CASE(rejects_an_inaccurate_matrix) {
  Matrix h = Matrix::identity(2, 64);
  for (const Complex& entry : {make_indeterminate(), Complex(0, 64).inflated(power_of_two(-20))}) {
    h.set(0, 1, entry);
    CHECK_THROWS_WITH(solve_point(h, {0}, 3), Unproved, "could not be enclosed");
  }
}

BOOST_AUTO_TEST_CASE(corrupt_guesses_only_widen_the_ball) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(15, 90, 1500); ++trial) {
    const long n = draw_integer(generator, 2, 5);
    const PlantedMatrix planted(generator, draw_values(generator, n, Rational(1, 10), 1, 1));
    auto [q, system] = make_guess(generator, planted.h);
    const double noise = std::vector{1e-8, 1e-3, 10.0}[trial / 5 % 3];
    const int part = trial % 5;
    if (part < 3) {
      Matrix& a = part == 0 ? q : part == 1 ? system.right : system.left;
      a = get_midpoints(a + draw_matrix(generator, n, n, noise));
    }
    for (Complex& value : system.values) {
      if (part == 3) value = (value + draw_point(generator, noise)).midpoint();
    }
    const Expansion expansion(planted.h, q, system, -150, 100, {});
    const Complex z = planted.z.ball(400);
    const Shift shift = expansion.make_shift(z);
    const Real ball = expansion.convert_singular_value(
        shift, enclose_spectral_norm(expansion.build_matrix(shift), 100, {}));
    BOOST_TEST_INFO_SCOPE("trial " << trial);
    BOOST_TEST(ball.contains(planted.values[0]));
    BOOST_TEST(has_relative_digits(ball, 25) == (part == 4));
    if (noise < 1e-6) BOOST_TEST(has_relative_digits(ball, 1));
    if (noise > 1 && part < 3) BOOST_TEST(!ball.is_finite());
    const Magnitude upper = expansion.bound_by_eigenvector(z);
    BOOST_TEST(is_certainly_at_most(planted.values[0], upper.to_real()));
  }
}

BOOST_AUTO_TEST_CASE(trial_vectors_bound_the_norm) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(12, 60, 1000); ++trial) {
    const long n = draw_integer(generator, 3, 7);
    const PlantedMatrix planted(generator, draw_values(generator, n, Rational(1, 3), 1, 1));
    const auto [q, system] = make_guess(generator, planted.h);
    const Expansion expansion(planted.h, q, system, -150, 100, {});
    const Shift shift = expansion.make_shift(planted.z.ball(400));
    const auto convert = [&](const Real& x) { return expansion.convert_singular_value(shift, x); };
    const Matrix singular_vectors =
        q * (planted.h - shift.z * Matrix::identity(n, planted_bits)) * planted.right;
    const auto select_vectors = [&](long first, long count, double noise) {
      Matrix vectors = draw_matrix(generator, n, count, noise);
      for (long i = 0; i < n; ++i) {
        for (long j = 0; j < count; ++j)
          vectors.set(i, j, vectors.get(i, j) + singular_vectors.get(i, first + j));
      }
      return vectors;
    };
    BOOST_TEST_INFO_SCOPE("trial " << trial);
    const double noise = std::vector{1e-10, 1e-2, 1.0}[trial % 3];
    const RitzBounds bounds =
        test_vectors(expansion, shift, select_vectors(0, draw_integer(generator, 1, n), noise));
    for (const Real& norm :
         {bounds.enclose_norm(), bounds.enclose_norm(convert(planted.values[1]))}) {
      BOOST_TEST(convert(norm).contains(planted.values[0]));
      if (noise < 1e-6) BOOST_TEST(has_relative_digits(convert(norm), 15));
    }

    // A vector of another singular value has no residual, but must not give a tight ball.
    const RitzBounds second = test_vectors(expansion, shift, select_vectors(1, 1, 0));
    BOOST_TEST(convert(second.enclose_norm()).contains(planted.values[0]));
    BOOST_TEST(!second.enclose_norm(convert(planted.values[1])).is_finite());
    Matrix dependent(n, 2, 64);
    for (long i = 0; i < 2 * n; ++i) dependent.set(i / 2, i % 2, Complex(1, 2));
    BOOST_TEST(!test_vectors(expansion, shift, dependent).enclose_norm().is_finite());
  }
}

BOOST_AUTO_TEST_CASE(cholesky_bound_is_tight_below_and_fails_above) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(6, 30, 500); ++trial) {
    const long n = draw_integer(generator, 2, 18);
    const PlantedMatrix planted(generator, draw_values(generator, n, Rational(1, 3), 1, 2));
    const CholeskyBound cholesky(planted.h, {});
    const Complex z = planted.z.ball(200);
    for (const long index : {0, 1}) {
      std::vector<std::complex<double>> deflation;
      for (long i = 0; i < n * index; ++i)
        deflation.push_back(9.0 * planted.right.get(i, 0).approx());
      const auto bound_with_margin = [&](double margin) {
        return cholesky.bound_singular_value(z, planted.values[index].approx() * (1 + margin),
                                             deflation);
      };
      BOOST_TEST(bound_with_margin(-1e-9).approx() > planted.values[index].approx() * (1 - 1e-8));
      BOOST_TEST(!is_certainly_positive(bound_with_margin(1e-9)));
      // Here rounding decides whether the factorisation succeeds.
      for (int k = -10; k <= 40; ++k)
        BOOST_TEST(is_certainly_less(bound_with_margin(k * 1e-15), planted.values[index]));
    }
  }
}

BOOST_AUTO_TEST_CASE(cholesky_bound_fails_below_rounding_and_at_overflow) {
  std::mt19937_64 generator = make_seeded_generator();
  for (const auto& [first, step] : {std::pair{0L, 0L}, {1L, 160L}, {1L, 400L}}) {
    const PlantedMatrix planted(generator,
                                draw_values(generator, 6, first, 1, Rational::power_of_ten(step)));
    const CholeskyBound cholesky(planted.h, {});
    for (const double target : {0.0, 1e-200, 1e-9, 2.0, HUGE_VAL})
      BOOST_TEST(
          !is_certainly_positive(cholesky.bound_singular_value(planted.z.ball(200), target)));
  }
}

BOOST_AUTO_TEST_CASE(spectral_norm_covers_the_radii) {
  const Real radius = power_of_two(-10);
  Matrix a = Matrix::identity(3, 64);
  BOOST_TEST(has_relative_digits(enclose_spectral_norm(a, 100, {}), 27));
  a.set(2, 2, a.get(2, 2).inflated(radius));
  const Real norm = enclose_spectral_norm(a, 100, {});
  BOOST_TEST((norm.contains(1 + radius) && norm.contains(Real(1, 64))));
  a.set(0, 1, make_indeterminate());
  BOOST_TEST(!enclose_spectral_norm(a, 100, {}).is_finite());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::resolvent_tests
