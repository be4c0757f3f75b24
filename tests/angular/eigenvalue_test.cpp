#include "kerrball/angular/eigenvalue.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/angular/approx_line.hpp"
#include "kerrball/angular/fraction.hpp"
#include "kerrball/angular/operator.hpp"
#include "kerrball/angular/spheroidal.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/angular/random_harmonic.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing {
namespace {

Complex enclose_eigenvalue(const HarmonicLabel& label, const char* c, Precision bits = 140) {
  return SpheroidalEigenvalue(label, ComplexRational::parse(c)).enclose(bits);
}

/// Whether Leaver's fraction, which shares no code with these proofs, contains 0 at A and excludes
/// 0 at A + 2^-120.
bool is_zero_of_leavers_fraction(const HarmonicLabel& label, const ComplexRational& c,
                                 const Complex& separation) {
  const AngularFraction fraction({label.s, label.m, Spin(1)}, c.ball(600), separation);
  const Complex beside = separation.midpoint() + ldexp(Complex(1, 600), -120);
  return fraction.enclose(c.ball(600), separation, 500).contains_zero() &&
         !fraction.enclose(c.ball(600), beside, 500).contains_zero();
}

BOOST_AUTO_TEST_SUITE(spheroidal_eigenvalues)

BOOST_AUTO_TEST_CASE(eigenvalues_are_zeros_of_leavers_fraction) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(4, 24, 120); ++trial) {
    const HarmonicLabel label = draw_harmonic_label(generator, 30);
    const ComplexRational c = trial % 2 == 0
                                  ? ComplexRational{draw_spheroidicity(generator, 30).re}
                                  : draw_spheroidicity(generator, select_by_effort(2, 6, 21));
    BOOST_TEST(is_zero_of_leavers_fraction(label, c, SpheroidalEigenvalue(label, c).enclose(300)),
               label.s << " " << label.l << " " << label.m << " " << c.to_string());
  }
}

BOOST_AUTO_TEST_CASE(label_equals_rank_at_real_c) {
  const auto dense = enclose_spheroidal_harmonics(-2, 1, Complex(-7, 200), 6);
  for (int k = 0; k < 6; ++k) {
    const Complex separation = enclose_eigenvalue({-2, 2 + k, 1}, "-7");
    BOOST_TEST(separation.overlaps(dense[k].separation));
    BOOST_TEST(acb_is_real(separation.raw()));
  }
}

BOOST_AUTO_TEST_CASE(separates_nearly_degenerate_pairs_at_c_30) {
  for (const HarmonicLabel& first : {HarmonicLabel{0, 0, 0}, {-2, 2, 2}, {1, 1, -1}, {2, 2, 1}}) {
    double min_gap = 1;
    Complex below = enclose_eigenvalue(first, "30");
    for (int l = first.l + 1; l <= select_by_effort(7, 9, 30); ++l) {
      const Complex separation = enclose_eigenvalue({first.s, l, first.m}, "30");
      BOOST_TEST(is_certainly_less(below.real(), separation.real()));
      min_gap = std::min(min_gap, (separation - below).real().approx());
      below = separation;
    }
    BOOST_TEST(min_gap < 1e-10);
    if (get_effort() == Effort::quick) break;
  }
}

BOOST_AUTO_TEST_CASE(line_tracking_agrees_with_rank_for_a_close_pair) {
  for (const int l : {0, 1}) {
    const Complex followed =
        enclose_eigenvalue({0, l, 0}, "10+1e-60i").inflated(ldexp(Real(1, 64), -150));
    BOOST_TEST(followed.overlaps(enclose_eigenvalue({0, l, 0}, "10")));
    BOOST_TEST(!followed.overlaps(enclose_eigenvalue({0, 1 - l, 0}, "10")));
  }
}

// For s = m = 0, l = 0 and 2 coincide at c = 2.60167069289 + 1.82477074921i. The reference values
// come from tracking the matrix eigenvalues in doubles, in 850 steps.
BOOST_AUTO_TEST_CASE(labels_swap_across_a_branch_point) {
  const char* above = "5.203341385780639+3.651541498417605i";
  const char* below = "5.203341385780639+3.6475414984176053i";
  BOOST_TEST(make_decimal_ball("2.8633609430", "-5.2718332696", 9)
                 .contains(enclose_eigenvalue({0, 0, 0}, above)));
  BOOST_TEST(make_decimal_ball("-4.4131495553", "-30.6391724828", 9)
                 .contains(enclose_eigenvalue({0, 0, 0}, below)));
  BOOST_TEST(make_decimal_ball("2.8591470572", "-5.2721219605", 9)
                 .contains(enclose_eigenvalue({0, 2, 0}, below)));
}

BOOST_AUTO_TEST_CASE(line_through_a_branch_point_is_rejected) {
  const char* beyond = "5.203341385780639+3.649541498417605i";
  CHECK_THROWS_WITH(enclose_eigenvalue({0, 2, 0}, beyond), Unproved,
                    "branch point of A, at about c = 2.60167+1.82477i");
  BOOST_TEST(has_digits(enclose_eigenvalue({0, 1, 0}, beyond), 35));
}

BOOST_AUTO_TEST_CASE(branch_proof_requires_an_accurate_proposal) {
  const HarmonicLabel label{-2, 3, 1};
  const ComplexRational c = ComplexRational::parse("0.3-0.2i");
  const LineCoverPlanner::Segment piece = LineCoverPlanner(label, c).propose_segment(0);
  const Complex half = (piece.to / 2 * c).ball(piece.precision);
  const Complex reference_value = SpheroidalEigenvalue(label, piece.to * c).enclose(100);
  const auto isolate_at_end = [&](int rows, const TaylorModel& proposal, long terms) {
    return EigenvalueBranch({label.s, label.m, half, half, rows}, proposal, terms)
        .isolate_at_end(1);
  };
  BOOST_TEST(
      has_digits(isolate_at_end(piece.rows, piece.separation, piece.terms).value().value, 2));
  // For every perturbation, a returned ball must contain the eigenvalue.
  int proved = 0;
  for (int rows = 1; rows <= piece.rows; ++rows) {
    for (const long terms : {1, 2, 3, 5, 9}) {
      for (const double shift : {0.0, 1e-3, 0.05}) {
        const TaylorModel perturbed =
            piece.separation + TaylorModel({Complex::from_double(shift, 64)});
        if (const auto eigenvalue = isolate_at_end(rows, perturbed, terms)) {
          BOOST_TEST(eigenvalue->value.contains(reference_value));
          ++proved;
        }
      }
    }
  }
  BOOST_TEST(proved > 10);
  BOOST_TEST(!isolate_at_end(2, piece.separation, piece.terms));
  BOOST_TEST(
      !isolate_at_end(piece.rows, piece.separation + TaylorModel({Complex(2, 64)}), piece.terms));
}

BOOST_AUTO_TEST_CASE(eigenvalue_is_isolated_on_a_small_ball_of_c_only) {
  const HarmonicLabel label{-2, 2, 2};
  const Complex c = ComplexRational::parse("0.5-0.1i").ball(100);
  const Complex guess(2, 64);
  const auto small = isolate_eigenvalue(label, c.inflated(Real(Rational(1, 1000), 64)), guess);
  BOOST_TEST(small.value().value.contains(enclose_eigenvalue(label, "0.501-0.099i")));
  BOOST_TEST(small->value.radius().approx() < 0.02);
  BOOST_TEST(!isolate_eigenvalue(label, c.inflated(Real(1, 64)), guess));
  BOOST_TEST(!isolate_eigenvalue(label, c, ldexp(guess, 200)));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kerrball::testing
