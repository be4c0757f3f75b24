#include <boost/test/unit_test.hpp>

#include "kerrball/kerrball.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(mode_extras_api)

BOOST_AUTO_TEST_CASE(extras_match_individual_functions) {
  const PhysicalScale scale(62, Rational::parse("0.09"));
  const ModeRequest request{
      {.l = {3}, .m = {-2}, .branch = Branch::mirror}, {Spin::parse("-0.7")}, {20}};
  const std::vector<WholeMode> modes = whole_modes(
      request, ModeExtras{.mixing = true, .l_max = 5, .excitation = true, .scale = scale});
  const KerrEnclosure& mode = modes.at(0).mode.enclosure.value();
  const ProvedExtras& extras = modes[0].extras;
  BOOST_TEST(extras.cause.empty());
  BOOST_TEST(!extras.label_status);
  BOOST_TEST(is_certainly_negative(extras.frequency_hz.value()));
  BOOST_TEST(
      scale.omega(*extras.frequency_hz, extras.damping_time_s.value()).overlaps(mode.omega()));
  BOOST_TEST(extras.excitation.value().overlaps(excitation_factor(mode, 10)));
  const Mixing mixing = mixing_coefficients(mode, 3);
  BOOST_TEST(extras.mixing.value().coefficients().size() == 4);
  BOOST_TEST(extras.mixing->coefficient(5).overlaps(mixing.coefficient(5)));
  BOOST_TEST(is_certainly_less(mixing.tail(), extras.mixing->tail()));

  const Harmonic harmonic =
      prove_harmonic(HarmonicLabel{.l = 3}, ComplexRational{0}, HarmonicOptions{.x = {1}});
  BOOST_TEST(proved_digits(harmonic.separation, 1) == "10.0 + 0.0i");
}

BOOST_AUTO_TEST_CASE(public_header_declares_amplitudes_and_eigenfunctions) {
  const Spin a = Spin::parse("0.9");
  const ComplexRational omega = ComplexRational::parse("0.5");
  const Amplitudes wave = scattering_amplitudes({.l = 2, .m = 2}, a, omega, 18);
  BOOST_TEST(format_proved_relative_digits(wave.amplification.value(), 16) ==
             "0.036777113784737736");
  const std::vector<Amplitudes> all =
      certified_amplitudes(ScatterRequest{.l = {2}, .m = {2}, .spins = {a}, .omega = {omega, {0}}});
  BOOST_TEST(wave.incident.value().overlaps(all.at(0).incident.value()));
  BOOST_TEST(!all.at(1).cause.empty());

  const KerrEnclosure mode = certified_mode({.l = 2, .m = 2}, Spin::parse("0.7"), {10});
  const ExactEigenfunction phi = exact_eigenfunction(mode, Gauge::radial, {0, 1}, {1}, 10);
  BOOST_TEST(proved_digits(phi.value(0, 0), 10) == "0.2925275096 + 0.0117186842i");
  CHECK_THROWS_WITH(exact_eigenfunction(mode, Gauge::radial, {1}, {9}), BadInput,
                    "x '9' is out of range");
  CHECK_THROWS_WITH(ExactEigenfunction::prove(mode, Gauge::radial, make_exact_points({1}),
                                              make_exact_points({9}), 10),
                    BadInput, "x = 9 is out of range");
}

BOOST_AUTO_TEST_CASE(small_imaginary_part_has_relative_digits) {
  const ModeRequest request{{.l = {2}, .m = {2}}, {Spin::parse("0.99999999")}, {3}};
  const ProvedExtras extras = whole_modes(request, {.scale = PhysicalScale(1)}).at(0).extras;
  BOOST_TEST(has_relative_digits(extras.damping_time_s.value(), 3));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
