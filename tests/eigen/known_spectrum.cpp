#include "tests/eigen/known_spectrum.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/eigen/kernels/dispatch.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::eigen {
extern const Kernel emulated_ifma_kernel;
}

namespace kerrball::testing::eigen_tests {

std::vector<const eigen::Kernel*> list_test_kernels() {
  std::vector<const eigen::Kernel*> kernels = eigen::list_supported_kernels();
#ifdef KERRBALL_X86_KERNELS
  if (__builtin_cpu_supports("avx512f")) kernels.push_back(&eigen::emulated_ifma_kernel);
#endif
  return kernels;
}

Complex make_dyadic(long re, long im, long exponent) {
  return ldexp(Complex(Real(re, exact_bits), Real(im, exact_bits)), exponent);
}

Complex draw_dyadic(std::mt19937_64& generator, long bits) {
  Complex z = make_dyadic(0);
  for (long done = 0; done < bits; done += 60) {
    const long step = std::min(60L, bits - done);
    const long largest = (1L << step) - 1;
    const long re = draw_integer(generator, -largest, largest);
    z += make_dyadic(re, draw_integer(generator, -largest, largest), -done - step);
  }
  return z;
}

MatrixSource KnownSpectrumMatrix::source() const {
  return [this](Precision precision) {
    Matrix rounded(matrix.rows(), matrix.columns(), precision);
    for (long i = 0; i < matrix.rows(); ++i) {
      for (long j = 0; j < matrix.columns(); ++j) rounded.set(i, j, matrix.get(i, j).at(precision));
    }
    return rounded;
  };
}

KnownSpectrumMatrix make_matrix_with_spectrum(const std::vector<Complex>& spectrum, long coupling,
                                              std::mt19937_64& generator) {
  const long n = std::ssize(spectrum);
  Matrix a(n, n, exact_bits);
  for (long i = 0; i < n; ++i) {
    a.set(i, i, spectrum[i]);
    if (i > 0) a.set(i - 1, i, make_dyadic(coupling));
  }
  // Adding c times row j to row i is undone by taking c times column i from column j.
  for (long step = 0; n > 1 && step < 4 * n; ++step) {
    const long i = draw_integer(generator, 0, n - 1);
    const long j = (i + draw_integer(generator, 1, n - 1)) % n;
    const Complex c = draw_dyadic(generator, 2);
    for (long k = 0; k < n; ++k) acb_addmul(a.entry(i, k), a.entry(j, k), c.raw(), exact_bits);
    for (long k = 0; k < n; ++k) acb_submul(a.entry(k, j), a.entry(k, i), c.raw(), exact_bits);
  }
  return {a, spectrum};
}

void check_spectrum(const std::vector<MatrixEnclosure>& enclosures,
                    const std::vector<Complex>& spectrum) {
  BOOST_REQUIRE_EQUAL(enclosures.size(), spectrum.size());
  for (const MatrixEnclosure& enclosure : enclosures) {
    const Complex& ball = enclosure.ball();
    long inside = 0, copies = 0, overlap_count = 0;
    for (const Complex& z : spectrum) inside += ball.contains(z);
    for (const MatrixEnclosure& other : enclosures) {
      copies += acb_equal(ball.raw(), other.ball().raw());
      overlap_count += ball.overlaps(other.ball());
    }
    BOOST_CHECK(ball.is_finite());
    BOOST_CHECK_EQUAL(inside, enclosure.multiplicity());
    BOOST_CHECK_EQUAL(copies, enclosure.multiplicity());
    BOOST_CHECK_EQUAL(overlap_count, copies);
  }
}

}  // namespace kerrball::testing::eigen_tests
