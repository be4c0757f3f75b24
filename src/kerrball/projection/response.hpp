// The first-order shift of a Kerr mode under a modified potential, and its amplitude in given
// initial data. See docs/guides/response.md and docs/proofs/response.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/kerr/variables.hpp"
#include "kerrball/modes/prove.hpp"

namespace kerrball {

/// The upper limit of `digits` for shifts and amplitudes.
inline constexpr long max_response_digits = 500;

/// A ball with a radius of at most 10^-(digits+2) times its modulus, or the cause of its absence.
struct ProvedShift {
  std::optional<Complex> value = std::nullopt;
  std::string cause = {};
};

/// For each potential V, encloses d(M omega)/d epsilon at epsilon = 0, where L1 becomes
/// L1 - epsilon V. The expressions come from parse_kerr_expression(), and `gauge` defines their
/// sigma. Throws BadInput if `digits` is out of range.
std::vector<ProvedShift> prove_shifts(const KerrEnclosure& mode,
                                      const std::vector<Expression>& potentials, Gauge gauge,
                                      long digits);

/// Encloses the coefficient of phi exp(-i omega t), where phi = 1 at sigma = x = 1, in the solution
/// with Psi = `psi` and dPsi/dt = `psi_dot` at t = 0. The radius is at most 10^-(digits+2) times
/// the modulus. Throws Unproved, or BadInput if `digits` is out of range.
Complex prove_amplitude(const KerrEnclosure& mode, const Expression& psi, const Expression& psi_dot,
                        Gauge gauge, long digits);

}  // namespace kerrball
