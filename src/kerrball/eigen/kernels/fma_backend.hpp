// Exact limb products from fused multiply-adds of doubles.
#pragma once

#include "kerrball/eigen/kernels/algorithms.hpp"

namespace kerrball::eigen {

/// `Isa` gives width, Reals, Words, carry(), broadcast() and fma().
template <class Isa>
struct FmaBackend : Isa {
  using Reals = typename Isa::Reals;
  using Words = typename Isa::Words;

  /// Doubles near `splitter` are B apart. So for |ab| <= B^2, fma(a, b, splitter) is splitter + hB,
  /// where |ab - hB| < B, and its bits are splitter_bits + h. A second fma gives ab - hB + shifter
  /// without rounding. The bit patterns are summed as integers, and the offsets removed at the end.
  template <int N>
  class Sum {
   public:
    KERRBALL_INLINE explicit Sum(int limbs) : limbs_(limbs) {
      repeat<N>(limbs_, [&](int k) KERRBALL_INLINE { columns_[k] = Words{}; });
    }

    KERRBALL_INLINE void add(const double* a, const Reals* b) {
      const int n = N > 0 ? N : limbs_;
      repeat<N>(n, [&](int i) KERRBALL_INLINE {
        const Reals factor = Isa::broadcast(a[i]);
        Words low{};
        repeat<N>(n - i, [&](int j) KERRBALL_INLINE {
          const Reals high = Isa::fma(factor, b[j], Isa::broadcast(splitter));
          columns_[i + j] += __builtin_bit_cast(Words, high) + low;
          low = __builtin_bit_cast(Words, Isa::fma(factor, b[j], (splitter + shifter) - high));
        });
      });
      ++terms_;
    }

    KERRBALL_INLINE void finish(Words* columns) const {
      repeat<N>(limbs_, [&](int k) KERRBALL_INLINE {
        columns[k] = columns_[k] - terms_ * ((k + 1) * splitter_bits + k * shifter_bits);
      });
    }

   private:
    static constexpr double splitter = 0x1.8p102;
    static constexpr std::uint64_t splitter_bits = 0x4658000000000000;

    Words columns_[limb_capacity<N>];
    int limbs_;
    std::uint64_t terms_ = 0;
  };
};

}  // namespace kerrball::eigen
