// Allocation failures in FLINT, Arb, MPFR and GMP, which abort the process by default.
#pragma once

namespace kerrball {

/// Makes such a failure throw std::bad_alloc. The temporaries of the failed call are leaked. The
/// setting is process-wide, so it is left to the host: call it before any thread uses those
/// libraries. GMP allocators that the host has installed are kept. Repeated calls have no effect.
void install_throwing_allocators();

}  // namespace kerrball
