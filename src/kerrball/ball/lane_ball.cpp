#include "kerrball/ball/lane_ball.hpp"

#include <cmath>

#include "kerrball/ball/kernels/lane_kernel.hpp"

namespace kerrball {
namespace {

/// Moves the nearest double out of x, exactly.
double extract_double(arf_struct* x) {
  if (arf_is_zero(x) != 0) return 0;
  const double limb = arf_get_d(x, ARF_RND_NEAR);
  arf_t exact;
  arf_init(exact);
  arf_set_d(exact, limb);
  arf_sub(x, x, exact, ARF_PREC_EXACT, ARF_RND_DOWN);
  arf_clear(exact);
  return limb;
}

}  // namespace

template <int N>
LaneBall<N>::LaneBall(std::span<const Product<LaneBall>> terms) {
  static const LaneSum<N> sum_terms = get_default_lane_kernel().get_sum<N>();
  sum_terms(data_, terms.data(), terms.size());
}

template <int N>
LaneBall<N>::LaneBall(long n, Precision) : data_{} {
  if (-max_multiplier <= n && n <= max_multiplier) {
    set_lane(0, static_cast<double>(n));
  } else {
    set_lane(0, Complex(n, 64));
  }
  broadcast_first_lane();
}

template <int N>
LaneBall<N>::LaneBall(const Complex& z) : data_{} {
  set_lane(0, z);
  broadcast_first_lane();
}

template <int N>
void LaneBall<N>::broadcast_first_lane() {
  const auto broadcast = [](LaneDoubles& x) { x.fill(double{x[0]}); };
  for (int k = 0; k < N; ++k) broadcast(data_.re[k]), broadcast(data_.im[k]);
  broadcast(data_.radius), broadcast(data_.size);
}

// Requires that each limb is at most 2^-53 times the previous one, or below 2^-1000.
template <int N>
void LaneBall<N>::set_size_and_radius(int lane, double radius) {
  const double re = data_.re[0][lane], im = data_.im[0][lane];
  const double size = LaneBound::round_up(std::sqrt(re * re + im * im)) + lane_floor;
  data_.size[lane] = size;
  data_.radius[lane] = size + radius < lane_ceiling ? radius : HUGE_VAL;
}

template <int N>
void LaneBall<N>::set_lane(int lane, std::complex<double> z) {
  for (int k = 0; k < N; ++k) data_.re[k][lane] = data_.im[k][lane] = 0;
  data_.re[0][lane] = z.real(), data_.im[0][lane] = z.imag();
  set_size_and_radius(lane, 0);
}

template <int N>
void LaneBall<N>::set_lane(int lane, const Complex& z) {
  // The comparison also rejects an exponent that would make the exact subtraction huge.
  if (!z.is_finite() || Magnitude::from_ball(z.raw()).exponent() > 500)
    return set_lane(lane, HUGE_VAL);
  Complex rest = z.midpoint();
  for (int k = 0; k < N; ++k) {
    data_.re[k][lane] = extract_double(arb_midref(acb_realref(rest.raw())));
    data_.im[k][lane] = extract_double(arb_midref(acb_imagref(rest.raw())));
  }
  set_size_and_radius(lane, (Magnitude::from_ball(rest.raw()) + bound_radius(z)).approx());
}

template <int N>
FastBall<N> LaneBall<N>::get_lane(int lane, const Magnitude& error) const {
  if (!(data_.radius[lane] < HUGE_VAL)) return FastBall<N>::make_indeterminate();
  FastBall<N> centre;
  for (int k = 0; k < N; ++k) {
    const std::complex<double> limb(data_.re[k][lane], data_.im[k][lane]);
    if (limb == 0.0) continue;
    centre = k == 0 ? FastBall<N>::from_double(limb) : centre + FastBall<N>::from_double(limb);
  }
  Magnitude radius;
  mag_set_d(radius.raw(), data_.radius[lane]);
  return centre.inflated(radius + error);
}

// If |w - c| <= r < |c|, then |z c / w - z| <= |z| r / (|c| - r). The other limbs of c, and the
// rounding error of the modulus of the first, add up to less than 2^-50 times its size.
template <int N>
void LaneBall<N>::add_divisor_error(const LaneBall& w) {
  for (int lane = 0; lane < lane_count; ++lane) {
    const double re = w.data_.re[0][lane], im = w.data_.im[0][lane];
    const double first = std::sqrt(re * re + im * im);
    const double gap = first - LaneBound::round_up(w.data_.radius[lane] +
                                                   0x1p-50 * w.data_.size[lane] + lane_floor);
    const double ratio = LaneBound::round_up(w.data_.radius[lane] / gap);
    double& radius = data_.radius[lane];
    radius = LaneBound::round_up(radius + (data_.size[lane] + radius) * ratio);
    if (!(gap > 0 && radius < lane_ceiling)) radius = HUGE_VAL;
  }
}

// For any exact y and e = 1 - w y,   1 / w = y (1 + e + ... + e^(N-1)) + y e^N / (1 - e).
template <int N>
LaneBall<N> LaneBall<N>::reciprocal() const {
  LaneBall y;
  for (int lane = 0; lane < lane_count; ++lane) {
    const std::complex<double> first(data_.re[0][lane], data_.im[0][lane]);
    y.set_lane(lane, std::conj(first) / std::norm(first));
  }
  const LaneBall e = sum({{LaneBall(1, bits), 1}, {*this, y, true}});
  LaneBall result = y;
  LaneBound ratio = bound_radius(e);  // tighter than bound_abs(e), after this cancellation
  for (int k = 0; k < N; ++k) {
    for (int lane = 0; lane < lane_count; ++lane) {
      ratio.lanes[lane] = LaneBound::round_up(ratio.lanes[lane] + std::fabs(e.data_.re[k][lane]) +
                                              std::fabs(e.data_.im[k][lane]));
    }
  }
  LaneBound tail = bound_abs(y) * ratio;
  for (int k = 1; k < N; ++k) {
    result = sum({{y, 1}, {result, e}});
    tail = tail * ratio;
  }
  for (int lane = 0; lane < lane_count; ++lane) {
    const double gap = 1 - ratio.lanes[lane];
    const double radius = LaneBound::round_up(result.data_.radius[lane] + tail.lanes[lane] / gap);
    result.data_.radius[lane] = gap > 0 && radius < lane_ceiling ? radius : HUGE_VAL;
  }
  return result;
}

template class LaneBall<2>;
template class LaneBall<3>;
template class LaneBall<4>;

}  // namespace kerrball
