// Tests that the solvers' entry points are independent of the caller's rounding mode.
#include <cfenv>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/angular/harmonic.hpp"
#include "kerrball/modes/mixing.hpp"
#include "kerrball/scattering/amplitudes.hpp"
#include "kerrball/scattering/excitation.hpp"
#include "tests/scattering/helpers.hpp"

namespace kerrball::testing {
namespace {

std::vector<Complex> call_solver_entry_points() {
  const ComplexRational c = ComplexRational::parse("0.37-0.056i");
  const Spin a = Spin::parse("0.7");
  const ModeGuess guess = locate_mode({}, {a}).at(0).guess.value();
  const KerrEnclosure mode = prove_mode({-2, 2, a}, guess, {10});
  return {guess.omega,
          mode.omega(),
          prove_harmonic({}, c, {10}).separation,
          mixing_coefficients(mode, 2, {}, 10).coefficient(3),
          excitation_factor(mode, 10),
          scattering_amplitudes({}, a, c, 10).incident.value()};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(solver_float_environment)

BOOST_AUTO_TEST_CASE(results_are_bit_identical_under_directed_rounding) {
  const std::vector<Complex> expected = call_solver_entry_points();
  std::fesetround(FE_DOWNWARD);
  const std::vector<Complex> actual = call_solver_entry_points();
  const int rounding_after_call = std::fegetround();
  std::fesetround(FE_TONEAREST);
  BOOST_TEST(rounding_after_call == FE_DOWNWARD);
  for (std::size_t i = 0; i < expected.size(); ++i) {
    BOOST_TEST(acb_equal(actual[i].raw(), expected[i].raw()) != 0, "result " << i);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
