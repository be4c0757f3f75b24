#include "kerrball/eigen/diagonalisation.hpp"

#include <algorithm>
#include <random>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/eigen/approx_diagonaliser.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing::diagonalisation_tests {
namespace {

constexpr Precision exact_bits = 3000;

/// A = X diag(values) X^-1.
struct PlantedSystem {
  std::vector<Complex> values;
  Matrix right, left, matrix;

  MatrixSource make_source() const {
    return [this](Precision precision) {
      Matrix rounded(matrix.rows(), matrix.rows(), precision);
      acb_mat_add(rounded.raw(), rounded.raw(), matrix.raw(), precision);
      return rounded;
    };
  }
};

/// The rows of X are scaled by up to 2^max_scale.
PlantedSystem plant_system(std::mt19937_64& generator, const std::vector<long>& values,
                           long max_scale) {
  const long n = std::ssize(values);
  PlantedSystem system{{}, Matrix(n, n, exact_bits), Matrix(n, n, exact_bits), {}};
  Matrix diagonal(n, n, exact_bits);
  const auto draw_part = [&] { return Real(draw_integer(generator, -999, 999), exact_bits); };
  for (long i = 0; i < n; ++i) {
    system.values.push_back(values[i] * Complex(Real(1, exact_bits), Real(2, exact_bits)) / 7);
    diagonal.set(i, i, system.values.back());
    const long scale = draw_integer(generator, 0, max_scale);
    for (long j = 0; j < n; ++j)
      system.right.set(i, j, ldexp(Complex{draw_part(), draw_part()}, scale));
  }
  BOOST_REQUIRE(acb_mat_inv(system.left.raw(), system.right.raw(), exact_bits) != 0);
  system.matrix = system.right * diagonal * system.left;
  return system;
}

/// The projector x y of each eigenpair does not depend on its normalisation.
void check_projectors(const PlantedSystem& planted, const Eigendecomposition& system, long digits) {
  const long n = planted.matrix.rows();
  for (long k = 0; k < n; ++k) {
    if (!system.is_simple(k)) continue;
    const auto is_inside = [&](const Complex& z) { return system.values[k].contains(z); };
    BOOST_REQUIRE(std::ranges::count_if(planted.values, is_inside) == 1);
    const long index = std::ranges::find_if(planted.values, is_inside) - planted.values.begin();
    for (long entry = 0; entry < n * n; ++entry) {
      const long i = entry / n, j = entry % n;
      const Complex projector = system.right.get(i, k).at(exact_bits) * system.left.get(k, j);
      BOOST_TEST(projector.contains(planted.right.get(i, index) * planted.left.get(index, j)));
      BOOST_TEST((digits == 0 || has_digits(projector, digits)));
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(diagonalisation)

BOOST_AUTO_TEST_CASE(encloses_planted_eigenvectors_tightly) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(6, 24, 300); ++trial) {
    std::vector<long> values(draw_integer(generator, 1, 9));
    for (long k = 0; k < std::ssize(values); ++k) values[k] = k * k + 1;
    const PlantedSystem planted = plant_system(generator, values, 20);
    Diagonaliser diagonaliser(planted.make_source());
    for (const long bits : {80, 500}) {
      const Diagonalisation result = diagonaliser.compute(bits);
      BOOST_TEST(result.residual_bound().exponent() <= -bits);
      const Eigendecomposition system = result.enclose_eigenvectors();
      for (long k = 0; k < std::ssize(values); ++k) BOOST_TEST(system.is_simple(k));
      check_projectors(planted, system, (bits - 50) * 3 / 10);
    }
  }
}

BOOST_AUTO_TEST_CASE(stays_valid_for_inaccurate_guesses) {
  std::mt19937_64 generator = make_seeded_generator();
  int accepted_count = 0, rejected_count = 0;
  for (int trial = 0; trial < select_by_effort(60, 200, 5000); ++trial) {
    const PlantedSystem planted = plant_system(generator, {1, 20, 45}, 0);
    const eigen::Engine engine;
    eigen::Certifier certifier(planted.make_source(), engine);
    certifier.assemble(300);
    certifier.rescale({0, 1, -1});
    eigen::ApproxEigensystem guess = eigen::approx_eigensystem(certifier.matrix(), 3, engine);
    const Complex error = ldexp(Complex(1, 300), -(trial % 15));
    Matrix& perturbed = trial % 2 == 0 ? guess.right : guess.left;
    const long i = draw_integer(generator, 0, 2), j = draw_integer(generator, 0, 2);
    perturbed.set(i, j, (perturbed.get(i, j) + error).midpoint());
    if (trial % 7 == 0) guess.values[0] = (guess.values[0] + error).midpoint();
    const auto result = certifier.test_diagonalisation(guess, 10).second;
    ++(result ? accepted_count : rejected_count);
    if (!result) continue;
    Matrix inverse(3, 3, exact_bits);
    acb_mat_inv(inverse.raw(), result->right().raw(), exact_bits);
    BOOST_TEST(acb_mat_contains(result->inverse().raw(), inverse.raw()) != 0);
    check_projectors(planted, result->enclose_eigenvectors(), 0);
  }
  BOOST_TEST((accepted_count > 10 && rejected_count > 3));
}

BOOST_AUTO_TEST_CASE(gives_no_eigenvectors_for_a_repeated_eigenvalue) {
  std::mt19937_64 generator = make_seeded_generator();
  const PlantedSystem planted = plant_system(generator, {3, 1, 3, 8}, 0);
  const Eigendecomposition system =
      Diagonaliser(planted.make_source()).compute(200).enclose_eigenvectors();
  for (long k = 0; k < 4; ++k)
    BOOST_TEST(system.is_simple(k) != system.values[k].contains(planted.values[0]));
  check_projectors(planted, system, 40);
}

BOOST_AUTO_TEST_CASE(rejects_a_jordan_block) {
  const auto build_block = [](Precision precision) {
    Matrix block = Matrix::identity(3, precision);
    for (long i = 0; i < 2; ++i) block.set(i, i + 1, Complex(1, precision));
    return block;
  };
  CHECK_THROWS_WITH(Diagonaliser(build_block).compute(100), Unproved, "diagonalisable");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::diagonalisation_tests
