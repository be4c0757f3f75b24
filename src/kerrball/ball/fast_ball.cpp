#include "kerrball/ball/fast_ball.hpp"

#include "kerrball/ball/fast_sum.hpp"

namespace kerrball {
namespace {

static_assert(GMP_NUMB_BITS == 64);
constexpr long fast_limb_bits = 60;

/// Bits `low` to low + 59 of the natural number in `words`.
std::int64_t extract_limb(mp_srcptr words, long count, long low) {
  const auto get_word = [&](long i) { return i >= 0 && i < count ? words[i] : 0; };
  const long first = low >> 6, offset = low & 63;
  return static_cast<std::int64_t>(
      (get_word(first) >> offset | get_word(first + 1) << 1 << (63 - offset)) &
      ((mp_limb_t{1} << fast_limb_bits) - 1));
}

/// Reads x 2^-exponent, of modulus below 1, truncated toward 0. All limbs have the sign of x.
void read_limbs(std::span<std::int64_t> limbs, const arf_struct* x, long exponent) {
  if (arf_cmpabs_2exp_si(x, exponent - fast_limb_bits * std::ssize(limbs)) < 0) return;
  mp_srcptr words = nullptr;
  mp_size_t count = 0;
  ARF_GET_MPN_READONLY(words, count, x);
  long low = 64 * count + exponent - ARF_EXP(x);
  for (std::int64_t& limb : limbs) {
    low -= fast_limb_bits;
    limb = ARF_SGNBIT(x) ? -extract_limb(words, count, low) : extract_limb(words, count, low);
  }
}

/// Sets x to the value of `limbs` times 2^exponent, exactly, using two's complement.
void write_limbs(arf_struct* x, std::span<const std::int64_t> limbs, long exponent) {
  const long count = std::ssize(limbs);
  std::array<mp_limb_t, 8> words{};
  for (long k = 0; k < count; ++k) {
    const long low = fast_limb_bits * (count - 1 - k), first = low >> 6, offset = low & 63;
    words[first] |= static_cast<mp_limb_t>(limbs[k]) << offset;
    words[first + 1] |= static_cast<mp_limb_t>(limbs[k] >> 1 >> (63 - offset));
  }
  if (limbs[0] < 0) mpn_neg(words.data(), words.data(), count);
  mpz_t view;
  arf_set_mpz(x, mpz_roinit_n(view, words.data(), limbs[0] < 0 ? -count : count));
  arf_mul_2exp_si(x, x, exponent - fast_limb_bits * count);
}

/// An upper bound of x 2^-exponent, for x < 2^(exponent + 1000).
double to_units(const Magnitude& x, long exponent) {
  if (x.is_zero()) return 0;
  const auto shift = static_cast<int>(std::max(x.exponent() - exponent, -500L));
  return std::ldexp(static_cast<double>(MAG_MAN(x.raw())), shift - MAG_BITS);
}

/// The 30 leading bits of a normal double times 2^exponent, with `increment` added to the last.
Magnitude make_magnitude(double x, long exponent, mp_limb_t increment) {
  const auto word = std::bit_cast<std::uint64_t>(x);
  const mp_limb_t leading = ((word << 11 | std::uint64_t{1} << 63) >> (64 - MAG_BITS)) + increment;
  const mp_limb_t overflow = leading >> MAG_BITS;
  Magnitude result;
  MAG_MAN(result.raw()) = leading >> overflow;
  MAG_EXP(result.raw()) = exponent + static_cast<long>((word >> 52) + overflow) - 1022;
  return result;
}

}  // namespace

template <int N>
FastBall<N>::FastBall(long n, Precision) {
  if (n == 0) return;
  if (!Accumulator::is_valid_multiplier(n)) {
    *this = FastBall(Complex(n, 64));
    return;
  }
  exponent_ = std::bit_width(static_cast<std::uint64_t>(std::labs(n)));
  re_[0] = n * (std::int64_t{1} << (fast_limb_bits - exponent_));
  size_ = static_cast<double>(std::labs(re_[0])) * (0x1p-60 + 0x1p-110);
}

template <int N>
FastBall<N>::FastBall(const Complex& z) {
  const arf_struct *re = arb_midref(acb_realref(z.raw())), *im = arb_midref(acb_imagref(z.raw()));
  const Magnitude radius = bound_radius(z);
  const long exponent = std::max({arf_abs_bound_lt_2exp_si(re), arf_abs_bound_lt_2exp_si(im),
                                  radius.exponent(), -exponent_limit});
  if (exponent > exponent_limit) {  // includes every non-finite z
    *this = make_indeterminate();
    return;
  }
  Limbs re_limbs{}, im_limbs{};
  read_limbs(re_limbs, re, exponent);
  read_limbs(im_limbs, im, exponent);
  Accumulator sum(exponent, 0);
  sum.add_limbs(re_limbs, im_limbs, std::int64_t{1} << fast_limb_bits);
  sum.add_error(to_units(radius, exponent) + 1.5 * Accumulator::ulp);
  *this = sum.round_sum();
}

template <int N>
FastBall<N>::FastBall(const Magnitude& x) {
  if (std::labs(x.exponent()) > exponent_limit) {  // 0, tiny or huge
    if (!x.is_zero()) *this = inflated(x);
    return;
  }
  *this = FastBall(static_cast<long>(MAG_MAN(x.raw())), bits);
  exponent_ = x.exponent();
}

template <int N>
FastBall<N> FastBall<N>::from_double(std::complex<double> z) {
  const double larger = std::max(std::fabs(z.real()), std::fabs(z.imag()));
  if (!std::isnormal(larger) || !std::isfinite(z.real()) || !std::isfinite(z.imag()) ||
      larger < 0x1p-400 || larger > 0x1p400) {
    return FastBall(Complex::from_double(z, 53));
  }
  const long exponent = static_cast<long>(std::bit_cast<std::uint64_t>(larger) >> 52) - 1022;
  Limbs re{}, im{};
  z *= Accumulator::power_of_two(-exponent);
  for (int k = 0; k < N; ++k) {  // each line is exact
    z *= 0x1p60;
    re[k] = static_cast<std::int64_t>(z.real()), im[k] = static_cast<std::int64_t>(z.imag());
    z -= std::complex<double>(static_cast<double>(re[k]), static_cast<double>(im[k]));
  }
  Accumulator sum(exponent, 0);
  sum.add_limbs(re, im, std::int64_t{1} << fast_limb_bits);
  sum.add_error(1.5 * Accumulator::ulp);
  return sum.round_sum();
}

template <int N>
FastBall<N> FastBall<N>::make_indeterminate() {
  FastBall z;
  z.exponent_ = 0;
  z.radius_ = HUGE_VAL;
  return z;
}

template <int N>
Disc FastBall<N>::disc() const {
  Disc z;
  z.centre = Complex(0, fast_limb_bits * N);
  write_limbs(arb_midref(acb_realref(z.centre.raw())), re_, exponent_);
  write_limbs(arb_midref(acb_imagref(z.centre.raw())), im_, exponent_);
  z.radius = to_magnitude(radius_).to_real();
  return z;
}

template <int N>
std::complex<double> FastBall<N>::approx() const {
  const auto exponent = static_cast<int>(std::clamp(exponent_ - fast_limb_bits, -5000L, 5000L));
  return {std::ldexp(static_cast<double>(re_[0]), exponent),
          std::ldexp(static_cast<double>(im_[0]), exponent)};
}

template <int N>
Magnitude FastBall<N>::to_magnitude(double x) const {
  if (x > 0 && x < HUGE_VAL) return make_magnitude(x, exponent_, 1);
  return x == 0 ? Magnitude() : Magnitude::infinity();
}

template <int N>
Magnitude FastBall<N>::to_magnitude_lower(double x) const {
  return x > 0x1p-500 ? make_magnitude(x, exponent_, 0) : Magnitude();
}

template <int N>
FastBall<N> FastBall<N>::sum(std::span<const Product<FastBall>> terms) {
  if (terms.size() > max_terms) return make_indeterminate();
  long max_exponent = -2 * exponent_limit;
  for (const auto& [x, y, n] : terms) {
    if (!Accumulator::is_valid_multiplier(n)) return make_indeterminate();
    max_exponent = std::max(max_exponent, y != nullptr ? Accumulator::bound_exponent(*x, *y)
                                                       : Accumulator::bound_exponent(*x, n));
  }
  Accumulator sum(max_exponent, terms.size());
  std::size_t count = 0;
  for (const auto& [x, y, n] : terms) {
    y != nullptr ? sum.add(*x, *y, n) : sum.add(*x, n);
    if (++count % 8 == 0) sum.propagate_carries();
  }
  return sum.round_sum();
}

template <int N>
FastBall<N> FastBall<N>::multiply(const FastBall& z, const FastBall& w) {
  Accumulator sum(Accumulator::bound_exponent(z, w), 1);
  sum.add(z, w, 1);
  return sum.round_sum();
}

template <int N>
FastBall<N> FastBall<N>::multiply_by_integer(const FastBall& z, long n) {
  if (!Accumulator::is_valid_multiplier(n)) return make_indeterminate();
  Accumulator sum(Accumulator::bound_exponent(z, n), 1);
  sum.add(z, n);
  return sum.round_sum();
}

template <int N>
FastBall<N> FastBall<N>::sum(const FastBall& z, long sign, const FastBall& w) {
  Accumulator sum(std::max(z.exponent_, w.exponent_), 2);
  sum.add(z, 1);
  sum.add(w, sign);
  return sum.round_sum();
}

template <int N>
FastBall<N> FastBall<N>::add_products(const FastBall& x0, const FastBall& y0, const FastBall& x1,
                                      const FastBall& y1) {
  Accumulator sum(
      std::max(Accumulator::bound_exponent(x0, y0), Accumulator::bound_exponent(x1, y1)), 2);
  sum.add(x0, y0, 1);
  sum.add(x1, y1, 1);
  return sum.round_sum();
}

template <int N>
FastBall<N> FastBall<N>::add_products(const FastBall& x0, const FastBall& y0, const FastBall& x1,
                                      const FastBall& y1, const FastBall& x2, const FastBall& y2) {
  Accumulator sum(
      std::max({Accumulator::bound_exponent(x0, y0), Accumulator::bound_exponent(x1, y1),
                Accumulator::bound_exponent(x2, y2)}),
      3);
  sum.add(x0, y0, 1);
  sum.add(x1, y1, 1);
  sum.add(x2, y2, 1);
  return sum.round_sum();
}

template <int N>
FastBall<N> FastBall<N>::add_multiples(const FastBall& x0, long n0, const FastBall& x1, long n1) {
  if (!Accumulator::is_valid_multiplier(n0) || !Accumulator::is_valid_multiplier(n1))
    return make_indeterminate();
  Accumulator sum(
      std::max(Accumulator::bound_exponent(x0, n0), Accumulator::bound_exponent(x1, n1)), 2);
  sum.add(x0, n0);
  sum.add(x1, n1);
  return sum.round_sum();
}

template <int N>
FastBall<N> FastBall<N>::add_multiples(const FastBall& x0, long n0, const FastBall& x1, long n1,
                                       const FastBall& x2, long n2) {
  if (!Accumulator::is_valid_multiplier(n0) || !Accumulator::is_valid_multiplier(n1) ||
      !Accumulator::is_valid_multiplier(n2))
    return make_indeterminate();
  Accumulator sum(
      std::max({Accumulator::bound_exponent(x0, n0), Accumulator::bound_exponent(x1, n1),
                Accumulator::bound_exponent(x2, n2)}),
      3);
  sum.add(x0, n0);
  sum.add(x1, n1);
  sum.add(x2, n2);
  return sum.round_sum();
}

// For any exact y and e = 1 - w y,   1 / w = y / (1 - e) = y (1 + e) / (1 - e^2) = ...
template <int N>
FastBall<N> FastBall<N>::reciprocal() const {
  if (!(abs_lower() > 0)) return make_indeterminate();
  const std::complex<double> first(static_cast<double>(re_[0]), static_cast<double>(im_[0]));
  FastBall y = get_centre(
      from_double(std::conj(first) / std::norm(first)).scaled(fast_limb_bits - exponent_));
  FastBall e = dot<FastBall>({{FastBall(1, bits), 1}, {*this, y, true}}, bits);
  for (Precision accurate_bits = 100;; accurate_bits *= 2) {
    y = dot<FastBall>({{y, 1}, {y, e}}, bits);
    if (accurate_bits > bits + 6) break;
    e = e * e;
  }
  const double size =
      round_up(e.abs_upper() * Accumulator::power_of_two(std::min(e.exponent_, 500L)));
  const double tail_bound = round_up(size * size);
  if (!(tail_bound < 1)) return make_indeterminate();
  y.radius_ = round_up(y.radius_ + y.abs_upper() * tail_bound / (1 - tail_bound));
  return y;
}

template <int N>
FastBall<N> FastBall<N>::inflated(const Magnitude& error) const {
  const long exponent = error.exponent();
  if (exponent > exponent_limit) return make_indeterminate();
  FastBall z = *this;
  if (exponent > exponent_) {
    z = FastBall();
    z.exponent_ = exponent;
  }
  z.radius_ = round_up(z.radius_ + to_units(error, z.exponent_));
  return exponent > exponent_ ? z + *this : z;
}

template <int N>
FastBall<N> FastBall<N>::with_centre(const Limbs& re, long re_sign, const Limbs& im,
                                     long im_sign) const {
  Accumulator sum(exponent_, 1);
  const std::int64_t half = std::int64_t{1} << (fast_limb_bits - 1);
  sum.add_limbs(re, {}, re_sign * half);
  sum.add_limbs({}, im, im_sign * half);
  sum.add_error(radius_ / 2);
  return sum.round_sum();
}

template <int N>
FastBall<N> FastBall<N>::scaled(long exponent) const {
  FastBall z = *this;
  z.exponent_ += std::clamp(exponent, -4 * exponent_limit, 4 * exponent_limit);
  return Accumulator::clamp_exponent(z);
}

template class FastBall<1>;
template class FastBall<2>;
template class FastBall<3>;
template class FastBall<4>;
template class FastBall<5>;
template class FastBall<6>;
template class FastBall<7>;

}  // namespace kerrball
