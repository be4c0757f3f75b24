// Limb products by the 52-bit integer multiply-adds of AVX-512 IFMA.
#pragma once

#include "kerrball/eigen/kernels/avx512_vectors.hpp"

namespace kerrball::eigen {

/// `Madd52` gives low() and high(): sum plus the low or the high 52 bits of the product of the low
/// 52 bits of two words. They are a parameter so that tests can run all the rest without IFMA.
template <class Madd52>
struct IfmaBackend : Avx512Vectors<Madd52> {
  using Reals = typename Avx512Vectors<Madd52>::Reals;
  using Words = typename Avx512Vectors<Madd52>::Words;

  /// The instructions are unsigned. The low 52 bits of the double a + shifter are a + 2^51, and
  ///   (a + 2^51)(b + 2^51) = 2^52 high + low   gives   ab = (4 high - 2(a + b) - 2^52) B + low.
  template <int N>
  class Sum {
   public:
    KERRBALL_INLINE explicit Sum(int limbs) : limbs_(limbs) {
      repeat<N>(limbs_, [&](int k) KERRBALL_INLINE { high_[k] = low_[k] = factors_[k] = Words{}; });
    }

    KERRBALL_INLINE void add(const double* a, const Reals* b) {
      const int n = N > 0 ? N : limbs_;
      repeat<N>(n, [&](int i) KERRBALL_INLINE {
        const Words factor = shifted(IfmaBackend::broadcast(a[i]));
        factors_[i] += factor + shifted(b[i]);
        repeat<N>(n - i, [&](int j) KERRBALL_INLINE {
          const int k = i + j;
          high_[k] = Madd52::high(high_[k], factor, shifted(b[j]));
          if (k + 1 < n) low_[k + 1] = Madd52::low(low_[k + 1], factor, shifted(b[j]));
        });
      });
      ++terms_;
    }

    KERRBALL_INLINE void finish(Words* columns) const {
      const int n = N > 0 ? N : limbs_;
      Words excess{};  // 2(a + b) + 2^52, summed over the products with i + j = k
      repeat<N>(n, [&](int k) KERRBALL_INLINE {
        excess += (factors_[k] << 1) + terms_ * ((std::uint64_t{1} << 52) - 4 * shifter_bits);
        columns[k] = (high_[k] << 2) - excess + low_[k];
      });
      // The last products' low halves, each between 0 and 4 ulps, count as 2.
      columns[n - 1] += 2 * terms_ * n;
    }

   private:
    KERRBALL_INLINE static Words shifted(Reals x) { return __builtin_bit_cast(Words, x + shifter); }

    Words high_[limb_capacity<N>];
    Words low_[limb_capacity<N>];
    Words factors_[limb_capacity<N>];
    int limbs_;
    std::uint64_t terms_ = 0;
  };
};

}  // namespace kerrball::eigen
