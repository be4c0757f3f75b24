#include "kerrball/collocation/separable/refine.hpp"

#include <algorithm>

#include "kerrball/analytic/newton.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/separable/approx_newton.hpp"
#include "kerrball/collocation/separable/certificate.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

/// Units in which F changes by a modest factor: |s| for a small s, unless s is negligible compared
/// with the weight w.
Scale choose_scale(const SeparatedSystem& system, const Complex& s) {
  const long weight = bound_abs(system.pencils(128)[0].term(0, lower_bandwidth, 2)).exponent();
  return {std::min(0L, std::max(bound_abs(s.midpoint()).exponent(), -weight)), 0};
}

ZeroSearch make_zero_search(const SeparatedSystem& system, const ComplexPair& guess, long digits) {
  const Grid& grid = system.problem().grid;
  const auto is_tight = [&a = system.problem().sector.a, digits](const ComplexPair& z) {
    return has_stable_digits(z[1], digits) &&
           has_stable_digits(omega_from_eigenvalue(z[0], a), digits);
  };
  ZeroSearch search{guess, digits_to_bits(digits) + 2, is_tight};
  search.scale = choose_scale(system, guess[0]);
  search.radius_bits = 6;
  // Radii grow by up to one bit per row. The first evaluation measures any remaining loss.
  search.guard_bits = {std::max(grid.n1 - 30, 0), std::max(grid.n2 - 30, 0)};
  return search;
}

}  // namespace

std::optional<MatrixEigenvalue> prove_separated_root(const SeparatedSystem& system,
                                                     const ComplexPair& guess, long digits,
                                                     NewtonStart start) {
  const std::optional<ApproxRoot> approx_root =
      start == NewtonStart::in_doubles ? approx_root_near(system, guess) : std::nullopt;
  ZeroSearch search = make_zero_search(system, approx_root ? approx_root->point : guess, digits);
  if (approx_root) search.approx_jacobian = approx_root->jacobian;
  try {
    return SeparatedProof::make_eigenvalue(
        system, find_zero(system.equation(0), system.equation(1), search));
  } catch (const Unproved&) {
    return std::nullopt;
  }
}

}  // namespace kerrball
