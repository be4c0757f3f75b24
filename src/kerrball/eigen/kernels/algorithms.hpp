// The kernels, written once over a back end's `Sum`: a sum of truncated real products.
//
// A back end provides
//   width                   the lanes that it processes at once
//   Reals, Words            that many doubles, and that many 64-bit integers modulo 2^64
//   carry(Words)            the signed quotient by B, rounded down
//   Sum<N>(limbs)           an empty sum; N is the number of limbs, or 0 if known only at run time
//   Sum::add(a, b)          adds a[i] b[j] over i + j < limbs, for limbs of modulus at most B
//   Sum::finish(columns)    writes signed integers, one a limb, without carrying
// and may have an error of 2 ulps for each product with i + j = limbs - 1.
//
// Each back end is a type in an anonymous namespace and everything here depends on it, so no code
// for one instruction set is visible outside its file. Hence also no standard containers.
#pragma once

#include <cstdint>

#ifdef __AVX512F__
#include <immintrin.h>
#endif

#include "kerrball/eigen/kernels/kernel.hpp"

#define KERRBALL_INLINE __attribute__((always_inline))

namespace kerrball::eigen {

/// Adding it to an integer d of modulus below 2^51 gives the double with the bits shifter_bits + d.
inline constexpr double shifter = 0x1.8p52;
inline constexpr std::uint64_t shifter_bits = 0x4338000000000000;

/// The length of arrays that store one value for each limb.
template <int N>
inline constexpr int limb_capacity = N > 0 ? N : max_limbs;

/// body(0), ..., body(count - 1), unrolled if count is known to be at most N > 0.
template <int N>
KERRBALL_INLINE inline void repeat(int count, const auto& body) {
  if constexpr (N > 0) {
#pragma GCC unroll 16
    for (int i = 0; i < N; ++i) {
      if (i < count) body(i);
    }
  } else {
    for (int i = 0; i < count; ++i) body(i);
  }
}

template <class Backend>
class Algorithms {
 public:
  static constexpr Kernel make_kernel(const char* name) {
    return {name, add_products<>, rotate<>, transpose};
  }

 private:
  using Reals = typename Backend::Reals;
  using Words = typename Backend::Words;
  template <int N>
  using Sum = typename Backend::template Sum<N>;

  KERRBALL_INLINE static Reals load(const double* from) {
    Reals x;
    __builtin_memcpy(&x, from, sizeof x);
    return x;
  }

  KERRBALL_INLINE static Words load_integers(const double* from) {
    return __builtin_bit_cast(Words, load(from) + shifter) - shifter_bits;
  }

  KERRBALL_INLINE static void store_integers(double* to, Words d) {
    const Reals x = __builtin_bit_cast(Reals, d + shifter_bits) - shifter;
    __builtin_memcpy(to, &x, sizeof x);
  }

  /// Propagates the carries, exactly, and stores the limbs.
  template <int N>
  KERRBALL_INLINE static void store_carried(int n, double* to, const Words* columns) {
    constexpr std::uint64_t half = std::uint64_t{1} << (limb_bits - 1);
    Words carry{};
    repeat<N>(n - 1, [&](int k) KERRBALL_INLINE {
      const int i = n - 1 - k;
      const Words column = columns[i] + carry;
      carry = Backend::carry(column + half);
      store_integers(to + i * lanes, column - (carry << limb_bits));
    });
    store_integers(to, columns[0] + carry);
  }

  /// The columns of the sum over t of scalars[t] times the real number at `panel` in pack rows[t],
  /// or with `both_parts` times the sum of that pack's two parts.
  template <int N, bool both_parts>
  __attribute__((noinline)) static void sum_real_products(int limbs, Words* columns,
                                                          const double* scalars, const int* rows,
                                                          long terms, const double* panel) {
    const int n = N > 0 ? N : limbs;
    Sum<N> sum(n);
    Reals b[limb_capacity<N>];
    for (long t = 0; t < terms; ++t) {
      const double* pack = panel + 2L * n * lanes * rows[t];
      repeat<N>(n, [&](int j) KERRBALL_INLINE {
        b[j] = load(pack + j * lanes);
        if constexpr (both_parts) b[j] += load(pack + (n + j) * lanes);
      });
      sum.add(scalars + 3 * n * t, b);
    }
    sum.finish(columns);
  }

