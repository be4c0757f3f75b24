#include "verify/curve_quantities.hpp"

#include <vector>

#include <boost/test/unit_test.hpp>

namespace kerrball {

BOOST_AUTO_TEST_SUITE(curve_quantity_checks)

BOOST_AUTO_TEST_CASE(pass_only_unperturbed_curve) {
  for (const bool is_perturbed : {false, true}) {
    const auto source = [&](const auto&... arguments) {
      const Curve curve = prove_curve(arguments...);
      std::vector<CurvePiece> pieces = curve.pieces();
      CurvePiece& piece = pieces.back();
      for (CurveSeries* series : {&piece.derivative, &piece.mixing[3], &piece.excitation}) {
        Rational& constant = series->coefficients[0][1];
        if (is_perturbed) constant = constant + 3 * series->radius;
      }
      return Curve(curve.label(), curve.label_status(), pieces);
    };
    const verify::Comparisons comparisons = verify::compare_curve_quantities({1}, source);
    BOOST_TEST(comparisons.size() == 3U);
    for (const verify::Comparison& comparison : comparisons)
      BOOST_TEST(comparison.passed == !is_perturbed, comparison.name);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball
