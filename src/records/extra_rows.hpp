// The optional quantities of a mode, in its row and in a file's parameters. See
// docs/guides/scattering.md.
#pragma once

#include <string>
#include <vector>

#include "io/value.hpp"
#include "kerrball/study/whole_modes.hpp"

namespace kerrball {

/// A key that the extras add to a row. "mixing" implies "mixing_tail".
struct ExtraKey {
  enum class Kind { label_status, range, real_ball, ball, mixing, shifts };

  std::string name;
  Kind kind;
  /// Of its column in the text format. Empty for a list, which has separate lines.
  std::string heading;
};

/// In row order. The CSV columns, the text format and the table reader all follow this list.
std::vector<ExtraKey> list_extra_keys(const ModeExtras& extras);

/// The range of |Re M omega| in which a label was counted, as {low, high}.
Value serialize_counted_range(int l);

/// serialize_mode(), then the requested extras. An unproved one is null, and `cause` then gives the
/// reason although the row has a mode.
Value serialize_whole_mode(const WholeMode& mode, const ModeExtras& extras, long digits);

/// The CSV columns of such rows.
std::vector<std::string> list_whole_mode_columns(const std::vector<ModeLabel>& labels,
                                                 const ModeExtras& extras);

/// The requested extras as parameters, in canonical form.
Value serialize_extras(const ModeExtras& extras);
/// The inverse, from all the parameters of a file. Throws BadInput.
ModeExtras deserialize_extras(const Value& parameters);

}  // namespace kerrball
