#include "kerrball/support/float_environment.hpp"

#include <cstdint>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace kerrball {
namespace {

/// A shortcut: saving and loading the complete environment is much slower. False is always safe.
bool has_default_float_modes() {
#if defined(__x86_64__)
  // fegetround() reads the x87 control word, which is independent of MXCSR.
  return (_mm_getcsr() & ~_MM_EXCEPT_MASK) == _MM_MASK_MASK && std::fegetround() == FE_TONEAREST;
#elif defined(__aarch64__)
  std::uint64_t control = 0;
  __asm__ __volatile__("mrs %0, fpcr" : "=r"(control));
  return control == 0;
#else
  return false;
#endif
}

}  // namespace

FloatEnvironmentGuard::FloatEnvironmentGuard() : was_default_(has_default_float_modes()) {
  if (was_default_) return;
  std::fegetenv(&saved_);
  std::fesetenv(FE_DFL_ENV);
}

FloatEnvironmentGuard::~FloatEnvironmentGuard() {
  if (!was_default_) {
    std::fesetenv(&saved_);
  } else if (!has_default_float_modes()) {
    std::fesetenv(FE_DFL_ENV);
  }
}

}  // namespace kerrball
