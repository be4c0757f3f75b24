// Tests identities between epsilon, the eigenvalues and their condition numbers.
#pragma once

#include <functional>

#include "kerrball/dynamics/pseudospectrum.hpp"
#include "verify/comparison.hpp"

namespace kerrball::verify {

/// The signature of enclose_epsilons(). Tests pass perturbed versions.
using EpsilonSource = std::function<decltype(enclose_epsilons)>;

/// Tests that epsilon is at most the distance to the nearest eigenvalue, and near one tends to that
/// distance over its condition number.
Comparisons compare_pseudospectrum_identities(const Execution& execution,
                                              const EpsilonSource& source = enclose_epsilons);

}  // namespace kerrball::verify
