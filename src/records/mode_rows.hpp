// Kerr modes as rows of JSON and CSV, which the commands write and the verifier reads back.
// See docs/reference/output.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/value.hpp"
#include "kerrball/modes/find.hpp"

namespace kerrball {

/// s, l, m, n, q, branch (prograde or retrograde), a and member.
Value serialize_label(const ModeLabel& label, const Spin& a);
/// Reads s, l, m, n, branch and member. Throws BadInput.
ModeLabel deserialize_label(const Value& row);

/// omega, A and method; all null if there is no enclosure.
Value serialize_enclosure(const std::optional<KerrEnclosure>& enclosure, long digits);

/// The label, the enclosure, and `cause`: null, or the reason why there is no enclosure.
Value serialize_mode(const ModeResult& mode, long digits);

/// The CSV columns of serialize_mode().
std::vector<std::string> list_mode_columns();

}  // namespace kerrball
