// The text that identifies modes, spins and gauges in plots.
#pragma once

#include <string>
#include <string_view>

#include <fmt/format.h>

#include "kerrball/kerr/gauge.hpp"
#include "kerrball/kerr/labels.hpp"

namespace kerrball::plot {

/// Replaces each hyphen by a minus sign.
inline std::string replace_minus_signs(std::string text) {
  for (auto index = text.find('-'); index != std::string::npos; index = text.find('-', index)) {
    text.replace(index, 1, "−");
  }
  return text;
}

inline std::string format_gauge_title(Gauge gauge) {
  return gauge == Gauge::radial ? "radial fixing" : "Cauchy fixing";
}

/// "(l, m, n)", with ", −" after n if `is_mirror`. A prime marks the second member of a pair.
inline std::string format_mode_indices(const ModeLabel& label, bool is_mirror = false) {
  return replace_minus_signs(fmt::format("({}, {}, {}{}{})", label.l, label.m, label.n,
                                         label.member > 0 ? "′" : "", is_mirror ? ", -" : ""));
}
inline constexpr std::string_view mode_indices_caption =
    "labels: (ℓ, m, n), and (ℓ, m, n, −) on the mirror branch";

inline std::string format_spin_weight(int s) {
  return replace_minus_signs(fmt::format("s = {}", s));
}

inline std::string format_mode_title(const ModeLabel& label, const Spin& a) {
  return fmt::format("{}, (ℓ, m, n) = {} {}", format_spin_weight(label.s),
                     format_mode_indices(label), to_string(to_rotation_branch(label, a).branch));
}

inline std::string format_spin_title(const Spin& a) {
  return "a/M = " + replace_minus_signs(a.to_string());
}

}  // namespace kerrball::plot
