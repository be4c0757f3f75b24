// Guesses of all solutions (s, A), by Aberth's iteration on the resultant
// Q(s) = prod_j det(R(s) - A_j(s)), where the A_j(s) are the roots of det(T(s) + A).
#pragma once

#include <optional>
#include <vector>

#include "kerrball/collocation/separable/aberth.hpp"
#include "kerrball/collocation/separable/system.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

/// 2 n1 n2 guesses, in doubles. `start` is empty, or has that many values of s from a nearby
/// problem.
std::vector<ComplexPair> approx_roots(const SeparatedSystem& system,
                                      std::vector<ComplexDouble> start, const Execution& execution);

/// Some roots hardly depend on A, so that every sheet A_j has one at nearly the same s. Doubles
/// cannot separate these, and several guesses reach the same root. For each index in the sorted
/// `duplicates` this returns its s on a sheet that has no other root near it, if there is such a
/// sheet.
std::vector<std::optional<ComplexPair>> approx_unused_sheets(const SeparatedSystem& system,
                                                             const std::vector<ComplexPair>& roots,
                                                             const RootIndices& duplicates);

/// Repeats the search in high precision for the `unresolved` roots. The others are unchanged.
void approx_search_again(const SeparatedSystem& system, std::vector<ComplexPair>& roots,
                         const RootIndices& unresolved, Precision precision,
                         const Execution& execution);

}  // namespace kerrball
