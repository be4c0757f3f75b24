// LaneBall's sum of products, for any vector width. Trusted: see docs/proofs/lane-ball.md.
//
// A Backend has a Vector of doubles, and correctly rounded fma() and sqrt(). It must be in an
// anonymous namespace, so that no code is shared between instruction sets.
#pragma once

#include <array>
#include <cstddef>
#include <cstring>

#include "kerrball/ball/kernels/lane_kernel.hpp"

namespace kerrball {

/// Constants of a sum, in units of the sum S of its terms' sizes.
template <int N>
struct LaneSumBounds {
  double bias[N - 1];  ///< three times the sum of the moduli added at each level but the last
  double error;        ///< of the centre
};

template <int N>
consteval LaneSumBounds<N> compute_lane_sum_bounds(int term_count) {
  constexpr double unit_roundoff = 0x1p-53, limb_ratio = 0x1p-52, slack = 1 + 0x1p-20;
  const int real_products = 2 * term_count;
  LaneSumBounds<N> bounds{};
  double level_sum = slack, power = 1;
  for (int k = 0; k + 1 < N; ++k) {
    bounds.bias[k] = 3 * level_sum;
    const double addition_errors = real_products * (k + 1) * (k + 1) * 4 * level_sum;
    level_sum = slack * ((k + 2) * power * limb_ratio +
                         unit_roundoff * ((k + 1) * power + addition_errors));
    power *= limb_ratio;
  }
  const int rounding_depth = N + (N - 1) * (N - 1) + real_products + 1;
  bounds.error = 1.415 * (rounding_depth * unit_roundoff * level_sum + N * power * limb_ratio);
  return bounds;
}

template <class Backend, int N>
class LaneSummation {
 public:
  using Ball = LaneBall<N>;

  static void sum_terms(typename Ball::Data& result, const Product<Ball>* terms,
                        std::size_t term_count) {
    for (int lane = 0; lane < lane_count; lane += sizeof(Vector) / sizeof(double))
      sum_lanes(result, terms, term_count, lane);
  }

 private:
  using Vector = typename Backend::Vector;

  /// A real sum. Level k < N - 1 stays within a third of its bias, so that its changes are exact.
  class Levels {
   public:
    [[gnu::always_inline]] Levels(const LaneSumBounds<N>& bounds, Vector scale) {
#pragma GCC unroll 4
      for (int k = 0; k + 1 < N; ++k) sum_[k] = bounds.bias[k] * scale;
      sum_[N - 1] = Vector{};
    }

    /// Adds the products of limbs x[i] and y[j] with i + j < N and j < y_count.
    template <int y_count>
    [[gnu::always_inline]] void add_product(const Vector* x, const Vector* y) {
      Vector last{};
#pragma GCC unroll 4
      for (int j = 0; j < y_count; ++j) {
#pragma GCC unroll 4
        for (int i = 0; i + j < N; ++i) add_limb_product(i + j, x[i], y[j], last);
      }
      sum_[N - 1] += last;
    }

    /// Removes the biases and moves the leading bits into the first limbs, exactly.
    [[gnu::always_inline]] void get_limbs(const LaneSumBounds<N>& bounds, Vector scale,
                                          Vector* limbs) const {
      Vector rest = sum_[0] - bounds.bias[0] * scale;
#pragma GCC unroll 4
      for (int k = 1; k < N; ++k) {
        Vector next = sum_[k];
        if (k + 1 < N) next -= bounds.bias[k] * scale;
        limbs[k - 1] = rest + next;  // Knuth's TwoSum
        const Vector next_part = limbs[k - 1] - rest;
        rest = (rest - (limbs[k - 1] - next_part)) + (next - next_part);
      }
      limbs[N - 1] = rest;
    }

   private:
    /// Each level passes its exact rounding error to the next one.
    [[gnu::always_inline]] void add_value(int level, Vector value, Vector& last) {
#pragma GCC unroll 4
      for (int k = 0; k + 1 < N; ++k) {
        if (k < level) continue;
        const Vector previous = sum_[k];
        sum_[k] = previous + value;
        value += previous - sum_[k];
      }
      last += value;
    }

    [[gnu::always_inline]] void add_limb_product(int level, Vector x, Vector y, Vector& last) {
      if (level == N - 1) {
        last = Backend::fma(x, y, last);
      } else if (level == N - 2) {
        const Vector previous = sum_[N - 2];
        sum_[N - 2] = Backend::fma(x, y, previous);
        last += Backend::fma(x, y, previous - sum_[N - 2]);
      } else {
        const Vector rounded = x * y;
        add_value(level, rounded, last);
        add_value(level + 1, Backend::fma(x, y, -rounded), last);
      }
    }

    Vector sum_[N];
  };

