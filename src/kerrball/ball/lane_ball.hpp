// Four independent complex discs, one per SIMD lane, whose centres are sums of two to four doubles.
// Every back end gives the same bits. Callers must have a FloatEnvironmentGuard. See
// docs/proofs/lane-ball.md.
#pragma once

#include <array>
#include <complex>
#include <span>
#include <utility>

#include "kerrball/ball/fast_ball.hpp"
#include "kerrball/ball/lane_bound.hpp"

namespace kerrball {

inline constexpr int min_lane_limbs = 2;
inline constexpr int max_lane_limbs = 4;
/// The approximate accuracy of one operation with this many limbs, relative to its terms.
constexpr Precision get_lane_bits(int limb_count) { return 45 * limb_count + 7; }

/// In each lane, the disc about the sum of re[k] + i im[k]. A lane is not finite after a modulus
/// reaches about 2^500, and each operation adds at least 2^-500 to its radius.
template <int N>
class LaneBall {
 public:
  static constexpr Precision bits = get_lane_bits(N);
  /// A sum that exceeds either limit is not finite.
  static constexpr std::size_t max_terms = 4;
  static constexpr long max_multiplier = 1L << 53;

  struct alignas(32) Data {
    std::array<LaneDoubles, N> re, im;
    LaneDoubles radius;  ///< infinite if the lane is not finite
    LaneDoubles size;    ///< bounds the modulus of the centre, and 2^(52 k) times that of limb k
  };

  /// The point 0.
  LaneBall() : data_{} {}
  /// These two set every lane. The precision is ignored, as for FastBall.
  LaneBall(long n, Precision /*precision*/);
  explicit LaneBall(const Complex& z);

  /// Converts the binary values exactly.
  void set_lane(int lane, std::complex<double> z);
  void set_lane(int lane, const Complex& z);
  /// A disc that contains every point within `error` of the lane's.
  FastBall<N> get_lane(int lane, const Magnitude& error = {}) const;
  const Data& data() const { return data_; }
  static constexpr Precision precision() { return bits; }
  /// Whether every lane is finite.
  bool is_finite() const {
    return data_.radius[0] + data_.radius[1] + data_.radius[2] + data_.radius[3] < HUGE_VAL;
  }

  /// A lane is not finite if its disc may contain 0.
  LaneBall reciprocal() const;

  friend LaneBall operator*(const LaneBall& z, const LaneBall& w) { return sum({{z, w}}); }
  friend LaneBall operator*(long n, const LaneBall& z) { return sum({{z, n}}); }
  friend LaneBall operator+(const LaneBall& z, const LaneBall& w) { return sum({{z, 1}, {w, 1}}); }
  friend LaneBall operator-(const LaneBall& z, const LaneBall& w) { return sum({{z, 1}, {w, -1}}); }
  friend LaneBall operator/(const LaneBall& z, const LaneBall& w) { return z * w.reciprocal(); }
  friend LaneBall operator*(const LaneBall& z, long n) { return n * z; }
  friend LaneBall operator+(const LaneBall& z, long n) { return z + LaneBall(n, bits); }
  friend LaneBall operator+(long n, const LaneBall& z) { return z + n; }
  friend LaneBall operator-(const LaneBall& z, long n) { return z - LaneBall(n, bits); }
  friend LaneBall operator-(long n, const LaneBall& z) { return LaneBall(n, bits) - z; }
  friend LaneBall sqr(const LaneBall& z) { return z * z; }
  friend LaneBall times_i(LaneBall z) {
    std::swap(z.data_.re, z.data_.im);
    for (LaneDoubles& limb : z.data_.re) {
      for (double& x : limb) x = -x;
    }
    return z;
  }
  friend LaneBall operator-(LaneBall z) {
    for (int k = 0; k < N; ++k) {
      for (double& x : z.data_.re[k]) x = -x;
      for (double& x : z.data_.im[k]) x = -x;
    }
    return z;
  }

  // Overloads of the functions in dot.hpp and magnitude.hpp.
  friend LaneBall dot(std::span<const Product<LaneBall>> terms, Precision) {
    return LaneBall(terms);
  }
  friend LaneBall inflated(const LaneBall& z, const Magnitude& error) {
    LaneBall disc;
    disc.data_.radius.fill(error.exponent() < 500 ? error.approx() : HUGE_VAL);
    return z + disc;
  }
  friend LaneBall rescale_to_centre(const LaneBall& w, LaneBall z) {
    z.add_divisor_error(w);
    return z;
  }
  friend LaneBall get_centre(LaneBall z) {
    for (double& radius : z.data_.radius) radius = radius < HUGE_VAL ? 0 : radius;
    return z;
  }
  friend LaneBound bound_radius(const LaneBall& z) {
    LaneBound bound;
    bound.lanes = z.data_.radius;
    return bound;
  }
  /// After cancellation it may overestimate by 2^-32 times the terms of the last sum.
  friend LaneBound bound_abs(const LaneBall& z) {
    LaneBound size;
    size.lanes = z.data_.size;
    return size + bound_radius(z);
  }

 private:
  explicit LaneBall(std::span<const Product<LaneBall>> terms);
  static LaneBall sum(std::initializer_list<Product<LaneBall>> terms) {
    return LaneBall(std::span(terms.begin(), terms.size()));
  }
  void set_size_and_radius(int lane, double radius);
  void broadcast_first_lane();
  void add_divisor_error(const LaneBall& w);

  Data data_;
};

}  // namespace kerrball
