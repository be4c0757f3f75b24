#include "kerrball/collocation/spectrum.hpp"

#include <algorithm>
#include <cmath>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/eigenpair.hpp"
#include "kerrball/collocation/filter.hpp"
#include "kerrball/collocation/operator.hpp"
#include "kerrball/collocation/separable/completeness.hpp"
#include "kerrball/collocation/separable/solver.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/collocation/problems.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing::collocation_tests {
namespace {

/// Whether the balls are tight, and each intersects exactly its multiplicity of the `expected`
/// ones.
bool matches_one_to_one(const MatrixSpectrum& spectrum, const std::vector<Complex>& expected,
                        long digits) {
  const auto matches = [&](const MatrixEigenvalue& value) {
    const auto intersects = [&](const Complex& z) { return value.omega().overlaps(z); };
    return has_digits(value.omega(), digits) &&
           has_digits(value.separation().value_or(Complex()), digits) &&
           std::count_if(expected.begin(), expected.end(), intersects) == value.multiplicity();
  };
  const auto is_found = [&](const Complex& z) {
    return std::any_of(spectrum.eigenvalues.begin(), spectrum.eigenvalues.end(),
                       [&](const MatrixEigenvalue& value) { return value.omega().overlaps(z); });
  };
  return spectrum.eigenvalues.size() == expected.size() &&
         std::all_of(spectrum.eigenvalues.begin(), spectrum.eigenvalues.end(), matches) &&
         std::all_of(expected.begin(), expected.end(), is_found);
}

std::vector<Complex> get_frequencies(const MatrixSpectrum& spectrum) {
  std::vector<Complex> result;
  for (const MatrixEigenvalue& value : spectrum.eigenvalues) result.push_back(value.omega());
  return result;
}

void check_against_file(const CollocationProblem& problem, Solver solver, long digits,
                        long accuracy) {
  const std::string file = "matrix/" + std::string(to_string(problem.gauge)) + "_s" +
                           std::to_string(problem.sector.s) + "_m" +
                           std::to_string(problem.sector.m) + "_a" + problem.sector.a.to_string() +
                           "_" + problem.grid.to_string() + ".csv";
  std::vector<Complex> expected;
  for (auto& row : read_data(file)) {
    expected.push_back(make_decimal_ball(row["re_omega"], row["im_omega"], accuracy));
  }
  const MatrixSpectrum spectrum = prove_matrix_spectrum(problem, digits, solver);
  BOOST_CHECK_MESSAGE(spectrum.solver == solver && matches_one_to_one(spectrum, expected, digits),
                      file << ", " << to_string(solver) << " " << spectrum.fallback_reason);
}

void check_against_qr(const CollocationProblem& problem, long digits) {
  const MatrixSpectrum separable = prove_matrix_spectrum(problem, digits);
  const MatrixSpectrum dense = prove_matrix_spectrum(problem, digits, Solver::qr);
  BOOST_CHECK_MESSAGE(matches_one_to_one(separable, get_frequencies(dense), digits),
                      describe(problem));
  BOOST_CHECK_MESSAGE(separable.solver == Solver::separable, describe(problem));
}

const CollocationProblem& get_small_problem() {
  static const CollocationProblem problem = make_problem(Gauge::radial, -2, 2, "0.7", {7, 3});
  return problem;
}

/// The dense matrix, which shares no code with the band, takes the vector to s times itself.
void check_eigenvector(const CollocationProblem& problem, const MatrixEigenpair& pair) {
  constexpr Precision precision = 256;
  const Complex s = eigenvalue_from_omega(pair.eigenvalue.omega(), problem.sector.a);
  const long half = problem.grid.matrix_size() / 2;
  Matrix u(2 * half, 1, precision);
  for (long k = 0; k < half; ++k) {
    u.set(k, 0, pair.radial[k / problem.grid.n2] * pair.angular[k % problem.grid.n2]);
    u.set(half + k, 0, s * u.get(k, 0));
  }
  BOOST_CHECK(Complex(1, precision).contains(u.get(0, 0)));
  const Matrix residual = build_collocation_matrix(problem, precision) * u - s * u;
  for (long k = 0; k < 2 * half; ++k) {
    BOOST_CHECK(residual.get(k, 0).contains_zero() && has_digits(residual.get(k, 0), 15));
  }
}

Complex make_guess(double re, double im) { return Complex::from_double({re, im}, 64); }

}  // namespace

BOOST_AUTO_TEST_SUITE(collocation_spectrum)

