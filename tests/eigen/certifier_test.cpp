#include "kerrball/eigen/certifier.hpp"

#include <array>
#include <limits>
#include <stdexcept>

#include <boost/test/unit_test.hpp>

#include "kerrball/support/errors.hpp"
#include "tests/eigen/known_spectrum.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing::eigen_tests {
namespace {

/// Its eigenvalues are -1 and 5.
Matrix make_two_by_two_matrix(Precision precision) {
  Matrix a(2, 2, precision);
  for (const int k : {0, 1, 2, 3}) a.set(k / 2, k % 2, Complex(std::array{1, 2, 4, 3}.at(k), 64));
  return a;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(eigen_certifier)

BOOST_AUTO_TEST_CASE(rescaling_preserves_spectrum) {
  const eigen::Engine engine;
  eigen::Certifier certifier(make_two_by_two_matrix, engine);
  certifier.assemble(128);
  const eigen::ApproxEigensystem guess = eigen::approx_eigensystem(certifier.matrix(), 2, engine);
  for (const long exponent : {0, 1, 7, -30}) {
    certifier.rescale({exponent, 0});
    certifier.test_guess(guess, -80);
    check_spectrum(certifier.spectrum().value(), {Complex(-1, 64), Complex(5, 64)});
  }
}

BOOST_AUTO_TEST_CASE(rejects_invalid_scaling) {
  eigen::Certifier certifier(make_two_by_two_matrix, {});
  CHECK_THROWS_WITH(certifier.test_guess({}, -80), std::invalid_argument, "call assemble() first");
  certifier.assemble(128);
  CHECK_THROWS_WITH(certifier.rescale({1}), std::invalid_argument, "exponents has 1 entries");
  CHECK_THROWS_WITH(certifier.rescale({std::numeric_limits<long>::min(), 1}), Unproved,
                    "scale exponent");
  BOOST_CHECK(!certifier.spectrum());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::eigen_tests
