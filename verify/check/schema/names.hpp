// The fixed meaning of a column name. It depends on neither the cells nor the other columns.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "verify/check/schema/quantity.hpp"

namespace kerrball::check {

enum class Role {
  s,
  l,
  m,
  n,
  a,
  q,
  branch,
  sense,
  side,  ///< a sense whose +1 is the regular branch
  member,
  packed,  ///< several labels in one cell
  spin,    ///< s or a
  mass,
  redshifted_mass,
  redshift,
  status,
  resolution,
  index,  ///< of the row's indexed output: the l' of a mixing coefficient
  omega,
  tau,
  rate,
  quality,
  input,
  output,
  ignored,  ///< an error, a guess or a modulus
  unknown
};

enum class Part { complete, re, im };

/// Lists of tokens are space-separated, in lower case and without punctuation.
struct RoleNames {
  Role role;
  /// Its name in --columns and in reports.
  std::string_view key;
  std::string_view names;
  /// These are used only if neither an option nor a column with one of `names` gives the role.
  std::string_view weak_names = {};
};
/// In the order of Role, up to Role::quality. From Role::omega on, a name may have modifiers.
std::span<const RoleNames> list_role_names();

enum class Modifier { re, im, unit, two_pi, minus, filler, reference, ignored };

struct ModifierNames {
  Modifier modifier;
  /// For a unit, its name in the table of conventions.
  std::string_view description;
  std::string_view names;
};
std::span<const ModifierNames> list_modifier_names();

/// Tokens that mark a column as a solver's result.
inline constexpr std::string_view result_tokens =
    "result results computed calculated calc numerical numeric num solver mine ours found root "
    "output value solution";

struct ColumnName {
  Role role = Role::unknown;
  /// For an input or an output, its index in the quantity's list.
  std::size_t item = 0;
  Part part = Part::complete;
  /// The token that gave the role; for packed labels, their order.
  std::string token = {};
  bool is_weak = false;
  bool is_reference = false;
  /// The conventions that a name such as Re(2M omega), tau_ms or -Im(omega) states.
  std::string_view unit = {};
  bool is_negated = false;
  /// The unrecognised tokens: "leaver" in omega_Leaver.
  std::string qualifier = {};
  /// The mode that it names: with letters, as in omega_n1, or with digits, as in omega220.
  Labels labels = {};
  std::string digits = {};

  bool is_label() const { return role < Role::omega; }
  bool is_frequency() const { return role >= Role::omega && role <= Role::quality; }
  bool is_result() const { return is_frequency() || role == Role::output; }
};

/// Ignores punctuation and a leading column number. Letter case matters only for one-letter
/// names: S, L, M and N are weak labels if `ignores_case`, and otherwise M is the mass.
ColumnName parse_column_name(std::string_view text, const Quantity& quantity,
                             bool ignores_case = false);

/// The key of a role, an input or an output, as --columns accepts it.
std::string format_column_name(const ColumnName& name, const Quantity& quantity);
std::string_view to_string(Role role);

/// The letters and digits of a name, in lower case.
std::string strip_punctuation(std::string_view text);

}  // namespace kerrball::check