BOOST_AUTO_TEST_CASE(both_solvers_enclose_the_stored_spectra) {
  const std::vector problems{make_problem(Gauge::radial, -2, 2, "0.7", {12, 4}),
                             make_problem(Gauge::cauchy, -2, 2, "0.7", {12, 4}),
                             make_problem(Gauge::radial, -2, 0, "1", {12, 4}),
                             make_problem(Gauge::radial, 0, 0, "0", {12, 4})};
  for (const CollocationProblem& problem : problems) {
    check_against_file(problem, Solver::separable, 40, 45);
    if (get_effort() == Effort::quick) break;
    check_against_file(problem, Solver::qr, 40, 45);
  }
}

BOOST_AUTO_TEST_CASE(encloses_stored_55x11_spectrum, *testing::requires_effort(Effort::normal)) {
  // 40 significant digits of values up to 15.
  check_against_file(make_problem(Gauge::radial, -2, 2, "0.7", {55, 11}), Solver::separable, 30,
                     38);
}

BOOST_AUTO_TEST_CASE(solvers_agree_on_random_problems) {
  auto generator = make_seeded_generator();
  for (int k = 0; k < select_by_effort(1, 20, 200); ++k) {
    check_against_qr(draw_problem(generator, {3, 2}, {7, 4}), 25);
  }
}

BOOST_AUTO_TEST_CASE(random_problems_need_no_qr_fallback) {
  auto generator = make_seeded_generator();
  const int count = select_by_effort(1, 10, 300);
  int fallbacks = 0;
  for (int k = 0; k < count; ++k) {
    const CollocationProblem problem = draw_problem(generator, {12, 3}, {30, 7});
    const MatrixSpectrum spectrum = prove_matrix_spectrum(problem, 20);
    BOOST_CHECK_EQUAL(std::ssize(spectrum.eigenvalues), problem.grid.matrix_size());
    if (spectrum.solver == Solver::qr) ++fallbacks;
  }
  BOOST_TEST_MESSAGE(fallbacks << " of " << count << " spectra fell back to QR");
  BOOST_CHECK_EQUAL(fallbacks, 0);
}

BOOST_AUTO_TEST_CASE(double_and_nearly_double_eigenvalues_need_no_qr) {
  check_against_qr(make_problem(Gauge::radial, 0, 0, "1", {6, 3}), 25);
  // Two eigenvalues closer than doubles can resolve.
  check_against_qr(make_problem(Gauge::radial, 0, 0, "0." + std::string(40, '9'), {5, 2}), 60);
}

// The radial determinant cancels in doubles, and each l has a root at nearly the same frequency.
BOOST_AUTO_TEST_CASE(the_cauchy_gauge_near_extremal_spin_needs_no_qr) {
  const Grid grid = get_effort() == Effort::quick ? Grid{14, 3} : Grid{24, 8};
  const MatrixSpectrum spectrum =
      prove_matrix_spectrum(make_problem(Gauge::cauchy, -2, 2, "0.999", grid), 20);
  BOOST_CHECK(spectrum.solver == Solver::separable);
  BOOST_CHECK_EQUAL(std::ssize(spectrum.eigenvalues), grid.matrix_size());
  if (get_effort() != Effort::quick)
    check_against_qr(make_problem(Gauge::cauchy, 0, 0, "0.9999999", {10, 5}), 25);
}

BOOST_AUTO_TEST_CASE(solvers_agree_at_extremal_spin) {
  for (int k = 0; k < 15; k += select_by_effort(7, 1, 1)) {
    check_against_qr(make_problem(Gauge::radial, k % 5 - 2, k / 5, k % 2 == 0 ? "1" : "-1", {5, 2}),
                     25);
  }
}

BOOST_AUTO_TEST_CASE(large_m_needs_no_qr) {
  check_against_qr(make_problem(Gauge::radial, 2, -1000, "0.9", {5, 3}), 25);
}

BOOST_AUTO_TEST_CASE(extreme_spins_need_no_qr, *testing::requires_effort(Effort::normal)) {
  check_against_qr(make_problem(Gauge::radial, -1, 1, "1e-30", {2, 2}), 300);
  check_against_qr(make_problem(Gauge::cauchy, -2, 2, "0.999999999999", {6, 2}), 25);
}