  [[gnu::always_inline]] static Vector broadcast(double x) { return x - Vector{}; }
  [[gnu::always_inline]] static Vector load(const LaneDoubles& x, int lane) {
    Vector v;
    std::memcpy(&v, &x[lane], sizeof v);
    return v;
  }
  [[gnu::always_inline]] static void store(LaneDoubles& x, int lane, Vector v) {
    std::memcpy(&x[lane], &v, sizeof v);
  }
  [[gnu::always_inline]] static void load_limbs(const std::array<LaneDoubles, N>& x, int lane,
                                                double sign, Vector* limbs) {
#pragma GCC unroll 4
    for (int k = 0; k < N; ++k) limbs[k] = sign * load(x[k], lane);
  }

  [[gnu::always_inline]] static void add_term(const Product<Ball>& term, int lane, Levels& re,
                                              Levels& im) {
    Vector x_re[N], x_im[N], y[N];
    load_limbs(term.x->data().re, lane, 1, x_re);
    load_limbs(term.x->data().im, lane, 1, x_im);
    const auto multiple = static_cast<double>(term.multiple);
    if (term.y == nullptr) {
      y[0] = broadcast(multiple);
      re.template add_product<1>(x_re, y);
      im.template add_product<1>(x_im, y);
      return;
    }
    load_limbs(term.y->data().re, lane, multiple, y);
    re.template add_product<N>(x_re, y);
    im.template add_product<N>(x_im, y);
    load_limbs(term.y->data().im, lane, multiple, y);
    im.template add_product<N>(x_re, y);
    load_limbs(term.y->data().im, lane, -multiple, y);
    re.template add_product<N>(x_im, y);
  }

  [[gnu::always_inline]] static Vector bound_size(const Vector* re, const Vector* im) {
    Vector size = Backend::sqrt(Backend::fma(re[0], re[0], im[0] * im[0]));
    double factor = 1;
#pragma GCC unroll 4
    for (int k = 1; k < N; ++k) {
      factor *= 0x1p52;
      const Vector limb_size = factor * (Backend::abs(re[k]) + Backend::abs(im[k]));
      size = size < limb_size ? limb_size : size;
    }
    return Backend::fma(size, broadcast(1 + 0x1p-50), broadcast(lane_floor));
  }

  [[gnu::always_inline]] static void sum_lanes(typename Ball::Data& result,
                                               const Product<Ball>* terms, std::size_t term_count,
                                               int lane) {
    static_assert(Ball::max_terms == 4);
    static constexpr LaneSumBounds<N> bounds_by_count[] = {
        compute_lane_sum_bounds<N>(0), compute_lane_sum_bounds<N>(1), compute_lane_sum_bounds<N>(2),
        compute_lane_sum_bounds<N>(3), compute_lane_sum_bounds<N>(4)};
    bool is_within_limits = term_count <= Ball::max_terms;
    const LaneSumBounds<N>& bounds = bounds_by_count[is_within_limits ? term_count : 0];

    Vector scale = broadcast(lane_floor), radius = scale;
    for (std::size_t i = 0; i < term_count; ++i) {
      const auto& [x, y, multiple] = terms[i];
      is_within_limits &= -Ball::max_multiplier <= multiple && multiple <= Ball::max_multiplier;
      const Vector x_size = load(x->data().size, lane), x_radius = load(x->data().radius, lane);
      Vector y_size = Backend::abs(broadcast(static_cast<double>(multiple)));
      if (y == nullptr) {
        radius = Backend::fma(x_radius, y_size, radius);
      } else {
        y_size = load(y->data().size, lane);
        const Vector y_radius = load(y->data().radius, lane);
        radius += Backend::fma(x_radius, y_size + y_radius, x_size * y_radius);
      }
      scale = Backend::fma(x_size, y_size, scale);
    }

    Levels re(bounds, scale), im(bounds, scale);
    for (std::size_t i = 0; i < term_count; ++i) add_term(terms[i], lane, re, im);
    Vector re_limbs[N], im_limbs[N];
    re.get_limbs(bounds, scale, re_limbs);
    im.get_limbs(bounds, scale, im_limbs);
#pragma GCC unroll 4
    for (int k = 0; k < N; ++k) {
      store(result.re[k], lane, re_limbs[k]);
      store(result.im[k], lane, im_limbs[k]);
    }
    store(result.size, lane, bound_size(re_limbs, im_limbs));
    radius = Backend::fma(scale, broadcast(bounds.error), radius) * (1 + 0x1p-48);
    const Vector ceiling = broadcast(is_within_limits ? lane_ceiling : 0);
    store(result.radius, lane, scale + radius < ceiling ? radius : broadcast(HUGE_VAL));
  }
};

template <class Backend>
consteval LaneKernel make_lane_kernel(const char* name) {
  return {name,
          {&LaneSummation<Backend, 2>::sum_terms, &LaneSummation<Backend, 3>::sum_terms,
           &LaneSummation<Backend, 4>::sum_terms}};
}

}  // namespace kerrball
