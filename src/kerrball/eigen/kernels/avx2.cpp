#ifdef __AVX2__

#include <immintrin.h>

#include "kerrball/eigen/kernels/fma_backend.hpp"

namespace kerrball::eigen {
namespace {

struct Avx2 {
  static constexpr int width = 4;
  using Reals = double __attribute__((vector_size(32)));
  using Words = std::uint64_t __attribute__((vector_size(32)));

  KERRBALL_INLINE static Reals broadcast(double x) { return _mm256_set1_pd(x); }
  KERRBALL_INLINE static Reals fma(Reals a, Reals b, Reals c) { return _mm256_fmadd_pd(a, b, c); }
  /// AVX2 has no signed shift of 64-bit words.
  KERRBALL_INLINE static Words carry(Words x) {
    constexpr std::uint64_t sign = std::uint64_t{1} << 63;
    return ((x + sign) >> limb_bits) - (sign >> limb_bits);
  }
};

}  // namespace

constinit const Kernel avx2_kernel = Algorithms<FmaBackend<Avx2>>::make_kernel("avx2");

}  // namespace kerrball::eigen

#endif
