// Vectors of four doubles. Compiled with -mavx2 -mfma, and called only if the processor has both.
#include <immintrin.h>

#include "kerrball/ball/kernels/lane_sum.hpp"

namespace kerrball {
namespace {

struct Avx2LaneBackend {
  using Vector = double __attribute__((vector_size(32)));

  static Vector fma(Vector x, Vector y, Vector z) { return _mm256_fmadd_pd(x, y, z); }
  static Vector sqrt(Vector x) { return _mm256_sqrt_pd(x); }
  static Vector abs(Vector x) { return _mm256_andnot_pd(_mm256_set1_pd(-0.0), x); }
};

}  // namespace

constinit const LaneKernel avx2_lane_kernel = make_lane_kernel<Avx2LaneBackend>("avx2");

}  // namespace kerrball
