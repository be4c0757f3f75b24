#include "python/ball_value.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball::python {
namespace {

constexpr Precision min_ball_bits = 100;
constexpr Precision max_ball_bits = 3400000;
constexpr Precision ball_guard_bits = 66;
/// 2^332193 is about 1e100000.
constexpr long max_ball_exponent = 332193;

Precision add_guard_bits(long bits) {
  return std::clamp(bits, min_ball_bits, max_ball_bits) + ball_guard_bits;
}

Real parse_interval(const std::string& centre, const std::string& radius, Precision precision) {
  Real interval(0, precision);
  const std::string text = centre + " +/- " + radius;
  if (arb_set_str(interval.raw(), text.c_str(), precision) != 0)
    throw BadInput(fmt::format("{} is not a ball: expected two decimals", quote(text)));
  return interval;
}

/// The bits of the centre's digits, or of its ratio to the radius if that is more.
long count_significant_bits(const std::string& centre, const std::string& radius) {
  const auto get_exponent = [](const std::string& text) {
    return Magnitude(parse_interval(text, "0", MAG_BITS)).exponent();
  };
  const long radius_exponent = get_exponent(radius);
  const bool is_exact = radius_exponent == -Magnitude::exponent_limit;
  return std::max(std::ssize(centre) * 10 / 3,
                  is_exact ? 0 : get_exponent(centre) - radius_exponent);
}

/// integer * 10^exponent, without trailing zeros.
std::string format_scaled(const Rational& integer, long exponent) {
  if (integer.sign() == 0) return "0";
  const std::string digits = integer.to_string();
  const auto length = static_cast<long>(digits.find_last_not_of('0')) + 1;
  return fmt::format("{}e{}", digits.substr(0, length), exponent + std::ssize(digits) - length);
}

/// Contains the square of this radius around z's midpoint. The unit of the last digit is at most
/// 1.01e-9 of the radius, and the result extends less than three units beyond the square.
DecimalBall round_outward(const Complex& z, const Magnitude& radius) {
  const Rational re = z.real().exact_midpoint(), im = z.imag().exact_midpoint();
  if (radius.is_zero()) return {re.to_string(), im.to_string(), "0"};
  const long exponent =
      std::lround(std::floor(static_cast<double>(radius.exponent() - 1) * std::log10(2.0))) - 9;
  const Rational scale = Rational::power_of_ten(-exponent);
  return {format_scaled(floor(re * scale), exponent), format_scaled(floor(im * scale), exponent),
          format_scaled(floor(radius.to_real().exact_midpoint() * scale) + 2, exponent)};
}

bool is_in_exponent_range(arb_srcptr x) {
  const auto is_small = [](const fmpz* exponent) {
    return !COEFF_IS_MPZ(*exponent) && std::labs(*exponent) <= max_ball_exponent;
  };
  return arb_is_finite(x) != 0 && is_small(ARF_EXPREF(arb_midref(x))) &&
         is_small(MAG_EXPREF(arb_radref(x)));
}

Complex apply_operation(Operation operation, const Complex& x, const Complex& y, Precision bits) {
  Complex result(0, bits);
  switch (operation) {
    case Operation::add:
      acb_add(result.raw(), x.raw(), y.raw(), bits);
      break;
    case Operation::subtract:
      acb_sub(result.raw(), x.raw(), y.raw(), bits);
      break;
    case Operation::multiply:
      acb_mul(result.raw(), x.raw(), y.raw(), bits);
      break;
    case Operation::divide:
      acb_div(result.raw(), x.raw(), y.raw(), bits);
      break;
    case Operation::power:
      return pow(x.at(bits), y);
    case Operation::abs:
      return abs(x.at(bits));
    case Operation::exp:
      return exp(x.at(bits));
    case Operation::log:
      return log(x.at(bits));
    case Operation::sqrt:
      return sqrt(x.at(bits));
  }
  return result;
}

std::string describe_ball(const BallValue& ball) {
  const auto& [re, im, radius] = ball.decimal();
  const std::string centre = ball.is_real() ? quote(re) : quote(re) + " + " + quote(im) + "j";
  return fmt::format("{} +/- {}", centre, quote(radius));
}

/// For a result that is not finite. Returns if the cause is an overflow.
void reject_singularity(Operation operation, const BallValue& x, const BallValue& y) {
  if (operation == Operation::exp) return;
  if (operation == Operation::power) {
    const Real logarithm = (y.get_enclosure(0) * log(x.get_enclosure(0))).real();
    if (logarithm.is_finite() && Magnitude(logarithm).exponent() > 16) return;
  }
  const bool is_division = operation == Operation::divide;
  throw Unproved(fmt::format("the result has no finite bound: the {} {} contains 0 or is too wide",
                             is_division ? "divisor" : "argument",
                             describe_ball(is_division ? y : x)));
}

}  // namespace

BallValue::BallValue(DecimalBall decimal, bool is_real)
    : is_real_(is_real), decimal_(std::move(decimal)) {}

BallValue::BallValue(Value printed)
    : is_real_(printed.kind() == Value::Kind::real_ball), printed_(std::move(printed)) {}

BallValue BallValue::enclose(Complex z, bool is_real) {
  arb_ptr re = acb_realref(z.raw()), im = acb_imagref(z.raw());
  if (!is_in_exponent_range(re) || !is_in_exponent_range(im)) {
    throw BadInput(
        "the result overflows or underflows: expected a centre and a radius between about "
        "1e-100000 and 1e100000");
  }
  BallValue ball;
  ball.is_real_ = is_real;
  ball.precision_ = std::min(add_guard_bits(acb_rel_accuracy_bits(z.raw())), z.precision());
  Magnitude& radius = ball.radius_.emplace();
  mag_max(radius.raw(), arb_radref(re), arb_radref(im));
  // 2^-27 of the radius covers the three units of round_outward().
  mag_set(arb_radref(re), (radius + ldexp(radius, -27)).raw());
  if (!is_real) mag_set(arb_radref(im), arb_radref(re));
  ball.enclosure_ = std::move(z);
  return ball;
}

const DecimalBall& BallValue::decimal() const {
  if (!decimal_) {
    decimal_ = radius_ ? round_outward(enclosure_, *radius_) : printed_.decimal();
    if (is_real_) decimal_->im = "0";
  }
  return *decimal_;
}

Precision BallValue::precision() const {
  if (precision_ == 0) {
    const auto& [re, im, radius] = decimal();
    precision_ = add_guard_bits(
        std::max(count_significant_bits(re, radius), count_significant_bits(im, radius)));
  }
  return precision_;
}

const Complex& BallValue::get_enclosure(Precision min_precision) const {
  const Precision bits = std::max(min_precision, precision());
  if (!radius_ && enclosure_.precision() != bits) {
    const auto& [re, im, radius] = decimal();
    enclosure_ = Complex(parse_interval(re, radius, bits),
                         is_real_ ? Real(0, bits) : parse_interval(im, radius, bits));
  }
  return enclosure_;
}

BallValue calculate(Operation operation, const BallValue& x, const BallValue& y,
                    Precision min_precision) {
  const Precision bits = std::max({x.precision(), y.precision(), min_precision});
  Complex result = apply_operation(operation, x.get_enclosure(bits), y.get_enclosure(bits), bits);
  if (!result.is_finite()) reject_singularity(operation, x, y);
  const bool is_real = operation == Operation::abs ||
                       (x.is_real() && y.is_real() && arb_is_zero(acb_imagref(result.raw())) != 0);
  return BallValue::enclose(std::move(result), is_real);
}

}  // namespace kerrball::python
