#include "kerrball/collocation/separable/certificate.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/collocation/separable/completeness.hpp"
#include "kerrball/collocation/separable/null_vector.hpp"
#include "kerrball/collocation/separable/solver.hpp"
#include "kerrball/collocation/spectrum.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/collocation/problems.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing::collocation_tests {
namespace {

ComplexPair to_root(const MatrixEigenvalue& value, const CollocationProblem& problem) {
  return {eigenvalue_from_omega(value.omega(), problem.sector.a),
          value.separation().value_or(Complex())};
}

/// One try of Krawczyk's test, with no Newton step before it.
std::optional<Zero> try_krawczyk_test(const SeparatedSystem& system, const ComplexPair& point,
                                      long step_bits, Precision bits) {
  const auto differences = [&](int i) {
    return Differences(system.equation(i), point, {0, 0}, step_bits, bits);
  };
  const auto variation = [&](int i) {
    return Variation::enclose(system.equation(i), point, {0, 0}, 6, 64).value();
  };
  const Linearisation f{differences(0), differences(1)};
  const auto map = Contraction::prove(f, {variation(0), variation(1)}, ApproxInverse(f));
  return map ? map->enclose_zero(f[0].value(), f[1].value()) : std::nullopt;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(separable_certificate)

BOOST_AUTO_TEST_CASE(ball_contains_root_for_any_guess_step_and_precision) {
  auto generator = make_seeded_generator();
  int proved = 0;
  int rejected = 0;
  for (int trial = 0; trial < select_by_effort(2, 8, 80); ++trial) {
    const CollocationProblem problem = draw_problem(generator, {3, 2}, {6, 3});
    const SeparatedSystem system(problem);
    for (const MatrixEigenvalue& reference : prove_matrix_spectrum(problem, 150).eigenvalues) {
      const ComplexPair root = to_root(reference, problem);
      for (int k = 0; k < 10; ++k) {
        ComplexPair perturbed = root;
        const long error_bits = draw_integer(generator, 4, 90);
        for (Complex& part : perturbed) part += ldexp(draw_point(generator, 512), -error_bits);
        const long step_bits = draw_integer(generator, 2, 100);
        const auto zero =
            try_krawczyk_test(system, perturbed, step_bits, draw_integer(generator, 60, 260));
        ++(zero ? proved : rejected);
        if (!zero) continue;
        const MatrixEigenvalue result = SeparatedProof::make_eigenvalue(system, *zero).value();
        BOOST_REQUIRE(result.omega().contains(reference.omega()));
        BOOST_REQUIRE(to_root(result, problem)[1].contains(root[1]));
        BOOST_REQUIRE(is_certainly_less(result.omega().radius(), ldexp(Real(1, 64), -8)));
      }
    }
  }
  BOOST_CHECK(rejected > 10 && proved > rejected / 2);
}

BOOST_AUTO_TEST_CASE(rejects_zero_or_eigenvalue_of_other_system) {
  const CollocationProblem problem = make_problem(Gauge::radial, -2, 2, "0.7", {4, 2});
  const SeparatedSystem system(problem);
  const SeparatedSystem other(make_problem(Gauge::radial, -2, 2, "0.6", {4, 2}));
  const ComplexPair root = to_root(prove_matrix_spectrum(problem, 60).eigenvalues[0], problem);
  const Zero zero = try_krawczyk_test(system, root, 80, 512).value();
  BOOST_CHECK(SeparatedProof::make_eigenvalue(system, zero) &&
              !SeparatedProof::make_eigenvalue(other, zero));

  std::vector<MatrixEigenvalue> found = find_eigenvalues(system, 20, {}, nullptr);
  BOOST_CHECK_NO_THROW(prove_spectrum_complete(found, system));
  CHECK_THROWS_WITH(prove_spectrum_complete(found, other), Unproved,
                    "found[0] was proved for a different system");
  found.back() = find_eigenvalues(other, 20, {}, nullptr).back();
  CHECK_THROWS_WITH(prove_spectrum_complete(found, system), Unproved,
                    "found[15] was proved for a different system");
}

// Over a long step F grows so fast that its difference quotients make any point look like a root.
BOOST_AUTO_TEST_CASE(rejects_step_outside_polydisc) {
  const SeparatedSystem system(make_problem(Gauge::radial, -2, 2, "0.7", {4, 3}));
  BOOST_CHECK(!try_krawczyk_test(system, {Complex(1, 64), Complex(1, 64)}, -100, 2048));
}

BOOST_AUTO_TEST_CASE(any_precision_gives_an_enclosure) {
  const SeparatedSystem system(make_problem(Gauge::radial, -2, 2, "0.7", {4, 3}));
  const Complex one(1, 64);
  const AnalyticFunction& f = system.equation(0);
  for (const Precision precision : {-1000, 0, 1}) {
    BOOST_CHECK(f.enclose(one, one, precision).contains(f.enclose(one, one, 256)));
  }
}

BOOST_AUTO_TEST_CASE(only_the_extremal_scalar_has_a_double_zero) {
  for (int s = -2; s <= 2; ++s) {
    for (const int m : {0, 1}) {
      for (const std::string& a :
           {std::string("0"), "0." + std::string(100, '9'), std::string("1")}) {
        BOOST_CHECK_EQUAL(SeparatedProof::prove_double_zero(
                              SeparatedSystem(make_problem(Gauge::radial, s, m, a, {4, 2})))
                              .has_value(),
                          s == 0 && m == 0 && a == "1");
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_double_zero_needs_every_coefficient_to_vanish_exactly) {
  const Complex zero(0, 64), one(1, 64);
  const auto has_double_zero = [&](Coefficients c) {
    c.radial.w = {one};
    CollocationProblem problem = make_problem(Gauge::radial, 0, 0, "1", {4, 2});
    problem.source = [&](const Sector&, Gauge, Precision) { return c; };
    return SeparatedProof::prove_double_zero(SeparatedSystem(problem)).has_value();
  };
  BOOST_CHECK(has_double_zero({}));
  // Each is certainly zero at no end, or at just one.
  for (const Pencil::Polynomial& q : std::vector<Pencil::Polynomial>{
           {zero, one}, {one, -one}, {zero.inflated(ldexp(Real(1, 64), -500))}}) {
    std::array<Coefficients, 3> perturbed;
    perturbed[0].radial.alpha1 = perturbed[1].radial.alpha0 = perturbed[2].angular.alpha0 = q;
    for (const Coefficients& c : perturbed) BOOST_CHECK(!has_double_zero(c));
  }
}

BOOST_AUTO_TEST_CASE(rejects_weight_vanishing_on_grid) {
  const auto make_problem_on = [](Grid grid) {
    CollocationProblem problem = make_problem(Gauge::radial, -2, 2, "0.7", grid);
    problem.source = [](const Sector& sector, Gauge gauge, Precision precision) {
      Coefficients c = compute_teukolsky_coefficients(sector, gauge, precision);
      // w = 2 sigma - 1 + 3 x.
      c.radial.w = {Complex(-1, precision), Complex(2, precision)};
      c.angular.w = {Complex(0, precision), Complex(3, precision)};
      return c;
    };
    return problem;
  };
  BOOST_CHECK_NO_THROW(SeparatedSystem(make_problem_on({3, 2})));
  CHECK_THROWS_WITH(SeparatedSystem(make_problem_on({3, 3})), Unproved,
                    "w may vanish at sigma = 0.5");
}

BOOST_AUTO_TEST_CASE(null_vector_must_be_unique_and_nonzero_at_first_point) {
  const auto null_vector = [](int left, int right) {
    Matrix band(2, band_width, 128);  // the matrix (left, right; 0, 0)
    band.set(0, lower_bandwidth, Complex(left, 128));
    band.set(0, lower_bandwidth + 1, Complex(right, 128));
    return enclose_null_vector(band);
  };
  BOOST_CHECK(null_vector(0, 0).empty());
  BOOST_CHECK(null_vector(1, 1).empty());                          // T_0 - T_1
  BOOST_CHECK(null_vector(1, 2).at(1).contains(Complex(3, 128)));  // 2 T_0 - T_1
}

BOOST_AUTO_TEST_CASE(a_null_vector_is_normalised_beyond_the_band) {
  // All c_k are equal. The entries are so small that the normalisation is the first pivot.
  constexpr int n = 11;
  Matrix band(n, band_width, 128);
  for (int i = 0; i + 1 < n; ++i) {
    band.set(i, lower_bandwidth, Complex(1, 128) / 64);
    band.set(i, lower_bandwidth + 1, Complex(-1, 128) / 64);
  }
  const Complex at_minus_one = enclose_null_vector(band).at(n - 1);
  BOOST_CHECK(at_minus_one.contains(Complex(1, 256) / n) && at_minus_one.radius().approx() < 1e-30);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::collocation_tests
