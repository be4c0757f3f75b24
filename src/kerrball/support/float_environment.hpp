// The floating-point environment that the error bounds assume. A host program or another library
// may have changed the rounding mode, enabled traps, or set flush-to-zero or denormals-are-zero.
#pragma once

#include <cfenv>

namespace kerrball {

/// Sets this thread's environment to the IEEE 754 default, and restores the previous modes on
/// destruction. If the modes are already the default, it only reads the control registers.
class FloatEnvironmentGuard {
 public:
  FloatEnvironmentGuard();
  ~FloatEnvironmentGuard();
  FloatEnvironmentGuard(const FloatEnvironmentGuard&) = delete;
  FloatEnvironmentGuard& operator=(const FloatEnvironmentGuard&) = delete;

 private:
  bool was_default_;
  std::fenv_t saved_;  ///< set only if !was_default_
};

}  // namespace kerrball
