#ifdef __AVX512F__

#include "kerrball/eigen/kernels/avx512_vectors.hpp"
#include "kerrball/eigen/kernels/fma_backend.hpp"

namespace kerrball::eigen {
namespace {
struct Avx512 : Avx512Vectors<Avx512> {};
}  // namespace

constinit const Kernel avx512_kernel = Algorithms<FmaBackend<Avx512>>::make_kernel("avx512");

}  // namespace kerrball::eigen

#endif
