#include "kerrball/analytic/approx_eigensolver.hpp"

#include <algorithm>
#include <cmath>

#include <boost/test/unit_test.hpp>

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(approx_eigensolver)

BOOST_AUTO_TEST_CASE(finds_the_roots_of_a_non_monic_polynomial) {
  // 2 (z - 3) (z^2 + 1)
  const auto roots = approx_polynomial_roots({2, -6, 2, -6});
  BOOST_TEST(roots.size() == 3U);
  for (const auto expected : {std::complex(3.0, 0.0), {0, 1}, {0, -1}}) {
    BOOST_TEST(std::ranges::any_of(roots, [&](auto z) { return std::abs(z - expected) < 1e-13; }));
  }
  BOOST_TEST(approx_polynomial_roots({1}).empty());
}

BOOST_AUTO_TEST_CASE(returns_right_eigenvectors) {
  const ApproxEigensystem system = approx_eigensystem({{1, 5}, {0, 2}});
  for (int j = 0; j < 2; ++j) {
    const auto& v = system.vectors.at(j);
    BOOST_TEST(std::abs(v[0] + 5.0 * v[1] - system.values[j] * v[0]) < 1e-14);
    BOOST_TEST(std::abs(std::norm(v[0]) + std::norm(v[1]) - 1) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(non_finite_input_gives_nan) {
  BOOST_TEST(std::isnan(approx_polynomial_roots({0, 1, 1}).at(1).real()));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
