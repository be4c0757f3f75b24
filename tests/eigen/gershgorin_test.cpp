// The certificate alone, on accurate and inaccurate guesses.
#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <array>

#include "kerrball/eigen/gershgorin.hpp"
#include "kerrball/eigen/refine.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/eigen/known_spectrum.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::eigen_tests {
namespace {

using namespace eigen;

Matrix make_square_matrix(const std::vector<std::vector<Complex>>& rows) {
  Matrix a(std::ssize(rows), std::ssize(rows), exact_bits);
  for (long i = 0; i < a.rows(); ++i) {
    for (long j = 0; j < a.rows(); ++j) a.set(i, j, rows[i][j]);
  }
  return a;
}

/// The diagonal of a, X = I and Y = y I.
ApproxEigensystem make_diagonal_guess(const Matrix& a, const Complex& y = make_dyadic(1)) {
  const Matrix identity = Matrix::identity(a.rows(), exact_bits);
  ApproxEigensystem guess{{}, identity, y * identity, -100};
  for (long i = 0; i < a.rows(); ++i) guess.values.push_back(a.get(i, i).midpoint());
  return guess;
}

std::optional<std::vector<MatrixEnclosure>> try_proof(const Matrix& a,
                                                      const ApproxEigensystem& guess) {
  return GershgorinProof::enclose(Residuals(a, guess, -200, {}), {});
}

std::vector<MatrixEnclosure> prove_spectrum(const Matrix& a, const ApproxEigensystem& guess) {
  return try_proof(a, guess).value_or(std::vector<MatrixEnclosure>{});
}

bool has_radius_below(const MatrixEnclosure& z, long exponent) {
  return is_certainly_less(z.ball().radius(), ldexp(Real(1, 64), exponent));
}

void perturb_entries(Matrix& a, long exponent, std::mt19937_64& generator, long bits = 20) {
  for (long k = 0; k < a.rows() * a.rows(); ++k) {
    const Complex z = a.get(k / a.rows(), k % a.rows());
    a.set(k / a.rows(), k % a.rows(), z + ldexp(draw_dyadic(generator, bits), exponent));
  }
}

/// Computes the theorem's radii in doubles, for a random matrix with isolated discs.
void check_radii(std::mt19937_64& generator) {
  constexpr int n = 3;
  Matrix a(n, n, exact_bits);
  for (int i = 0; i < n; ++i) a.set(i, i, make_dyadic(2 * i));
  ApproxEigensystem guess = make_diagonal_guess(a);
  perturb_entries(a, -4, generator);
  perturb_entries(guess.left, -5, generator);
  const Residuals residuals(a, guess, -200, {});

  const auto size = [](const Complex& z) { return (abs(z.real()) + abs(z.imag())).approx(); };
  std::array<double, n> e{}, g{}, row{}, radius{};
  for (int k = 0; k < n * n; ++k) {
    const int i = k / n, j = k % n;
    e[i] += size(residuals.e().get(i, j));
    g[j] = std::max(g[j], size(residuals.f().get(i, j)));
    if (i != j) row[i] += size(residuals.f().get(i, j));
  }
  for (double& bound : g) bound /= 1 - std::max({e[0], e[1], e[2]});
  for (int i = 0; i < n; ++i) {
    row[i] += e[i] * (g[0] + g[1] + g[2]);
    radius[i] = e[i] * g[i] + row[i];
  }
  const auto spectrum = prove_spectrum(a, guess);
  for (int i = 0; i < n; ++i) {
    const auto gap = [&](int k) {
      return abs(spectrum.at(i).ball().midpoint() - spectrum.at(k).ball().midpoint()).approx() -
             radius[i] - radius[k];
    };
    BOOST_CHECK_CLOSE_FRACTION(
        spectrum.at(i).ball().real().radius().approx(),
        e[i] * g[i] + row[i] * g[i] / std::min(gap((i + 1) % n), gap((i + 2) % n)), 1e-6);
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(gershgorin_discs)

BOOST_AUTO_TEST_CASE(residuals_contain_exact_values) {
  auto generator = make_seeded_generator();
  const auto draw_matrix = [&] {
    Matrix a(3, 3, exact_bits);
    perturb_entries(a, 0, generator, 300);
    return a;
  };
  for (const long target_exponent : {-10, -150}) {
    const Matrix a = draw_matrix(), x = draw_matrix(), y = draw_matrix();
    const Complex d = draw_dyadic(generator, 300);
    const Residuals residuals(a, {{d, d, d}, x, y, target_exponent}, target_exponent, {});
    BOOST_CHECK(acb_mat_contains(residuals.f().raw(), (y * (a * x - d * x)).raw()));
    BOOST_CHECK(acb_mat_contains(residuals.e().raw(), (Matrix::identity(3, 64) - y * x).raw()));
  }
}

// Some terms of the bound overlap, so that no eigenvalue escapes when just one of them is dropped.
BOOST_AUTO_TEST_CASE(the_radii_are_those_of_the_theorem) {
  auto generator = make_seeded_generator();
  for (int round = 0; round < 12; ++round) check_radii(generator);
}

BOOST_AUTO_TEST_CASE(isolated_disc_has_second_order_radius) {
  const Complex zero = make_dyadic(0);
  for (const long sign : {-1, 1}) {
    for (const long skew : {-1, 0, 1}) {
      const Complex b = make_dyadic(1, 0, -12 + 5 * skew), c = make_dyadic(sign, 0, -12 - 5 * skew);
      const Matrix a = make_square_matrix(
          {{zero, b, zero}, {c, make_dyadic(1), zero}, {zero, zero, make_dyadic(99)}});
      const Complex root = sqrt(1 + 4 * b * c);
      const auto spectrum = prove_spectrum(a, make_diagonal_guess(a));
      check_spectrum(spectrum, {(1 - root) / 2, (1 + root) / 2, make_dyadic(99)});
      for (const MatrixEnclosure& z : spectrum) BOOST_CHECK(has_radius_below(z, -23));
    }
  }
}

BOOST_AUTO_TEST_CASE(gap_is_measured_between_disc_boundaries) {
  // The entry 3/4 moves the second eigenvalue most of the way towards the first.
  const Complex zero = make_dyadic(0), small = make_dyadic(1, 0, -10),
                large = make_dyadic(3, 0, -2);
  // The first eigenvalue z then solves z (1/4 - z) = -small^2.
  const Matrix a = make_square_matrix(
      {{zero, small, zero}, {small, make_dyadic(1), large}, {-small, large, make_dyadic(1)}});
  const Complex root = sqrt(make_dyadic(1, 0, -4) + 4 * sqr(small));
  const Complex quarter = make_dyadic(1, 0, -2);
  check_spectrum(prove_spectrum(a, make_diagonal_guess(a)),
                 {(quarter - root) / 2, (quarter + root) / 2, make_dyadic(7, 0, -2)});
}

BOOST_AUTO_TEST_CASE(cluster_contains_outermost_eigenvalue) {
  // Ones off the diagonal give the eigenvalues 4 and, four times, -1.
  Matrix a(5, 5, exact_bits);
  for (long k = 0; k < 25; ++k) a.set(k / 5, k % 5, make_dyadic(k / 5 != k % 5));
  for (const Complex& y : {make_dyadic(1), make_dyadic(1, 0, -1), make_dyadic(1, 0, -4)}) {
    check_spectrum(
        prove_spectrum(a, make_diagonal_guess(a, y)),
        {make_dyadic(4), make_dyadic(-1), make_dyadic(-1), make_dyadic(-1), make_dyadic(-1)});
  }
}

BOOST_AUTO_TEST_CASE(inaccurate_inverse_inflates_ball) {
  const Matrix a = make_square_matrix({{make_dyadic(1)}});
  ApproxEigensystem guess = make_diagonal_guess(a, make_dyadic(1, 0, -3));
  guess.values[0] = make_dyadic(0);
  check_spectrum(prove_spectrum(a, guess), {make_dyadic(1)});
}

BOOST_AUTO_TEST_CASE(the_balls_cover_every_matrix_in_the_given_one) {
  const Matrix a = make_square_matrix({{Real(3, 64).inflated(Real(1, 64))}});
  for (const long z : {2, 4})
    check_spectrum(prove_spectrum(a, make_diagonal_guess(a)), {make_dyadic(z)});
}

BOOST_AUTO_TEST_CASE(merged_box_includes_newly_intersecting_discs) {
  // The last two discs touch. Their common box covers the first, which intersects neither.
  const Complex zero = make_dyadic(0);
  const Matrix a = make_square_matrix({{make_dyadic(7, -3), zero, zero},
                                       {make_dyadic(4), zero, zero},
                                       {make_dyadic(4), zero, make_dyadic(6, 6)}});
  check_spectrum(prove_spectrum(a, make_diagonal_guess(a)),
                 {make_dyadic(7, -3), zero, make_dyadic(6, 6)});
}

BOOST_AUTO_TEST_CASE(rejects_singular_or_undefined_guesses) {
  const Matrix a =
      make_square_matrix({{make_dyadic(1), make_dyadic(0)}, {make_dyadic(0), make_dyadic(2)}});
  // Twice the same eigenpair has no residual at all.
  ApproxEigensystem twice = make_diagonal_guess(a);
  twice.values[1] = make_dyadic(1);
  twice.right =
      make_square_matrix({{make_dyadic(1), make_dyadic(1)}, {make_dyadic(0), make_dyadic(0)}});
  BOOST_CHECK(!try_proof(a, twice));
  BOOST_CHECK(!try_proof(a, make_diagonal_guess(a, make_dyadic(-1))));
  twice.left =
      make_square_matrix({{make_dyadic(1), make_dyadic(0)}, {make_dyadic(1), make_dyadic(0)}});
  twice.left = make_dyadic(1, 0, -1) * twice.left;
  BOOST_CHECK(!try_proof(a, twice));

  ApproxEigensystem undefined = make_diagonal_guess(a);
  undefined.values[0] = make_dyadic(1) / 0;
  BOOST_CHECK(!try_proof(a, undefined));
  undefined = make_diagonal_guess(a);
  undefined.right.set(0, 1, make_dyadic(1) / 0);
  BOOST_CHECK(!try_proof(a, undefined));
  CHECK_THROWS_WITH(try_proof(a, make_diagonal_guess(a, make_dyadic(1) / 0)), Unproved,
                    "the left eigenvectors is not finite");
}

BOOST_AUTO_TEST_CASE(perturbed_guesses_preserve_containment) {
  auto generator = make_seeded_generator();
  int proved = 0, rejected = 0;
  for (int round = 0; round < select_by_effort(30, 600, 20000); ++round) {
    std::vector<Complex> spectrum(draw_integer(generator, 1, 6));
    for (Complex& z : spectrum) z = draw_dyadic(generator, 1 + round % 4);
    const KnownSpectrumMatrix known = make_matrix_with_spectrum(spectrum, round % 2, generator);
    ApproxEigensystem guess = approx_eigensystem(known.matrix, 2, {});
    const auto draw_exponent = [&] {
      return 2 - draw_integer(generator, 0, round % 3 == 0 ? 60 : 16);
    };
    perturb_entries(guess.right, draw_exponent(), generator);
    perturb_entries(guess.left, draw_exponent(), generator);
    for (Complex& z : guess.values) z += ldexp(draw_dyadic(generator, 20), draw_exponent());
    const auto enclosures = try_proof(known.matrix, guess);
    if (enclosures) check_spectrum(*enclosures, spectrum);
    ++(enclosures ? proved : rejected);
  }
  BOOST_CHECK_GT(proved, rejected / 10);
  BOOST_CHECK_GT(rejected, 0);
}

BOOST_AUTO_TEST_CASE(low_precision_preserves_containment) {
  auto generator = make_seeded_generator();
  int proved = 0;
  for (int round = 0; round < select_by_effort(10, 150, 5000); ++round) {
    std::vector<Complex> spectrum(draw_integer(generator, 2, 9));
    for (Complex& z : spectrum) z = ldexp(draw_dyadic(generator, 8), -(round % 12));
    const KnownSpectrumMatrix known = make_matrix_with_spectrum(spectrum, round % 2, generator);
    const Matrix a = known.source()(draw_integer(generator, 4, 70));
    const Residuals residuals(a, approx_eigensystem(a, 1, {}), -draw_integer(generator, 0, 60), {});
    const auto enclosures = GershgorinProof::enclose(residuals, {});
    if (enclosures) check_spectrum(*enclosures, spectrum);
    proved += enclosures.has_value();
  }
  BOOST_CHECK_GT(proved, 0);
}

BOOST_AUTO_TEST_CASE(newton_steps_double_the_digits) {
  auto generator = make_seeded_generator();
  std::vector<Complex> spectrum(11);
  for (Complex& z : spectrum) z = draw_dyadic(generator, 30);
  spectrum[7] = spectrum[2];
  const KnownSpectrumMatrix known = make_matrix_with_spectrum(spectrum, 0, generator);
  ApproxEigensystem guess = approx_eigensystem(known.matrix, 2, {});
  for (int step = 0; step < 4; ++step) {
    BOOST_REQUIRE(refine_eigensystem(guess, Residuals(known.matrix, guess, -2000, {}), {}));
  }
  const auto enclosures = prove_spectrum(known.matrix, guess);
  check_spectrum(enclosures, spectrum);
  BOOST_CHECK_LT(Residuals(known.matrix, guess, -2000, {}).sizes().f, -600);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::eigen_tests
