#include <array>
#include <complex>
#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/curves/approx_piece.hpp"
#include "kerrball/curves/decimal_series.hpp"
#include "kerrball/curves/down_wronskian.hpp"
#include "kerrball/curves/excitation_series.hpp"
#include "kerrball/curves/mixing_series.hpp"
#include "kerrball/curves/printed_piece.hpp"
#include "kerrball/curves/prove.hpp"
#include "kerrball/modes/find.hpp"
#include "kerrball/modes/mixing.hpp"
#include "kerrball/scattering/excitation.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/tracking/locate.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/table_script.hpp"

namespace kerrball::curves {
namespace {

constexpr CurveQuantities all_quantities{.derivative = true, .mixing = true, .excitation = true};

Curve prove_with_quantities(const ModeLabel& label, const char* from, const char* to, long digits) {
  Curve curve = prove_curve(label, Rational::parse(from), Rational::parse(to),
                            {.digits = digits, .join = false, .quantities = all_quantities});
  BOOST_TEST_REQUIRE(curve.cause().empty(), curve.cause());
  return curve;
}

KerrEnclosure prove_mode_at(const ModeLabel& label, const Rational& a, long digits) {
  return find_modes({label}, {Spin(a)}, {digits}, {1})[0]
      .enclosure.value();  // NOLINT(bugprone-unchecked-optional-access)
}

/// The remainder of the central difference is h^2 |omega'''| / 6, which the inflation covers for a
/// third derivative of up to 1e20.
Complex enclose_point_derivative(const ModeLabel& label, const Rational& a, long digits) {
  const long step_digits = digits / 2 + 16;
  const Rational step = Rational::power_of_ten(-step_digits);
  const long point_digits = digits + 10 + step_digits;
  const Complex difference = prove_mode_at(label, a + step, point_digits).omega() -
                             prove_mode_at(label, a - step, point_digits).omega();
  return (difference / Real(2 * step, difference.precision()))
      .inflated(Real(step * step * Rational::power_of_ten(20), error_precision));
}

void check_series_value(const CurveSeries& series, const Rational& t, const Complex& exact,
                        long digits) {
  BOOST_TEST(enclose_series(series, t).contains(exact));
  BOOST_TEST(is_certainly_less(Real(series.radius * Rational::power_of_ten(digits), 64),
                               max(abs(exact), Real(1, 64))));
}

/// Compares with point proofs at both ends of each piece, and at seeded spins.
void check_quantities_at_points(const Curve& curve, long digits) {
  auto generator = testing::make_seeded_generator();
  const ModeLabel& label = curve.label();
  for (const CurvePiece& piece : curve.pieces()) {
    std::vector<Rational> coordinates = {-1, 1};
    for (int k = testing::select_by_effort(1, 2, 20); k > 0; --k)
      coordinates.emplace_back(testing::draw_integer(generator, -9999, 9999), 10000);
    for (const Rational& t : coordinates) {
      const Rational a = (piece.from + piece.to + (piece.to - piece.from) * t) / 2;
      BOOST_TEST_INFO_SCOPE(describe(label) + ", a = " + a.to_string());
      const KerrEnclosure mode = prove_mode_at(label, a, digits + 10);
      check_series_value(piece.derivative, t, enclose_point_derivative(label, a, digits), digits);
      const Complex excitation = excitation_factor(mode, digits + 10);
      check_series_value(piece.excitation, t, excitation, digits);
      const Mixing mixing = mixing_coefficients(mode, label.l, std::nullopt, digits + 10);
      BOOST_TEST_REQUIRE(piece.mixing.size() == mixing.coefficients().size());
      for (std::size_t k = 0; k < piece.mixing.size(); ++k)
        check_series_value(piece.mixing[k], t, mixing.coefficients()[k], digits);
      const Real tail(piece.mixing_tail, 64);
      BOOST_TEST(is_certainly_less(mixing.tail(), tail));
      BOOST_TEST(curve.quantities_at(Spin(a)).excitation.value_or(Complex()).contains(excitation));
    }
  }
}

/// T_(degree-1) - T_(degree+1), which vanishes at the nodes of `degree`, times 2^exponent.
ChebyshevPolynomial make_nodal_polynomial(long degree, long exponent) {
  std::vector<Complex> c(degree + 2);
  c[degree - 1] = power_of_two(exponent);
  c[degree + 1] = -power_of_two(exponent);
  return ChebyshevPolynomial(c);
}

PieceProposal propose_short_piece(long tolerance_bits) {
  const SpinInterval interval{-2, 2, Rational(6, 10), Rational(61, 100)};
  std::vector<ModeGuess> guesses;
  for (const LocatedMode& mode : locate_mode({-2, 2, 2, 0}, get_interpolation_spins(interval)))
    guesses.push_back(mode.guess.value());
  return propose_piece(interval, CoarseInterpolant(interval, guesses),
                       power_of_two(-tolerance_bits), true);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(curve_quantities)

BOOST_AUTO_TEST_CASE(contain_point_proofs_across_joint) {
  check_quantities_at_points(prove_with_quantities({-2, 2, 2, 0}, "0.49", "0.51", 12), 12);
}

BOOST_AUTO_TEST_CASE(contain_point_proofs_at_avoided_crossing,
                     *testing::requires_effort(testing::Effort::normal)) {
  check_quantities_at_points(prove_with_quantities({-2, 2, 2, 5}, "0.896", "0.898", 10), 10);
}

BOOST_AUTO_TEST_CASE(contain_point_proofs_for_other_labels,
                     *testing::requires_effort(testing::Effort::normal)) {
  check_quantities_at_points(
      prove_with_quantities({-2, 3, 1, 1, Branch::mirror}, "0.7", "0.72", 10), 10);
  check_quantities_at_points(prove_with_quantities({1, 2, -1, 0}, "-0.02", "0", 10), 10);
  check_quantities_at_points(prove_with_quantities({0, 1, 1, 0}, "0.9994", "0.9995", 10), 10);
}

BOOST_AUTO_TEST_CASE(contain_point_proofs_on_long_curves,
                     *testing::requires_effort(testing::Effort::full)) {
  for (const ModeLabel& label : {ModeLabel{-2, 2, 2, 0}, {-2, 2, -2, 1}, {2, 3, 0, 0}})
    check_quantities_at_points(prove_with_quantities(label, "0", "0.9995", 15), 15);
  check_quantities_at_points(prove_with_quantities({-2, 2, 2, 5}, "0.85", "0.95", 15), 15);
}

BOOST_AUTO_TEST_CASE(derivative_rejects_polynomial_wrong_between_nodes) {
  PieceProposal proposal = propose_short_piece(70);
  const NeighbourhoodBounds& original = proposal.neighbourhood;
  const auto round_piece = [&](const ChebyshevPolynomial& shift) {
    const auto neighbourhood = NeighbourhoodBounds::try_compute(
        original.interval(), {original.centre()[0] + shift, original.centre()[1]},
        original.bounds().rho, original.bounds().polydisc_radius);
    BOOST_TEST_REQUIRE(neighbourhood.has_value());
    return round_proved_piece(ProvedPiece::prove(*neighbourhood, proposal.plan, proposal.accuracy),
                              2, {.derivative = true}, 13);
  };
  CHECK_THROWS_WITH(round_piece(ChebyshevPolynomial()), Unproved, "only at real spins");
  proposal.plan.inner_rho = 1 + 0x1p-6;
  BOOST_CHECK_NO_THROW(round_piece(ChebyshevPolynomial()));
  // It leaves omega 13 digits, but changes the derivative by 2^-52 * 32 * 200 = 1.4e-12.
  CHECK_THROWS_WITH(round_piece(make_nodal_polynomial(8, -52)), Unproved, "the derivative");
  proposal.plan.inner_rho = original.bounds().rho;
  CHECK_THROWS_WITH(round_piece(ChebyshevPolynomial()), Unproved, "inner_rho");
}

BOOST_AUTO_TEST_CASE(mixing_rejects_wrong_vectors) {
  const SeriesPair centre = propose_short_piece(50).neighbourhood.centre();
  const ChebyshevPolynomial spin({Real(Rational(605, 1000), 128), Real(Rational(5, 1000), 128)});
  EigenpairSeries eigenpair{
      {-2, 2, 2}, {spin * centre[0], power_of_two(-49)}, {centre[1], power_of_two(-49)}};
  const std::vector<ChebyshevPolynomial> vector = approx_mixing_vector(eigenpair, 10, 50);
  BOOST_TEST(is_certainly_less(bound_mixing_error(eigenpair, vector), power_of_two(-44)));

  for (const std::size_t row : {0U, 1U, 8U}) {
    std::vector<ChebyshevPolynomial> perturbed = vector;
    perturbed[row] = perturbed[row] + make_nodal_polynomial(16, -30);
    BOOST_TEST(is_certainly_less(power_of_two(-30), bound_mixing_error(eigenpair, perturbed)));
  }
  for (const Complex& phase : {Complex(-1, 64), Complex::i(64), Complex(2, 64)}) {
    std::vector<ChebyshevPolynomial> scaled = vector;
    for (ChebyshevPolynomial& entry : scaled) entry = phase * entry;
    BOOST_TEST(!bound_mixing_error(eigenpair, scaled).is_finite());
  }
  const std::vector<ChebyshevPolynomial> truncated(vector.begin(), vector.begin() + 4);
  BOOST_TEST(
      is_certainly_less(abs(vector[4](Real(0, 64))), bound_mixing_error(eigenpair, truncated)));
  // This includes the eigenvalue of l = 3.
  eigenpair.separation.error = Real(7, 64);
  BOOST_TEST(!bound_mixing_error(eigenpair, vector).is_finite());
}

BOOST_AUTO_TEST_CASE(excitation_rejects_polynomial_wrong_between_nodes) {
  const PieceProposal proposal = propose_short_piece(110);
  const NeighbourhoodBounds& neighbourhood = proposal.neighbourhood;
  const Tube tube = ProvedPiece::prove(neighbourhood, proposal.plan, proposal.accuracy).tube();
  ExcitationPlan plan{30, 110, 256, 50, {{{200}, {200}}}};
  const ExcitationFraction fraction = enclose_excitation_fraction(neighbourhood, tube, plan);
  const BoundedSeries excitation = divide_fraction(fraction, plan);
  BOOST_TEST(is_certainly_less(excitation.error, power_of_two(-40)));

  const auto& [numerator, denominator] = fraction;
  const ChebyshevPolynomial inverse({(1 / denominator.polynomial.coefficients()[0]).midpoint()});
  const Real error = bound_quotient_error(
      numerator, denominator, excitation.polynomial + make_nodal_polynomial(30, -30), inverse);
  BOOST_TEST(is_certainly_less(power_of_two(-30), error));
  BOOST_TEST(is_certainly_less(error, power_of_two(-28)));
  const BoundedSeries vanishing{ChebyshevPolynomial({Complex(1, 64), Complex(2, 64)}), Real()};
  CHECK_THROWS_WITH(divide_fraction({numerator, vanishing}, plan), Unproved, "non-zero");
  // The values at four nodes do not determine the function.
  plan.degree = 3;
  CHECK_THROWS_WITH(divide_fraction(enclose_excitation_fraction(neighbourhood, tube, plan), plan),
                    Unproved, "non-zero");
  plan.step_bits = 8;
  CHECK_THROWS_WITH(enclose_excitation_fraction(neighbourhood, tube, plan), Unproved, "step");
}

BOOST_AUTO_TEST_CASE(down_wronskian_is_below_its_bound) {
  auto generator = testing::make_seeded_generator();
  const auto draw = [&](long low, long high) {
    return static_cast<double>(testing::draw_integer(generator, low, high)) / 64;
  };
  for (int k = testing::select_by_effort(5, 20, 400); k > 0; --k) {
    const int s = static_cast<int>(testing::draw_integer(generator, -2, 2));
    const Rational a(testing::draw_integer(generator, -63, 63), 64);
    const std::complex<double> omega(draw(16, 80), draw(-60, -1)), separation(draw(0, 640), 0.25);
    const std::array boxes = {ParameterBox{a.approx(), omega, separation}};
    const auto radial = PoleFreeWronskian::bound_on(s, 2, 1, boxes);
    BOOST_TEST_REQUIRE(radial.has_value());
    const Real value = abs(enclose_down_wronskian(
        {s, 2, Spin(a)}, *radial,
        {Complex::from_double(omega, 256), Complex::from_double(separation, 256)}, 20));
    const Real bound = bound_down_wronskian(s, 2, *radial, boxes);
    BOOST_TEST_MESSAGE("log2(bound / value) = " << approx_log2(bound / value));
    BOOST_TEST(is_certainly_less(value, bound));
    BOOST_TEST(is_certainly_less(bound, ldexp(value, 100)));
  }
}

BOOST_AUTO_TEST_CASE(mixing_is_added_to_printed_curve) {
  const ModeLabel label{-2, 3, -2, 1, Branch::mirror};
  const Curve plain = prove_curve(label, Rational(1, 2), Rational(5, 8), {.join = false});
  CHECK_THROWS_WITH(plain.mixing(0.5, 2), BadInput, "without the quantity mixing");
  CHECK_THROWS_WITH(plain.derivative(0.5), BadInput, "without the quantity derivative");
  CHECK_THROWS_WITH(add_mixing(plain, 5, 15), Unproved, "too large for 15 digits");
  CHECK_THROWS_WITH(add_mixing(plain, 2), BadInput, "l_max");
  const Curve curve = add_mixing(plain, 5);
  const Mixing exact = mixing_coefficients(prove_mode_at(label, Rational(9, 16), 25), 3, 5, 25);
  for (int l = 2; l <= 5; ++l) {
    const auto [value, bound] = curve.mixing(0.5625, l);
    BOOST_TEST(bound < 1e-12);
    BOOST_TEST(DoubleDisc(value, bound).ball().contains(exact.coefficient(l)));
  }
  BOOST_TEST(curve.mixing(0.5, 1).value == 0.0);
  CHECK_THROWS_WITH(curve.mixing(0.5, 6), BadInput, "l = 6");
  CHECK_THROWS_WITH(curve.mixing(0.7, 2), BadInput, "outside");
}

BOOST_AUTO_TEST_CASE(command_saves_evaluates_and_exports) {
  testing::expect_success(R"sh(
    short='-l 2 -m 2 --from 0.68 --to 0.69 --digits 8 --no-label'
    "$KERRBALL" curve $short --with derivative,mixing,excitation --l-max 4 -o all.json
    "$KERRBALL" curve all.json --at 0.686 --format csv --export all.h > values.csv
    grep -q 'radius_omega_derivative,re_excitation.*radius_mixing_4,mixing_tail' values.csv
    "$KERRBALL" curve all.json --format csv | grep -q 're_chebyshev_mixing_4'
    "$KERRBALL" curve all.json --format table | grep -q 'radius excitation'
    for name in omega_derivative excitation mixing_4; do grep -q "regular_$name(double a" all.h; done
    sed 's/"mixing_tail": *"/&1/' all.json > changed.json
    exits 2 checksum "$KERRBALL" curve changed.json
    "$KERRBALL" curve $short -o plain.json
    "$KERRBALL" curve plain.json --with mixing --at 0.686 --format table | grep -qF 'C(10)'
    exits 2 'lacks the quantity derivative' "$KERRBALL" curve plain.json --with derivative
    exits 2 'requires --with mixing' "$KERRBALL" curve $short --with derivative --l-max 4
  )sh");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::curves
