#include "kerrball/collocation/eigenpair.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/separable/certificate.hpp"
#include "kerrball/collocation/separable/null_vector.hpp"
#include "kerrball/collocation/separable/refine.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

MatrixEigenvalue prove_eigenvalue_near(const SeparatedSystem& system, const Complex& omega,
                                       const Complex& separation, long digits,
                                       double search_radius) {
  const CollocationProblem& problem = system.problem();
  const ComplexPair guess{eigenvalue_from_omega(omega, problem.sector.a).midpoint(),
                          separation.midpoint()};
  const std::optional<MatrixEigenvalue> proved =
      prove_separated_root(system, guess, digits, NewtonStart::in_doubles);
  if (!proved || !SeparatedProof::is_eigenvalue_of(system, *proved) ||
      !(std::abs(proved->omega().approx() - omega.approx()) <= search_radius)) {
    throw Unproved(fmt::format(
        "no simple eigenvalue of the {} matrix was found within {:g} of M omega = {:.6g}{:+.6g}i",
        problem.grid.to_string(), search_radius, omega.approx().real(), omega.approx().imag()));
  }
  if (!has_digits(proved->omega(), digits)) {
    throw Unproved(
        fmt::format("the enclosure of M omega = {} has fewer than the requested {} digits",
                    proved_digits(proved->omega(), 6), digits));
  }
  return *proved;
}

bool all_have_digits(const std::vector<Complex>& values, long digits) {
  return !values.empty() && std::all_of(values.begin(), values.end(), [&](const Complex& value) {
    return has_digits(value, digits);
  });
}

}  // namespace

MatrixEigenvalue prove_matrix_eigenvalue(const CollocationProblem& problem, const Complex& omega,
                                         const Complex& separation, long digits,
                                         double search_radius) {
  return prove_eigenvalue_near(SeparatedSystem(problem), omega, separation, digits, search_radius);
}

MatrixEigenpair prove_matrix_eigenpair(const CollocationProblem& problem, const Complex& omega,
                                       const Complex& separation, long digits,
                                       double search_radius) {
  const SeparatedSystem system(problem);
  const Grid& grid = problem.grid;
  // Elimination in balls loses digits in proportion to the size.
  long guard_digits = 20 + std::max(grid.n1, grid.n2) / 2;
  for (int attempt = 0; attempt < 5; ++attempt, guard_digits *= 2) {
    MatrixEigenpair pair{
        prove_eigenvalue_near(system, omega, separation, digits + guard_digits, search_radius),
        {},
        {}};
    const Complex s = eigenvalue_from_omega(pair.eigenvalue.omega(), problem.sector.a);
    const Complex constant = pair.eigenvalue.separation().value_or(Complex());
    const std::array<BandPencil, 2>& pencils =
        system.pencils(digits_to_bits(digits + guard_digits));
    pair.radial = enclose_null_vector(pencils[0].entries(s, constant));
    pair.angular = enclose_null_vector(pencils[1].entries(s, constant));
    if (all_have_digits(pair.radial, digits) && all_have_digits(pair.angular, digits)) return pair;
  }
  throw Unproved(fmt::format(
      "the eigenvector of the {} matrix may vanish at sigma = 1, x = 1, where it is normalised",
      grid.to_string()));
}

}  // namespace kerrball
