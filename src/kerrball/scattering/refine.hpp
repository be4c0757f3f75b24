// Increases the precision until an enclosure has the requested digits.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "kerrball/ball/complex.hpp"

namespace kerrball::scattering {

/// The limit on the precision beyond bits_for_digits(digits).
inline constexpr Precision max_extra_bits = 4096;

/// Calls enclose(bits) with increasing bits until the result satisfies has_relative_digits().
/// Otherwise throws Unproved; the message refers to the quantity as `name`.
Complex refine_to_digits(std::string_view name, long digits,
                         const std::function<Complex(Precision)>& enclose);

/// As refine_to_digits(), for several balls that one call encloses. Returns the last result of
/// `enclose`. If one of its balls lacks the digits, the reason is appended to `causes`.
std::vector<Complex> refine_list_to_digits(
    std::string_view name, long digits, std::string& causes,
    const std::function<std::vector<Complex>(Precision)>& enclose);

/// Equivalent to has_relative_digits(), and faster for a ball that has some bits more.
bool is_refined(const Complex& z, long digits);

/// Runs `task`. If it throws Unproved, appends the message to `causes` unless already present.
void run_recording_failure(std::string& causes, const std::function<void()>& task);

/// An estimate of the bits that can cancel in the distance from a rational x to a pole.
Precision count_denominator_bits(const Rational& x);

}  // namespace kerrball::scattering
