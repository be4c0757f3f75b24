#include "kerrball/counting/parts.hpp"

#include <algorithm>

#include "kerrball/ball/bounds.hpp"

namespace kerrball::counting {
namespace {

Window reflect_window(const Window& w) { return {-w.re_high, -w.re_low, w.im_low, w.im_high}; }

bool has_area(const Window& w) { return w.re_low < w.re_high && w.im_low < w.im_high; }

/// A short decimal at or below x, and within 1e-15 of it.
Rational round_down_to_decimal(double x) {
  const Rational scale = Rational::power_of_ten(15);
  return floor(Real::from_double(x, error_precision).exact_midpoint() * scale) / scale;
}

}  // namespace

Window WindowPart::to_original(const Window& within) const {
  return is_mirrored ? reflect_window(within) : within;
}

// The margins differ, so that no node falls on the imaginary axis by symmetry.
Rectangle WindowPart::inflate_by(double margin) const {
  const auto make_corner = [](const Rational& re, const Rational& im, double corner_margin) {
    return Rectangle::from_ball({Real(re, error_precision), Real(im, error_precision)},
                                corner_margin);
  };
  const Rectangle low = make_corner(window.re_low, window.im_low, 0.83 * margin);
  const Rectangle high = make_corner(window.re_high, window.im_high, margin);
  return {low.re_low, high.re_high, low.im_low, high.im_high};
}

Window WindowPart::clip_to(const Rectangle& r) const {
  const Window intersection{std::max(window.re_low, round_down_to_decimal(r.re_low)),
                            std::min(window.re_high, -round_down_to_decimal(-r.re_high)),
                            std::max(window.im_low, round_down_to_decimal(r.im_low)),
                            std::min(window.im_high, -round_down_to_decimal(-r.im_high))};
  return has_area(intersection) ? intersection : window;
}

DividedWindow divide_window(const Sector& sector, const Window& window, const Rational& strip) {
  const auto clip_right_of_strip = [&](Window w) {
    w.re_low = std::max(w.re_low, strip);
    return w;
  };
  Window above = window;
  above.re_low = std::max(window.re_low, -strip);
  above.re_high = std::min(window.re_high, strip);
  Window cut = above;
  above.im_low = std::max(window.im_low, strip);
  cut.im_high = std::min(window.im_high, strip);

  DividedWindow divided{
      {{sector, clip_right_of_strip(window)},
       {{sector.s, -sector.m, sector.a}, clip_right_of_strip(reflect_window(window)), true},
       {sector, above}},
      {}};
  std::erase_if(divided.parts, [](const WindowPart& part) { return !has_area(part.window); });
  if (has_area(cut)) divided.excluded.push_back(cut);
  return divided;
}

}  // namespace kerrball::counting