BOOST_AUTO_TEST_CASE(qr_fallback_reports_reason) {
  CollocationProblem problem = make_problem(Gauge::radial, -2, 2, "0.7", {2, 2});
  problem.source = [](const Sector& sector, Gauge gauge, Precision precision) {
    Coefficients c = compute_teukolsky_coefficients(sector, gauge, precision);
    c.angular = {};  // now every eigenvalue is double
    return c;
  };
  const MatrixSpectrum doubled = prove_matrix_spectrum(problem, 20);
  BOOST_CHECK(doubled.solver == Solver::qr && !doubled.fallback_reason.empty());
  for (const MatrixEigenvalue& value : doubled.eigenvalues) BOOST_CHECK_GE(value.multiplicity(), 2);

  problem.source = [](const Sector& sector, Gauge gauge, Precision precision) {
    Coefficients c = compute_teukolsky_coefficients(sector, gauge, precision);
    c.radial.w.emplace_back(1, precision);
    return c;
  };
  BOOST_CHECK(prove_matrix_spectrum(problem, 20).fallback_reason.find("degree") !=
              std::string::npos);
}

BOOST_AUTO_TEST_CASE(rejects_missing_or_repeated_root) {
  const long rows = get_small_problem().grid.matrix_size();
  const SeparatedSystem system(get_small_problem());
  const std::vector<MatrixEigenvalue> complete = find_eigenvalues(system, 20, {}, nullptr);
  const std::vector<MatrixEigenvalue> finer = find_eigenvalues(system, 60, {}, nullptr);
  BOOST_CHECK_NO_THROW(prove_spectrum_complete(complete, system));
  for (long k = 0; k < rows; ++k) {
    std::vector<MatrixEigenvalue> perturbed = complete;
    perturbed.erase(perturbed.begin() + k);
    CHECK_THROWS_WITH(prove_spectrum_complete(perturbed, system), Unproved, "only 41 of the 42");
    if (k % 2 == 0) std::reverse(perturbed.begin(), perturbed.end());
    perturbed.push_back(finer[(k + 5) % rows]);
    CHECK_THROWS_WITH(prove_spectrum_complete(perturbed, system), Unproved, "overlap");
  }
}

// At a = 0 a root and its mirror image have one Im omega, so the image sorts between two balls
// around the root, if its own width lies between theirs.
BOOST_AUTO_TEST_CASE(detects_duplicate_sorted_after_mirror_root) {
  const CollocationProblem problem = make_problem(Gauge::radial, -2, 2, "0", {3, 2});
  const auto wide = prove_matrix_spectrum(problem, 5).eigenvalues;
  const auto medium = prove_matrix_spectrum(problem, 60).eigenvalues;
  const auto narrow = prove_matrix_spectrum(problem, 150).eigenvalues;
  for (std::size_t k = 0; k < wide.size(); ++k) {
    std::vector<MatrixEigenvalue> perturbed = medium;
    perturbed[k] = narrow[k];
    perturbed.push_back(wide[k]);
    BOOST_CHECK(find_overlapping_eigenvalues(perturbed) == (std::vector{k, wide.size()}));
  }
}

BOOST_AUTO_TEST_CASE(separation_constants_at_zero_spin_are_those_of_the_sphere) {
  const MatrixSpectrum spectrum =
      prove_matrix_spectrum(make_problem(Gauge::cauchy, -1, 2, "0", {6, 3}), 30);
  for (const int l : {2, 3, 4}) {
    const auto has_l = [l](const MatrixEigenvalue& value) {
      const Complex separation = value.separation().value_or(Complex());
      return separation.contains(Complex(l * (l + 1), 64)) && has_digits(separation, 30);
    };
    BOOST_CHECK_EQUAL(
        std::count_if(spectrum.eigenvalues.begin(), spectrum.eigenvalues.end(), has_l), 12);
  }
}

BOOST_AUTO_TEST_CASE(neither_threads_nor_guesses_change_the_spectrum) {
  const MatrixSpectrum serial =
      prove_matrix_spectrum(get_small_problem(), 30, Solver::separable, {1});
  const MatrixSpectrum threaded =
      prove_matrix_spectrum(get_small_problem(), 30, Solver::separable, {3});
  for (std::size_t k = 0; k < serial.eigenvalues.size(); ++k) {
    BOOST_CHECK(
        acb_equal(serial.eigenvalues[k].omega().raw(), threaded.eigenvalues[k].omega().raw()));
  }
  for (const CollocationProblem& other : {make_problem(Gauge::radial, -2, 2, "0.69", {7, 3}),
                                          make_problem(Gauge::radial, 0, 0, "1", {7, 3}),
                                          make_problem(Gauge::cauchy, 0, 0, "0", {4, 2})}) {
    const MatrixSpectrum previous = prove_matrix_spectrum(other, 10);
    const MatrixSpectrum next =
        prove_matrix_spectrum(get_small_problem(), 30, Solver::separable, {}, &previous);
    BOOST_CHECK(next.solver == Solver::separable &&
                matches_one_to_one(next, get_frequencies(serial), 30));
    if (get_effort() == Effort::quick) break;
  }
}

