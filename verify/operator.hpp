// Tests identities of the evolution on a grid.
#pragma once

#include <functional>

#include "kerrball/dynamics/evolution.hpp"
#include "verify/comparison.hpp"

namespace kerrball::verify {

/// The signature of evolve_functionals(). Tests pass perturbed versions.
using EvolutionSource = std::function<decltype(evolve_functionals)>;

/// Tests that an eigenvector evolves as exp(-i omega t), and that the energy of a scalar field at
/// a = 0 does not grow.
Comparisons compare_operator_identities(const Execution& execution,
                                        const EvolutionSource& source = evolve_functionals);

}  // namespace kerrball::verify
