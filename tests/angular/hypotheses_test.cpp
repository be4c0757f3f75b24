// Tests each hypothesis of docs/proofs/harmonics.md with input that violates it or attains a bound.
#include <algorithm>

#include <boost/test/unit_test.hpp>

#include "kerrball/angular/approx_line.hpp"
#include "kerrball/angular/eigenvalue.hpp"
#include "kerrball/angular/function.hpp"
#include "kerrball/angular/spheroidal.hpp"
#include "kerrball/ball/bounds.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::hypotheses_tests {
namespace {

constexpr Precision test_precision = 256;

Complex enclose_reference_eigenvalue(const HarmonicLabel& label, const ComplexRational& c) {
  return SpheroidalEigenvalue(label, c).enclose(200);
}

SpheroidalDisc make_point_disc(const HarmonicLabel& label, const ComplexRational& c, int rows) {
  return {label.s, label.m, c.ball(test_precision), Complex(0, test_precision), rows};
}

BOOST_AUTO_TEST_SUITE(harmonic_hypotheses)

BOOST_AUTO_TEST_CASE(neighbouring_eigenvalue_is_neither_labelled_nor_refined) {
  const ComplexRational c{-3};
  for (int l = 2; l <= 4; ++l) {
    const SpheroidalEigenvalue own({-2, l, 1}, c);
    for (int other = 2; other <= 4; ++other) {
      const Complex guess = enclose_reference_eigenvalue({-2, other, 1}, c);
      BOOST_TEST(isolate_eigenvalue({-2, l, 1}, c.ball(128), guess).has_value());
      BOOST_TEST(isolate_in_order({-2, l, 1}, c.ball(128), guess).has_value() == (other == l));
      BOOST_TEST(own.enclose_from(guess, 128).has_value() == (other == l));
    }
  }
  const ComplexRational off_axis{1, Rational(1, 1000)};
  BOOST_TEST(!isolate_in_order({}, off_axis.ball(128), enclose_reference_eigenvalue({}, off_axis)));
}

BOOST_AUTO_TEST_CASE(branch_continues_only_from_its_own_start) {
  const HarmonicLabel label{-2, 3, 1};
  const ComplexRational c = ComplexRational::parse("0.3-0.2i");
  const LineCoverPlanner::Segment piece = LineCoverPlanner(label, c).propose_segment(0);
  const Complex half = (piece.to / 2 * c).ball(piece.precision);
  const EigenvalueBranch branch({label.s, label.m, half, half, piece.rows}, piece.separation,
                                piece.terms);
  for (const int start : {4, 10, 18}) {
    BOOST_TEST(branch.continue_from({Complex(start, 64), Complex(start, 64)}).has_value() ==
               (start == 10));
  }
}

BOOST_AUTO_TEST_CASE(root_of_truncated_determinant_is_inflated_to_contain_the_eigenvalue) {
  const HarmonicLabel label{-1, 1, 1};
  const ComplexRational c = ComplexRational::parse("1.5+0.5i");
  const Complex reference_value = enclose_reference_eigenvalue(label, c);
  // (L - 3 |c|)(L + 1) is 1.5 at L = 5, which is too small.
  BOOST_TEST(!expand_determinant(make_point_disc(label, c, 4), TaylorModel({reference_value}), 1));
  for (int rows = 6; rows <= 12; ++rows) {
    const SpheroidalDisc disc = make_point_disc(label, c, rows);
    TaylorModel root({reference_value.midpoint()});
    for (int step = 0; step < 5; ++step) {
      const MinorExpansion minor = expand_determinant(disc, root, 1).value().last;
      root = (root - approx_quotient(minor.value, minor.derivative, 1))
                 .approx_polynomial(1, test_precision);
    }
    const Complex ball = EigenvalueBranch(disc, root, 1).isolate_at_end(1).value().value;
    BOOST_TEST(ball.contains(reference_value));
    BOOST_TEST(ball.radius().approx() < 1e3 * abs(ball.midpoint() - reference_value).approx());
  }
}

BOOST_AUTO_TEST_CASE(derivative_error_and_curvature_include_omitted_rows) {
  const HarmonicLabel label{-1, 1, 1};
  const ComplexRational c = ComplexRational::parse("1.5+0.5i");
  const SpheroidalDisc disc = make_point_disc(label, c, 6);
  const TaylorModel root({enclose_reference_eigenvalue(label, c).midpoint()});
  const auto [last, before, tail] = expand_determinant(disc, root, 1).value();
  const auto divide_by_derivative = [&last = last](const Magnitude& size) {
    return size.to_real().approx() / last.derivative.bound().to_real().approx();
  };
  const EigenvalueBranch branch(disc, root, 1);
  BOOST_TEST(branch.derivative_error().to_real().approx() >
             0.99 * divide_by_derivative(tail * before.derivative.bound()));
  BOOST_TEST(branch.curvature().to_real().approx() >
             0.99 * divide_by_derivative(last.remainder + tail * before.remainder));
}

BOOST_AUTO_TEST_CASE(isolating_box_excludes_the_other_eigenvalue_of_a_pair) {
  const ComplexRational c{6};
  const Complex even = enclose_reference_eigenvalue({0, 0, 0}, c),
                odd = enclose_reference_eigenvalue({0, 1, 0}, c);
  BOOST_TEST(abs(even - odd).approx() < 0.01);
  const EigenvalueBranch branch(make_point_disc({0, 0, 0}, c, 40), TaylorModel({even}), 1);
  BOOST_TEST(!branch.isolate_at_end(1).value().isolating_box.overlaps(odd));
}

// With few terms, the derivative error exceeds its limit before the residual does.
BOOST_AUTO_TEST_CASE(rejects_disc_with_large_derivative_error) {
  const ComplexRational c{6};
  LineCoverPlanner line({-2, 2, 2}, c);
  int derivative_rejection_count = 0;
  for (Rational from = 0; from != 1;) {
    const LineCoverPlanner::Segment piece = line.propose_segment(from);
    const SpheroidalDisc disc{-2, 2, ((from + piece.to) / 2 * c).ball(test_precision),
                              ((piece.to - from) / 2 * c).ball(test_precision), piece.rows};
    for (long terms = 4; terms <= 7; ++terms) {
      const EigenvalueBranch branch(disc, piece.separation, terms);
      if (branch.derivative_error().to_real().approx() < 0.5) continue;
      BOOST_TEST(!branch.isolate_at_end(1));
      const Magnitude product = branch.residual() * (ldexp(branch.curvature(), 2) + Magnitude(1));
      if (product.to_real().approx() < 1.0 / 32) ++derivative_rejection_count;
    }
    line.record_result(piece, EigenvalueBranch(disc, piece.separation, piece.terms), true);
    from = piece.to;
  }
  BOOST_TEST(derivative_rejection_count > 0);
}

BOOST_AUTO_TEST_CASE(newton_test_encloses_the_eigenvalue_or_rejects_for_any_centre) {
  const ComplexRational c{2};
  const SpheroidalOperator matrix(-2, 2, c.ball(test_precision), 40);
  std::vector<Complex> reference_values;
  for (int l = 2; l <= 5; ++l)
    reference_values.push_back(enclose_reference_eigenvalue({-2, l, 2}, c));
  int proved = 0, rejected = 0;
  for (int i = -40; i <= 80; ++i) {
    const auto isolated = matrix.isolate_eigenvalue(
        0, reference_values[0] + Real(Rational(2 * i + 1, 16), test_precision));
    ++(isolated ? proved : rejected);
    if (!isolated) continue;
    BOOST_TEST(isolated->isolating_box.contains(isolated->value));
    BOOST_TEST(std::ranges::count_if(reference_values, [&](const Complex& z) {
                 return isolated->value.contains(z);
               }) == 1);
  }
  BOOST_TEST((proved > 4 && rejected > 4));
}

BOOST_AUTO_TEST_CASE(every_sum_includes_omitted_rows) {
  const Complex c(2, test_precision), zero(0, test_precision), one(1, test_precision),
      small = ldexp(one, -10);
  const PinnedVector truncated{{zero, zero, zero, one}, bound_abs(small), {}, {}, {}};
  const PinnedVector untruncated{{zero, zero, zero, one, small}, {}, {}, {}, {}};
  BOOST_TEST(truncated.sum_squares().overlaps(untruncated.sum_squares()));

  // Here b = 4 and d = 30, and |A| = 1.
  const PinnedVector vector = SpheroidalOperator(0, 0, c, 5).solve_pinned(0, -one).value();
  BOOST_TEST(is_certainly_at_most(4 * (abs(vector.v[3]) + abs(vector.v[4])).lower() / 25,
                                  vector.tail.to_real()));
  BOOST_TEST(SpheroidalOperator(0, 0, c, 5).solve_pinned(0, -20 * one).has_value());
  BOOST_TEST(!SpheroidalOperator(0, 0, c, 5).solve_pinned(0, -27 * one));

  const Harmonic accurate = prove_harmonic({}, {2}, {30, 40});
  const Mixing all_rows =
      SpheroidalFunction::enclose({}, c, accurate.separation, 3, 12).value().compute_mixing(40);
  BOOST_TEST(
      is_certainly_less(abs(accurate.mixing.coefficient(all_rows.l_max() + 1)), all_rows.tail()));

  const PinnedVector same = SpheroidalOperator(-2, 2, c, all_rows.l_max() - 1)
                                .solve_pinned(0, accurate.separation)
                                .value();
  Real squares;
  for (const Complex& entry : same.v) squares += sqr(entry.real());
  const Real longest = sqrt(squares.upper() + sqr(same.tail.to_real()) / 2);
  BOOST_TEST(all_rows.coefficient(2).contains(Complex(1 / longest)));
}

BOOST_AUTO_TEST_CASE(rejects_ball_that_contains_a_neighbouring_eigenvalue) {
  const Complex c(2, test_precision);
  const auto basis = enclose_spheroidal_harmonics(-2, 2, c, 2);
  const auto is_first = [&](const Real& radius) {
    return is_eigenvalue_of(basis[0], -2, 2, c, basis[0].separation.inflated(radius));
  };
  BOOST_TEST(is_first(power_of_two(-6)));
  BOOST_TEST(!is_first(abs(basis[1].separation - basis[0].separation)));
  BOOST_TEST(!is_eigenvalue_of(basis[0], -2, 2, c, basis[1].separation));

  // Near a branch point, no pole of the residual lies between the two eigenvalues.
  const Complex near = ComplexRational::parse("2.60167+1.82477i").ball(test_precision);
  const auto three = enclose_spheroidal_harmonics(0, 0, near, 3);
  BOOST_TEST(abs(three[2].separation - three[1].separation).approx() < 0.1);
  BOOST_TEST(is_eigenvalue_of(three[1], 0, 0, near, three[1].separation));
  BOOST_TEST(!is_eigenvalue_of(three[1], 0, 0, near, three[2].separation));
}

// For Re c > 20 the splitting is below double-precision resolution.
BOOST_AUTO_TEST_CASE(pair_keeps_its_labels_along_the_line_to_c_30) {
  const Rational size = select_by_effort(8, 23, 30);
  const auto enclose_at = [&](int l, const Rational& im) {
    return enclose_reference_eigenvalue({0, l, 0}, {size, im});
  };
  const Complex followed = enclose_at(0, Rational::power_of_ten(-70)).inflated(power_of_two(-150));
  BOOST_TEST((followed.overlaps(enclose_at(0, 0)) && !followed.overlaps(enclose_at(1, 0))));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kerrball::testing::hypotheses_tests