BOOST_AUTO_TEST_CASE(the_printed_digits_are_those_of_the_true_eigenvalue) {
  const CollocationProblem problem = make_problem(Gauge::radial, -2, 2, "0.7", {4, 2});
  const auto reference = prove_matrix_spectrum(problem, 1000).eigenvalues;
  for (long digits = 1; digits < 80; digits += select_by_effort(40, 3, 1)) {
    for (const Solver solver : {Solver::separable, Solver::qr}) {
      const auto found = prove_matrix_spectrum(problem, digits, solver).eigenvalues;
      for (std::size_t k = 0; k < reference.size(); ++k) {
        BOOST_CHECK(has_stable_digits(found[k].omega(), digits));
        BOOST_CHECK(to_decimal(found[k].omega(), digits) ==
                    to_decimal(reference[k].omega(), digits));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(rejects_job_beyond_limits) {
  for (const long digits : {-1, max_digits + 1}) {
    CHECK_THROWS_WITH(prove_matrix_spectrum(get_small_problem(), digits), BadInput,
                      "is out of range");
  }
  const CollocationProblem huge = make_problem(Gauge::radial, -2, 2, "0.7", {2000, 2000});
  CHECK_THROWS_WITH(prove_matrix_spectrum(huge, 20000, Solver::qr), BadInput,
                    "the qr solver on the grid");
  CHECK_THROWS_WITH(prove_matrix_spectrum(huge, 20000, Solver::separable), BadInput,
                    "the separable solver on the grid");
}

BOOST_AUTO_TEST_CASE(filter_keeps_modes_and_handles_zero) {
  const auto fine =
      prove_matrix_spectrum(make_problem(Gauge::radial, 0, 0, "0", {14, 2}), 20).eigenvalues;
  const auto coarse =
      prove_matrix_spectrum(make_problem(Gauge::radial, 0, 0, "0", {12, 2}), 20).eigenvalues;
  const std::vector<double> differences = compute_grid_differences(fine, coarse);
  BOOST_CHECK(fine[0].omega().contains_zero() && differences[0] < 1e-20);
  for (std::size_t k = 1; k < fine.size(); ++k) {
    const std::complex<double> omega = fine[k].omega().approx();
    double min_distance = 1e300;
    for (const auto& value : coarse)
      min_distance = std::min(min_distance, std::abs(1.0 - value.omega().approx() / omega));
    BOOST_CHECK_SMALL(differences[k] - min_distance, 1e-13);
    if (std::abs(omega - std::complex(0.292936, -0.097660)) < 1e-3)
      BOOST_CHECK_LT(differences[k], 1e-3);
  }
  BOOST_CHECK_NO_THROW(require_coarser({10, 4}, {11, 4}));
  CHECK_THROWS_WITH(require_coarser({11, 3}, {11, 4}), BadInput, "11x3 is not coarser");
  CHECK_THROWS_WITH(require_coarser({10, 5}, {11, 4}), BadInput, "10x5 is not coarser");
}

BOOST_AUTO_TEST_CASE(single_eigenpairs_solve_the_dense_problem) {
  // At a = 0 the angular factors are polynomials of low degree, of either parity.
  for (const CollocationProblem& problem :
       {get_small_problem(), make_problem(Gauge::cauchy, 0, 1, "0", {5, 3})}) {
    const auto all = prove_matrix_spectrum(problem, 10).eigenvalues;
    for (std::size_t k = 0; k < all.size(); k += select_by_effort(13, 3, 1)) {
      const MatrixEigenpair pair = prove_matrix_eigenpair(
          problem, all[k].omega(), all[k].separation().value_or(Complex()), 30);
      BOOST_CHECK(pair.eigenvalue.omega().overlaps(all[k].omega()));
      check_eigenvector(problem, pair);
    }
  }
}

BOOST_AUTO_TEST_CASE(an_eigenpair_on_a_grid_wider_than_the_band_solves_the_dense_problem) {
  const CollocationProblem problem = make_problem(Gauge::radial, -2, 2, "0.7", {10, 9});
  check_eigenvector(
      problem, prove_matrix_eigenpair(problem, make_guess(0.53, -0.08), make_guess(2.9, 0.18), 30));
}

BOOST_AUTO_TEST_CASE(an_eigenvector_contains_a_more_precise_one) {
  const auto prove_pair = [](long digits) {
    return prove_matrix_eigenpair(get_small_problem(), make_guess(0.53, -0.08),
                                  make_guess(2.9, 0.18), digits);
  };
  const MatrixEigenpair reference = prove_pair(150);
  for (long digits = 1; digits < 25; digits += 3) {
    const MatrixEigenpair pair = prove_pair(digits);
    BOOST_CHECK(pair.radial.back().contains(reference.radial.back()));
    BOOST_CHECK(pair.angular.back().contains(reference.angular.back()));
  }
}

BOOST_AUTO_TEST_CASE(rejects_eigenvector_vanishing_at_normalisation_point) {
  // With no derivatives, s^2 = sigma + 5 + 4x at each point, and the eigenvector is 0 elsewhere.
  CollocationProblem problem = make_problem(Gauge::radial, 0, 0, "0", {2, 2});
  problem.source = [](const Sector&, Gauge, Precision precision) {
    Coefficients c;
    c.radial.alpha0 = {Complex(0, precision), Complex(1, precision)};
    c.radial.w = {Complex(1, precision)};
    c.angular.alpha0 = {Complex(5, precision), Complex(4, precision)};
    return c;
  };
  const Complex omega = make_guess(0, 1.5);  // s = 3, from sigma = 0 and x = 1
  BOOST_CHECK(
      prove_matrix_eigenvalue(problem, omega, make_guess(-9, 0), 10).omega().contains(omega));
  CHECK_THROWS_WITH(prove_matrix_eigenpair(problem, omega, make_guess(-9, 0), 10), Unproved,
                    "may vanish at sigma = 1, x = 1");
}

BOOST_AUTO_TEST_CASE(ill_conditioned_separation_constant_has_requested_digits) {
  // Here s^2 = 9 + sigma - A / 2^40 and A = 2^30 (s^2 - 10) - x.
  CollocationProblem problem = make_problem(Gauge::radial, 0, 0, "0", {2, 2});
  problem.source = [](const Sector&, Gauge, Precision precision) {
    const Complex one(1, precision), radial = ldexp(one, 40), angular = ldexp(one, 30);
    Coefficients c;
    c.radial.alpha0 = {9 * radial, radial};
    c.radial.w = {radial};
    c.angular.alpha0 = {10 * angular, one};
    c.angular.w = {angular};
    return c;
  };
  for (long digits = 20; digits < 200; digits += 4) {
    const MatrixEigenvalue value =
        prove_matrix_eigenvalue(problem, make_guess(0, std::sqrt(2.5)), make_guess(-1, 0), digits);
    BOOST_CHECK(has_digits(value.separation().value_or(1 / Complex()), digits));
  }
}

BOOST_AUTO_TEST_CASE(a_single_eigenvalue_on_a_fine_grid_is_near_the_kerr_mode) {
  const Grid grid = get_effort() == Effort::quick ? Grid{60, 16} : Grid{200, 40};
  const long digits = get_effort() == Effort::quick ? 15 : 35;
  const MatrixEigenpair pair =
      prove_matrix_eigenpair(make_problem(Gauge::radial, -2, 2, "0.7", grid),
                             make_guess(0.53, -0.08), make_guess(2.9, 0.18), 40);
  const Complex mode = make_decimal_ball("0.532600243551018017208153979433",
                                         "-0.080792873155007660158881157439", 29);
  BOOST_CHECK(has_digits(pair.radial.back(), 40) && has_digits(pair.angular.back(), 40));
  BOOST_CHECK(pair.eigenvalue.omega().inflated(pow(Real(10, 64), -digits)).overlaps(mode));
}

BOOST_AUTO_TEST_CASE(rejects_guess_far_from_eigenvalues) {
  for (const Complex& omega : {make_guess(0.5, 3), make_guess(1e200, 0), 1 / Complex(0, 64)}) {
    CHECK_THROWS_WITH(prove_matrix_eigenvalue(get_small_problem(), omega, make_guess(3, 0), 20),
                      Unproved, "no simple eigenvalue");
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::collocation_tests
