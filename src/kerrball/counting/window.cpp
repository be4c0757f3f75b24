#include "kerrball/counting/window.hpp"

#include <utility>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// The exact lower and upper bounds of a finite ball.
std::pair<Rational, Rational> get_exact_bounds(const Real& x) {
  const Rational middle = x.exact_midpoint(), radius = x.radius().exact_midpoint();
  return {middle - radius, middle + radius};
}

void validate_sides(const Rational& low, const Rational& high, const char* part) {
  if (-Window::max_frequency <= low && low < high && high <= Window::max_frequency) return;
  throw BadInput(
      fmt::format("window has {0} omega from {1} to {2}: expected -{3} <= low < high <= {3}", part,
                  quote(low.to_string()), quote(high.to_string()), Window::max_frequency));
}

}  // namespace

bool Window::contains(const Complex& omega) const {
  if (!omega.is_finite()) return false;
  const auto [left, right] = get_exact_bounds(omega.real());
  const auto [bottom, top] = get_exact_bounds(omega.imag());
  return re_low <= left && right <= re_high && im_low <= bottom && top <= im_high;
}

bool Window::excludes(const Complex& omega) const {
  if (!omega.is_finite()) return false;
  const auto [left, right] = get_exact_bounds(omega.real());
  const auto [bottom, top] = get_exact_bounds(omega.imag());
  return right < re_low || re_high < left || top < im_low || im_high < bottom;
}

void validate(const Window& window) {
  validate_sides(window.re_low, window.re_high, "Re");
  validate_sides(window.im_low, window.im_high, "Im");
}

std::string describe(const Window& window) {
  return fmt::format("Re {} to {}, Im {} to {}", window.re_low.to_string(),
                     window.re_high.to_string(), window.im_low.to_string(),
                     window.im_high.to_string());
}

}  // namespace kerrball
