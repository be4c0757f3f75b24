// Mixing coefficients in JSON, CSV and text, for both modes and harmonics.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/value.hpp"
#include "kerrball/angular/harmonic.hpp"

namespace kerrball {

/// "mixing", a list of l and coefficient, and "mixing_tail". Both are null if `mixing` is.
Value serialize_mixing(const Mixing* mixing, long digits);
/// The same for the coefficients from `lowest` on, and a bound of the 2-norm of the others.
Value serialize_mixing(int lowest, const std::vector<Complex>& coefficients, const Real& tail,
                       long digits);

/// Appends the CSV columns of both keys, for the union of the harmonics of `labels`.
void append_mixing_columns(std::vector<std::string>& columns, const std::vector<ModeLabel>& labels,
                           std::optional<int> l_max);

/// An indented line for each coefficient in `row`, and one for the tail.
std::string format_mixing(const Value& row, long digits);

}  // namespace kerrball
