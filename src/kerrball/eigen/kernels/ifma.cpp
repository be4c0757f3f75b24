#ifdef __AVX512IFMA__

#include "kerrball/eigen/kernels/ifma_backend.hpp"

namespace kerrball::eigen {
namespace {

struct Madd52 {
  KERRBALL_INLINE static EightWords low(EightWords sum, EightWords a, EightWords b) {
    return EightWords(_mm512_madd52lo_epu64(__m512i(sum), __m512i(a), __m512i(b)));
  }
  KERRBALL_INLINE static EightWords high(EightWords sum, EightWords a, EightWords b) {
    return EightWords(_mm512_madd52hi_epu64(__m512i(sum), __m512i(a), __m512i(b)));
  }
};

}  // namespace

constinit const Kernel ifma_kernel = Algorithms<IfmaBackend<Madd52>>::make_kernel("ifma");

}  // namespace kerrball::eigen

#endif
