// Identities of shifts and amplitudes, and comparisons with the collocation matrix.
#pragma once

#include "verify/comparison.hpp"

namespace kerrball::verify {

Comparisons compare_response_identities(const Execution& execution);

}  // namespace kerrball::verify
