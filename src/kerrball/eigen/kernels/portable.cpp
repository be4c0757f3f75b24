// The back end for any 64-bit processor: one lane at a time, in 128-bit integers.
#include "kerrball/eigen/kernels/algorithms.hpp"

namespace kerrball::eigen {
namespace {

struct Portable {
  static constexpr int width = 1;
  using Reals = double;
  using Words = std::uint64_t;

  KERRBALL_INLINE static Words carry(Words x) { return static_cast<std::int64_t>(x) >> limb_bits; }

  template <int N>
  class Sum {
   public:
    KERRBALL_INLINE explicit Sum(int limbs) : limbs_(limbs) {
      repeat<N>(limbs_, [&](int k) KERRBALL_INLINE { diagonals_[k] = 0; });
    }

    KERRBALL_INLINE void add(const double* a, const double* b) {
      const int n = N > 0 ? N : limbs_;
      std::int64_t x[limb_capacity<N>], y[limb_capacity<N>];
      repeat<N>(n, [&](int k) KERRBALL_INLINE {
        x[k] = static_cast<std::int64_t>(a[k]);
        y[k] = static_cast<std::int64_t>(b[k]);
        __int128_t diagonal = diagonals_[k];
        repeat<N>(k + 1, [&](int i) KERRBALL_INLINE { diagonal += __int128_t{x[i]} * y[k - i]; });
        diagonals_[k] = diagonal;
      });
    }

    KERRBALL_INLINE void finish(Words* columns) const {
      Words low = 0;
      repeat<N>(limbs_, [&](int k) KERRBALL_INLINE {
        const auto high =
            static_cast<Words>((diagonals_[k] + (1L << (limb_bits - 1))) >> limb_bits);
        columns[k] = high + low;
        low = static_cast<Words>(diagonals_[k]) - (high << limb_bits);
      });
    }

   private:
    __int128_t diagonals_[limb_capacity<N>];
    int limbs_;
  };
};

}  // namespace

constinit const Kernel portable_kernel = Algorithms<Portable>::make_kernel("portable");

}  // namespace kerrball::eigen
