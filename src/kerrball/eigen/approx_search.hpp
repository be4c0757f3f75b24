// The choice of precisions, scales and guesses for the matrix certificate. Not trusted.
#pragma once

#include "kerrball/eigen/certifier.hpp"

namespace kerrball::eigen {

/// Iterates until the spectrum of `certifier`, which must be assembled, satisfies has_digits().
/// Throws as certified_eigenvalues() does.
void search_until_tight(Certifier& certifier, long digits, const Engine& engine);

/// Assembles the matrix and rescales it by `exponents`, or balances it if there are none. The radii
/// are below 2^-bits if the source allows, and always below 2^target_exponent.
void assemble_accurately(Certifier& certifier, long bits, long target_exponent,
                         const std::vector<long>& exponents = {});

/// Throws Unproved if an eigensystem at a precision of `bits` exceeds the memory limit.
void require_qr_memory(long rows, long bits);

}  // namespace kerrball::eigen
