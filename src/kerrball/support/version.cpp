#include "kerrball/support/version.hpp"

#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#if __FLINT_RELEASE < 30000
#include <arb.h>
#endif

namespace kerrball {

std::string_view version() { return KERRBALL_VERSION; }

std::string format_library_versions() {
#if __FLINT_RELEASE >= 30000
  const std::string arb = "Arb within ";
#else
  const std::string arb = std::string("Arb ") + arb_version + ", ";
#endif
  return arb + "FLINT " + flint_version + ", MPFR " + mpfr_get_version() + ", GMP " + gmp_version;
}

}  // namespace kerrball
