#include "kerrball/curves/piece.hpp"

#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/angular/wronskian.hpp"
#include "kerrball/curves/approx_piece.hpp"
#include "kerrball/curves/chain.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/tracking/locate.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::curves {
namespace {

PieceProposal make_proposal(const ModeLabel& label, const char* from, const char* to) {
  const SpinInterval interval{label.s, label.m, Rational::parse(from), Rational::parse(to)};
  std::vector<ModeGuess> guesses;
  for (const LocatedMode& mode : locate_mode(label, get_interpolation_spins(interval)))
    guesses.push_back(mode.guess.value());
  return propose_piece(interval, CoarseInterpolant(interval, guesses), power_of_two(-30), true);
}

/// The proposal's proof, for another polynomial.
ProvedPiece prove_with_centre(const PieceProposal& proposal, const SeriesPair& centre) {
  const NeighbourhoodBounds& original = proposal.neighbourhood;
  const auto neighbourhood = NeighbourhoodBounds::try_compute(
      original.interval(), centre, original.bounds().rho, original.bounds().polydisc_radius);
  BOOST_TEST_REQUIRE(neighbourhood.has_value());
  return ProvedPiece::prove(*neighbourhood, proposal.plan, proposal.accuracy);
}

ProvedPiece prove_as_proposed(const PieceProposal& proposal) {
  return prove_with_centre(proposal, proposal.neighbourhood.centre());
}

ProvedPiece prove_shifted(const PieceProposal& proposal, const ChebyshevPolynomial& shift) {
  const SeriesPair& centre = proposal.neighbourhood.centre();
  return prove_with_centre(proposal, {centre[0] + shift, centre[1]});
}

const PieceProposal& get_first_proposal() {
  static const PieceProposal proposal = make_proposal({-2, 2, 2, 0}, "0", "0.1");
  return proposal;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(pieces)

BOOST_AUTO_TEST_CASE(rejects_polynomial_wrong_between_nodes) {
  PieceProposal proposal = get_first_proposal();
  const ProvedPiece unperturbed = prove_as_proposed(proposal);
  // T_(K-1) - T_(K+1) vanishes at the K + 1 nodes.
  constexpr long degree = 8;
  std::vector<Complex> c(degree + 2);
  c[degree - 1] = power_of_two(-42);
  c[degree + 1] = -power_of_two(-42);
  const ChebyshevPolynomial perturbation(c);
  const ProvedPiece perturbed = prove_shifted(proposal, perturbation);
  BOOST_TEST(is_certainly_less(power_of_two(-41), perturbed.tube().radius));
  BOOST_TEST(perturbed.at(Rational(6, 100))[0].overlaps(unperturbed.at(Rational(6, 100))[0]));
  proposal.plan.jacobian_degree = degree;
  proposal.plan.nodes_per_jacobian = 1;
  CHECK_THROWS_WITH(prove_shifted(proposal, perturbation), Unproved, "residual");
}

BOOST_AUTO_TEST_CASE(balls_contain_mode_only_within_interval) {
  const SeriesPair& centre = get_first_proposal().neighbourhood.centre();
  const ChebyshevPolynomial shift({Complex(power_of_two(-42))});
  const ProvedPiece piece = prove_with_centre(get_first_proposal(), {centre[0], centre[1] + shift});
  BOOST_TEST(piece.at(0)[1].contains(Complex(4, 64)));
  BOOST_TEST(!piece.at(Rational::parse("0.1000001"))[0].is_finite());
  BOOST_TEST(!piece.at(Rational::parse("-0.0000001"))[0].is_finite());
}

BOOST_AUTO_TEST_CASE(separates_overtones_five_and_six) {
  const PieceProposal five = make_proposal({-2, 2, 2, 5}, "0.896", "0.898");
  const SeriesPair six = make_proposal({-2, 2, 2, 6}, "0.896", "0.898").neighbourhood.centre();
  const SeriesPair& start = five.neighbourhood.centre();
  const ChebyshevPolynomial ramp({power_of_two(-1), power_of_two(-1)});
  const auto crossing = NeighbourhoodBounds::try_compute(
      five.neighbourhood.interval(),
      {start[0] + ramp * (six[0] - start[0]), start[1] + ramp * (six[1] - start[1])}, 3, 0.01);
  BOOST_TEST_REQUIRE(crossing.has_value());
  CHECK_THROWS_WITH(ProvedPiece::prove(*crossing, {40, 2, 70, 200}, five.accuracy), Unproved,
                    "Jacobian");

  Chain chain;
  BOOST_TEST(chain.add_piece(prove_as_proposed(five)));
  BOOST_TEST(!chain.add_piece(prove_as_proposed(make_proposal({-2, 2, 2, 6}, "0.898", "0.899"))));
  BOOST_TEST(!chain.add_piece(prove_as_proposed(make_proposal({-2, 2, 2, 6}, "0.895", "0.896"))));
  BOOST_TEST(chain.add_piece(prove_as_proposed(make_proposal({-2, 2, 2, 5}, "0.895", "0.896"))));
  BOOST_TEST(chain.pieces().size() == 2U);
  BOOST_TEST(!chain.has_initial_l(2));
}

BOOST_AUTO_TEST_CASE(chain_rejects_noncontiguous_pieces) {
  const ProvedPiece first = prove_as_proposed(get_first_proposal());
  Chain chain;
  chain.add_piece(first);
  BOOST_TEST(chain.has_initial_l(2));
  BOOST_TEST(!chain.has_initial_l(3));
  BOOST_TEST(!chain.has_initial_l(-3));
  BOOST_TEST(!chain.add_piece(prove_as_proposed(make_proposal({-2, 2, 2, 0}, "0.09", "0.2"))));
  BOOST_TEST(!chain.add_piece(prove_as_proposed(make_proposal({-2, 2, 2, 0}, "0.1000001", "0.2"))));
  // At a = 0 this has the same omega and A.
  BOOST_TEST(!chain.add_piece(prove_as_proposed(make_proposal({-2, 2, 1, 0}, "-0.1", "0"))));
  BOOST_TEST(chain.add_piece(prove_as_proposed(make_proposal({-2, 2, 2, 0}, "-0.1", "0"))));
}

BOOST_AUTO_TEST_CASE(overlap_alone_does_not_join_pieces) {
  const auto prove_off_centre = [](const PieceProposal& proposal, int direction) {
    const Real shift = prove_as_proposed(proposal).tube().unique_radius * 2 * direction / 5;
    return prove_shifted(proposal, ChebyshevPolynomial({shift}));
  };
  const ProvedPiece lower = prove_off_centre(make_proposal({-2, 2, 2, 0}, "0.1", "0.11"), 1);
  const ProvedPiece upper = prove_off_centre(make_proposal({-2, 2, 2, 0}, "0.11", "0.12"), -1);
  BOOST_TEST(lower.at(Rational(11, 100))[0].overlaps(upper.at(Rational(11, 100))[0]));
  Chain chain;
  chain.add_piece(lower);
  BOOST_TEST(!chain.add_piece(upper));

  const Rational a(105, 1000);
  const auto [omega, separation] = lower.at(a);
  BOOST_TEST(lower.is_in_uniqueness_region(a, {omega.midpoint(), separation.midpoint()}));
  BOOST_TEST(!lower.is_in_uniqueness_region(
      a, {omega.midpoint(), separation.inflated(lower.tube().unique_radius)}));
  BOOST_TEST(!lower.is_in_uniqueness_region(1, {omega.midpoint(), separation.midpoint()}));
}

// The mode ends at a = 0.305661. The zero continues across the axis, and so does the polynomial.
BOOST_AUTO_TEST_CASE(rejects_zero_across_imaginary_axis) {
  const PieceProposal before = make_proposal({-2, 2, 0, 9}, "0.3046", "0.3056");
  BOOST_CHECK_NO_THROW(prove_as_proposed(before));
  const SpinInterval past{-2, 0, Rational::parse("0.3047"), Rational::parse("0.3057")};
  SeriesPair centre = before.neighbourhood.centre();
  for (ChebyshevPolynomial& p : centre) {
    std::vector<Complex> values;
    for (const Real& t : chebyshev_nodes(p.degree(), 200))
      values.push_back(p(t + Real(1, 200) / 5));
    p = ChebyshevPolynomial::interpolate(values);
  }
  const TubeBounds& bounds = before.neighbourhood.bounds();
  const auto neighbourhood =
      NeighbourhoodBounds::try_compute(past, centre, bounds.rho, bounds.polydisc_radius);
  BOOST_TEST_REQUIRE(neighbourhood.has_value());
  CHECK_THROWS_WITH(ProvedPiece::prove(*neighbourhood, before.plan, before.accuracy), Unproved,
                    "imaginary axis");
}

BOOST_AUTO_TEST_CASE(bound_covers_ellipse_and_polydisc) {
  const NeighbourhoodBounds& original = get_first_proposal().neighbourhood;
  const auto has_bound = [&](const SpinInterval& interval, double rho, double polydisc_radius) {
    return NeighbourhoodBounds::try_compute(
               interval, {original.centre()[0].truncated(0), original.centre()[1].truncated(0)},
               rho, polydisc_radius)
        .has_value();
  };
  const SpinInterval high{-2, 2, Rational(1, 2), Rational(3, 4)};
  BOOST_TEST(has_bound(high, 4, 0.01));
  BOOST_TEST(!has_bound(high, 5.9, 0.01));  // a = 1 is at rho = 5.83
  BOOST_TEST(!has_bound(high, 4, 0.4));     // omega = 0
}

BOOST_AUTO_TEST_CASE(bound_covers_polydisc_in_separation_constant) {
  // At a = 0 the angular function does not depend on omega.
  const SpinInterval schwarzschild_interval{-2, 2, 0, Rational::power_of_ten(-9)};
  const SeriesPair centre = {ChebyshevPolynomial({Complex(30, 64)}),
                             ChebyshevPolynomial({Complex(-9, 64)})};
  const Real size = NeighbourhoodBounds::try_compute(schwarzschild_interval, centre, 2, 2)
                        .value()
                        .bounds()
                        .size[1];
  BOOST_TEST(
      is_certainly_at_most(abs(angular_wronskian(-2, 2, Complex(), Complex(-11, 64), 60)), size));
}

// At a = 0.6, where d = 1.6, the factor of n = 0 vanishes at omega = 1/3 - 2i/3.
BOOST_AUTO_TEST_CASE(removes_pole_and_rejects_tube_through_it) {
  const SpinInterval interval{-2, 2, Rational(59, 100), Rational(61, 100)};
  const Complex pole(Real(1, 200) / 3, Real(-2, 200) / 3), four(4, 200);
  const auto neighbourhood = NeighbourhoodBounds::try_compute(
      interval, {ChebyshevPolynomial({pole}), ChebyshevPolynomial({four})}, 2, 0.01);
  BOOST_TEST_REQUIRE(neighbourhood.has_value());
  CHECK_THROWS_WITH(
      ProvedPiece::prove(*neighbourhood, get_first_proposal().plan, get_first_proposal().accuracy),
      Unproved, "pole");
  const ComplexPair point_near_pole = {pole + power_of_two(-60), four};
  const auto f = make_wronskians({-2, 2, Spin(Rational(3, 5))}, point_near_pole, {{{100}, {100}}},
                                 &neighbourhood->radial());
  BOOST_TEST(is_certainly_less(abs(f[0](point_near_pole)), neighbourhood->bounds().size[0]));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::curves
