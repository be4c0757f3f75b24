// The arithmetic of the eigensolver: fixed-point numbers, eight at a time.
//
// A real number of L limbs is d[0] B^-1 + ... + d[L-1] B^-L, with B = 2^50 and integers
// |d[i]| <= B/2. So it lies in about [-1/2, 1/2], and its ulp is B^-L. Limbs are stored in doubles,
// which represent them exactly. A pack is eight complex numbers as double[2][L][8]: part, limb,
// lane.
//
// Files compiled for one instruction set include this header, so it must contain no inline
// function: the linker could pick their copy for all callers.
#pragma once

namespace kerrball::eigen {

inline constexpr int limb_bits = 50;
inline constexpr int lanes = 8;
/// Carries are delayed in 64-bit columns, which allows terms * limbs up to this.
inline constexpr int column_capacity = 512;
inline constexpr int max_limbs = column_capacity;
/// Each length up to this has specialised code. Longer numbers would not stay in registers.
inline constexpr int max_unrolled_limbs = 12;
/// Each term of add_products() errs, in each part, by at most this many ulps times the limbs.
inline constexpr int ulps_per_term_and_limb = 9;

/// A back end. The caller ensures that both parts of every result are below 1/2 in modulus.
struct Kernel {
  const char* name;

  /// sum += scalars[t] * (pack rows[t] of `panel`) over t < terms. A scalar is double[3][L]: real
  /// part, imaginary part, and their limb-by-limb sum.
  void (*add_products)(int limbs, double* sum, const double* scalars, const int* rows, long terms,
                       const double* panel);

  /// For t < count in turn, replaces the packs x = rows[t] and y = rows[t] + 1 of `panel` by
  /// c x + s y and c y - conj(s) x. A rotation is double[5][L]: c, Re s, -Re s, Im s, -Im s, whose
  /// first limbs may reach B. With `conjugate`, conj(s) stands for s.
  void (*rotate)(int limbs, double* panel, const double* rotations, const int* rows, long count,
                 bool conjugate);

  /// Transposes the 8x8 matrix in the eight consecutive packs at `from`; `to` must not overlap
  /// them.
  void (*transpose)(int limbs, double* to, const double* from);
};

// Only a processor that has the instructions may call into these: see dispatch.hpp.
extern const Kernel portable_kernel;
extern const Kernel avx2_kernel;
extern const Kernel avx512_kernel;
extern const Kernel ifma_kernel;

}  // namespace kerrball::eigen