  /// Three real products make a complex one: (a + ib)(c + id) has the imaginary part
  /// (a + b)(c + d) - ac - bd.
  template <int N = max_unrolled_limbs>
  static void add_products(int limbs, double* sum, const double* scalars, const int* rows,
                           long terms, const double* panel) {
    if constexpr (N > 0) {
      if (limbs != N) return add_products<N - 1>(limbs, sum, scalars, rows, terms, panel);
    }
    const int n = N > 0 ? N : limbs;
    Words re[limb_capacity<N>], bd[limb_capacity<N>], im[limb_capacity<N>];
    for (int lane = 0; lane < lanes; lane += Backend::width) {
      sum_real_products<N, false>(n, re, scalars, rows, terms, panel + lane);
      sum_real_products<N, false>(n, bd, scalars + n, rows, terms, panel + n * lanes + lane);
      sum_real_products<N, true>(n, im, scalars + 2 * n, rows, terms, panel + lane);
      for (int i = 0; i < n; ++i) {
        im[i] += load_integers(sum + (n + i) * lanes + lane) - re[i] - bd[i];
        re[i] += load_integers(sum + i * lanes + lane) - bd[i];
      }
      store_carried<0>(n, sum + lane, re);
      store_carried<0>(n, sum + n * lanes + lane, im);
    }
  }

  template <int N = max_unrolled_limbs>
  static void rotate(int limbs, double* panel, const double* rotations, const int* rows, long count,
                     bool conjugate) {
    if constexpr (N > 0) {
      if (limbs != N) return rotate<N - 1>(limbs, panel, rotations, rows, count, conjugate);
    }
    const int n = N > 0 ? N : limbs;
    // With Re x, Im x, Re y, Im y numbered 0 to 3, the new part p is
    // c part[p] + re_s[p] part[p ^ 2] + im_s[p] part[p ^ 3]; these are offsets into a rotation.
    const int plus = (conjugate ? 4 : 3) * n;
    const int minus = (conjugate ? 3 : 4) * n;
    const int re_s[4] = {n, n, 2 * n, 2 * n};
    const int im_s[4] = {minus, plus, minus, plus};
    Reals part[4][limb_capacity<N>];
    Words columns[limb_capacity<N>];
    for (long t = 0; t < count; ++t) {
      const double* rotation = rotations + 5 * n * t;
      for (int lane = 0; lane < lanes; lane += Backend::width) {
        double* pair = panel + 2L * n * lanes * rows[t] + lane;
        repeat<4>(4, [&](int p) KERRBALL_INLINE {
          repeat<N>(n,
                    [&](int i) KERRBALL_INLINE { part[p][i] = load(pair + (p * n + i) * lanes); });
        });
        // Unrolling is faster only for short products.
        constexpr int unrolled = N > 0 && N <= 4 ? 4 : 0;
        repeat<unrolled>(4, [&](int p) KERRBALL_INLINE {
          Sum<N> sum(n);
          repeat<unrolled>(3, [&](int k) KERRBALL_INLINE {
            const int offset = k == 0 ? 0 : k == 1 ? re_s[p] : im_s[p];
            sum.add(rotation + offset, part[k == 0 ? p : p ^ (k + 1)]);
          });
          sum.finish(columns);
          store_carried<N>(n, pair + p * n * lanes, columns);
        });
      }
    }
  }

  static void transpose(int limbs, double* to, const double* from) {
    const long pack = 2L * limbs * lanes;
    for (long plane = 0; plane < pack; plane += lanes) {
#ifdef __AVX512F__
      // Three perfect shuffles transpose eight vectors of eight.
      const __m512i low = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
      const __m512i high = _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15);
      __m512d v[4][lanes];
      repeat<lanes>(lanes, [&](int i) KERRBALL_INLINE {
        v[0][i] = _mm512_loadu_pd(from + i * pack + plane);
      });
      repeat<3>(3, [&](int round) KERRBALL_INLINE {
        repeat<4>(4, [&](int i) KERRBALL_INLINE {
          v[round + 1][2 * i] = _mm512_permutex2var_pd(v[round][i], low, v[round][i + 4]);
          v[round + 1][2 * i + 1] = _mm512_permutex2var_pd(v[round][i], high, v[round][i + 4]);
        });
      });
      repeat<lanes>(
          lanes, [&](int i) KERRBALL_INLINE { _mm512_storeu_pd(to + i * pack + plane, v[3][i]); });
#else
      for (int i = 0; i < lanes; ++i) {
        repeat<lanes>(lanes, [&](int j) KERRBALL_INLINE {
          to[i * pack + plane + j] = from[j * pack + plane + i];
        });
      }
#endif
    }
  }
};

}  // namespace kerrball::eigen
