// The complete solver on matrices with known spectra.
#include <boost/test/unit_test.hpp>

#include <atomic>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/eigen/engine.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "tests/eigen/known_spectrum.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::eigen_tests {
namespace {

std::vector<MatrixEnclosure> check_solver(const KnownSpectrumMatrix& known, long digits,
                                          const eigen::Engine& engine = {}) {
  auto enclosures = eigen::certified_eigenvalues(known.source(), digits, engine);
  check_spectrum(enclosures, known.spectrum);
  for (const MatrixEnclosure& z : enclosures) BOOST_CHECK(has_digits(z.ball(), digits));
  return enclosures;
}

std::vector<Complex> draw_spectrum(long size, std::mt19937_64& generator) {
  std::vector<Complex> spectrum(size);
  for (Complex& z : spectrum) z = 4 * draw_dyadic(generator, 40);
  return spectrum;
}

/// Calls `test` with seeded random spectra of 6 to 14 points, and digits.
void for_random_spectra(const auto& test) {
  auto generator = make_seeded_generator();
  for (int round = 0; round < select_by_effort(1, 12, 300); ++round) {
    const long digits = draw_integer(generator, 1, select_by_effort(20, 60, 150));
    test(draw_spectrum(draw_integer(generator, 6, 14), generator), digits, generator);
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(known_spectra)

BOOST_AUTO_TEST_CASE(every_back_end_solves_simple_spectra) {
  auto generator = make_seeded_generator();
  for (const long size : {1, 2, 3, 8, 9, select_by_effort(10, 17, 70)}) {
    const KnownSpectrumMatrix known =
        make_matrix_with_spectrum(draw_spectrum(size, generator), 1, generator);
    for (const eigen::Kernel* kernel : list_test_kernels()) {
      for (const auto& z : check_solver(known, select_by_effort(10, 70, 300), {{}, kernel})) {
        BOOST_CHECK_EQUAL(z.multiplicity(), 1);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(graded_matrices_and_spectra_are_solved) {
  for_random_spectra([](std::vector<Complex> spectrum, long digits, auto& generator) {
    const long n = std::ssize(spectrum);
    for (long i = 0; i < n; ++i) spectrum[i] = ldexp(spectrum[i], 12 * (i - n / 2));
    KnownSpectrumMatrix known = make_matrix_with_spectrum(spectrum, 0, generator);
    for (long k = 0; k < n * n; ++k) {
      const long i = k / n, j = k % n;
      known.matrix.set(i, j, ldexp(known.matrix.get(i, j), 200 * (i - j)));
    }
    check_solver(known, digits);
  });
}

BOOST_AUTO_TEST_CASE(nearly_defective_matrices_are_solved) {
  for_random_spectra([](std::vector<Complex> spectrum, long digits, auto& generator) {
    spectrum[1] = spectrum[0] + make_dyadic(1, 0, -draw_integer(generator, 10, 300));
    spectrum[2] = spectrum[0] + make_dyadic(0, 1, -draw_integer(generator, 10, 100));
    check_solver(make_matrix_with_spectrum(spectrum, 1, generator), digits);
  });
}

BOOST_AUTO_TEST_CASE(repeated_and_defective_eigenvalues_form_clusters) {
  for (const long coupling : {0, 1}) {
    for_random_spectra([&](std::vector<Complex> spectrum, long digits, auto& generator) {
      spectrum[1] = spectrum[2] = spectrum[0];
      spectrum[5] = spectrum[4];
      long total = 0;
      for (const auto& z :
           check_solver(make_matrix_with_spectrum(spectrum, coupling, generator), digits + 10)) {
        total += z.multiplicity() - 1;
      }
      BOOST_CHECK_EQUAL(total, 3 * 2 + 2 * 1);
    });
  }
}

BOOST_AUTO_TEST_CASE(matrices_that_stall_plain_qr_are_solved) {
  const long n = 4;
  const Matrix zero(n, n, exact_bits);
  check_solver({zero, std::vector(n, make_dyadic(0))}, 20);
  check_solver({Matrix::identity(n, exact_bits), std::vector(n, make_dyadic(1))}, 20);
  Matrix shift = zero;
  for (long i = 1; i < n; ++i) shift.set(i, i - 1, make_dyadic(1));
  check_solver({shift, std::vector(n, make_dyadic(0))}, 20);
  shift.set(0, n - 1, make_dyadic(1));
  check_solver({shift, {make_dyadic(1), make_dyadic(-1), make_dyadic(0, 1), make_dyadic(0, -1)}},
               20);
  check_solver({Matrix(), {}}, 20);
}

BOOST_AUTO_TEST_CASE(the_zero_matrix_has_printable_eigenvalues) {
  for (const auto& z :
       certified_eigenvalues([](Precision bits) { return Matrix(2, 2, bits); }, 5)) {
    BOOST_CHECK_EQUAL(proved_digits(z.ball(), 2), "0.00 + 0.00i");
  }
}

BOOST_AUTO_TEST_CASE(huge_and_tiny_matrices_are_solved) {
  auto generator = make_seeded_generator();
  for (const long exponent : {-3000, 3000}) {
    std::vector<Complex> spectrum = draw_spectrum(5, generator);
    spectrum[0] = make_dyadic(0);
    for (Complex& z : spectrum) z = ldexp(z, exponent);
    check_solver(make_matrix_with_spectrum(spectrum, 0, generator), 20);
  }
}

BOOST_AUTO_TEST_CASE(thousands_of_digits_are_reached) {
  auto generator = make_seeded_generator();
  check_solver(make_matrix_with_spectrum(draw_spectrum(4, generator), 1, generator),
               select_by_effort(500, 5000, max_digits));
}

BOOST_AUTO_TEST_CASE(the_balls_do_not_depend_on_the_threads) {
  auto generator = make_seeded_generator();
  const KnownSpectrumMatrix known = make_matrix_with_spectrum(
      draw_spectrum(select_by_effort(48, 101, 150), generator), 0, generator);
  const auto serial = check_solver(known, 35, {{1}});
  const auto threaded = certified_eigenvalues(known.source(), 35, Execution{3});
  for (std::size_t i = 0; i < serial.size(); ++i) {
    BOOST_CHECK(acb_equal(serial[i].ball().raw(), threaded[i].ball().raw()));
  }
}

BOOST_AUTO_TEST_CASE(raises_precision_for_lossy_source) {
  const auto make_lossy_matrix = [](Precision precision) {
    Matrix a(1, 1, precision);
    const Complex tiny = ldexp(Complex(1, precision) / 3, -700);
    a.set(0, 0, tiny / ((1 + 3 * tiny) - 1));
    return a;
  };
  const auto enclosures = certified_eigenvalues(make_lossy_matrix, 30);
  check_spectrum(enclosures, {make_dyadic(1) / 3});
  BOOST_CHECK(has_digits(enclosures[0].ball(), 30));
}

BOOST_AUTO_TEST_CASE(rejects_invalid_matrices) {
  Complex infinite;
  arb_pos_inf(acb_imagref(infinite.raw()));
  const Complex wide_ball = make_dyadic(1).inflated(ldexp(Real(1, 64), -20));
  const std::vector entries{make_dyadic(1) / 0, infinite, make_dyadic(1, 0, 1L << 50), wide_ball};
  for (const Complex& z : entries) {
    Matrix a = Matrix::identity(3, 64);
    a.set(1, 1, z);
    CHECK_THROWS_WITH(
        certified_eigenvalues([&](Precision) { return a; }, 30), Unproved,
        &z == &entries.back() ? "the radius of a matrix entry" : "not finite or exceeds");
  }
  const auto make_rectangular_matrix = [](Precision precision) { return Matrix(2, 3, precision); };
  CHECK_THROWS_WITH(certified_eigenvalues(make_rectangular_matrix, 30), std::invalid_argument,
                    "expected a square matrix");
  CHECK_THROWS_WITH(certified_eigenvalues(make_rectangular_matrix, 0), BadInput,
                    "digits = 0 is out of range");
}

BOOST_AUTO_TEST_CASE(precision_stops_at_limit) {
  // The corner's radius moves the eigenvalues by its square root, whatever the precision.
  Matrix a(2, 2, 64);
  a.set(0, 0, make_dyadic(1));
  a.set(1, 1, make_dyadic(1));
  a.set(0, 1, make_dyadic(1));
  a.set(1, 0, make_dyadic(0).inflated(ldexp(Real(1, 64), -60)));
  CHECK_THROWS_WITH(certified_eigenvalues([&](Precision) { return a; }, 10), Unproved,
                    "QR reached its limit");
}

BOOST_AUTO_TEST_CASE(the_solver_reports_progress_and_can_be_stopped) {
  auto generator = make_seeded_generator();
  const KnownSpectrumMatrix known =
      make_matrix_with_spectrum(draw_spectrum(12, generator), 0, generator);
  std::atomic<bool> stop = false;
  const InterruptScope scope(&stop);
  const Execution execution{1, [&](std::string_view stage, double fraction) {
                              BOOST_CHECK(0 <= fraction && fraction <= 1);
                              if (stage == "QR iteration") stop = true;
                            }};
  CHECK_THROWS_WITH(certified_eigenvalues(known.source(), 30, execution), Interrupted,
                    "interrupted");
}

BOOST_AUTO_TEST_CASE(memory_estimate_for_55x11_is_below_4_gb) {
  BOOST_CHECK_LT(estimate_qr_memory(1210, 30), 4e9);
  BOOST_CHECK_GT(estimate_qr_memory(1210, 300), estimate_qr_memory(1210, 30));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::eigen_tests
