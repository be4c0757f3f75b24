// Vectors of two doubles: NEON on ARM. Without an FMA instruction, fma() is a library call.
#include "kerrball/ball/kernels/lane_sum.hpp"

#ifdef __aarch64__
#include <arm_neon.h>
#endif

namespace kerrball {
namespace {

struct PortableLaneBackend {
  using Vector = double __attribute__((vector_size(16)));

#ifdef __aarch64__
  static Vector fma(Vector x, Vector y, Vector z) { return vfmaq_f64(z, x, y); }
  static Vector sqrt(Vector x) { return vsqrtq_f64(x); }
  static Vector abs(Vector x) { return vabsq_f64(x); }
#else
  static Vector fma(Vector x, Vector y, Vector z) {
    return Vector{std::fma(x[0], y[0], z[0]), std::fma(x[1], y[1], z[1])};
  }
  static Vector sqrt(Vector x) { return Vector{std::sqrt(x[0]), std::sqrt(x[1])}; }
  static Vector abs(Vector x) { return Vector{std::fabs(x[0]), std::fabs(x[1])}; }
#endif
};

}  // namespace

constinit const LaneKernel portable_lane_kernel = make_lane_kernel<PortableLaneBackend>("portable");

}  // namespace kerrball
