// The IFMA back end's own code, with only its two multiply-add instructions emulated.
#ifdef __AVX512F__

#include "kerrball/eigen/kernels/ifma_backend.hpp"

namespace kerrball::eigen {
namespace {

/// vpmadd52luq for shift 0, vpmadd52huq for shift 52.
__attribute__((noinline)) EightWords emulated_madd52(EightWords sum, EightWords a, EightWords b,
                                                     int shift) {
  constexpr std::uint64_t mask = (std::uint64_t{1} << 52) - 1;
  for (int lane = 0; lane < lanes; ++lane) {
    const __uint128_t product = __uint128_t{a[lane] & mask} * (b[lane] & mask);
    sum[lane] += static_cast<std::uint64_t>(product >> shift) & mask;
  }
  return sum;
}

struct EmulatedMadd52 {
  static EightWords low(EightWords sum, EightWords a, EightWords b) {
    return emulated_madd52(sum, a, b, 0);
  }
  static EightWords high(EightWords sum, EightWords a, EightWords b) {
    return emulated_madd52(sum, a, b, 52);
  }
};

}  // namespace

extern const Kernel emulated_ifma_kernel;
constinit const Kernel emulated_ifma_kernel =
    Algorithms<IfmaBackend<EmulatedMadd52>>::make_kernel("emulated ifma");

}  // namespace kerrball::eigen

#endif
