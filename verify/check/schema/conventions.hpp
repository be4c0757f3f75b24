// The conventions in which a table can state the same result. Each is one row of the table in
// convention_table.cpp, from which the options, the conversion and the diagnosis all follow.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include "verify/check/schema/row.hpp"

namespace kerrball::check {

/// One option each. Conventions of the labels and of the frequency are applied in this order.
enum class ConventionKind : std::uint8_t {
  s,
  parts,
  mass_frame,
  units,
  spin_units,
  damping,
  im_sign,
  first_n,
  repeats,
  branch,
  sense,
  m_sign,
  negative_m,
  negative_a,
  re_sign,
  pair,
  separation,
  excitation,
  mixing,
  mixing_phase,
  harmonic_norm,
  harmonic_scale,
  harmonic_sign,
  in_norm,
  up_norm,
  flux_m,
  flux_scale,
  shift,
  count
};

/// What a kind of convention transforms.
enum class ConventionTarget { labels, frequency, output };

struct ConventionOption {
  ConventionKind kind;
  std::string_view flag;
  ConventionTarget target;
  std::string_view help;
};
/// In the order of ConventionKind.
std::span<const ConventionOption> list_convention_options();
inline const ConventionOption& get_option(ConventionKind kind) {
  return list_convention_options()[static_cast<std::size_t>(kind)];
}

/// Enclosures by key and index. The index of a pointwise output is that of its coordinate.
class ProvedValues {
 public:
  void set(std::string_view key, Complex value, int index = 0) {
    values_[{key, index}] = std::move(value);
  }
  bool contains(std::string_view key, int index) const { return values_.contains({key, index}); }
  const Complex& get(std::string_view key, int index = 0) const { return values_.at({key, index}); }

 private:
  std::map<std::pair<std::string_view, int>, Complex> values_;
};

/// A row's labels during their conversion to kerrball's conventions.
struct LabelConversion {
  const Row& row;
  ModeLabel label;
  Spin a = {};
  /// Whether the row specifies the member of a pair.
  bool has_member = false;
};

/// A row's frequency during its conversion to M omega.
struct FrequencyConversion {
  const Row& row;
  const Spin& a;
  /// The second number, as printed.
  Real damping;
  /// M divided by the file's unit of time.
  Real time_scale;
  Real re;
  Real im;
  /// Whether the mass includes the factor 1 + z.
  bool is_redshifted = false;
};

/// The true value of an output during its conversion to the file's conventions.
struct OutputConversion {
  const Row& row;
  const ModeLabel& label;
  const ProvedValues& proved;
  int index;
  Complex value;
};

struct Convention {
  ConventionKind kind;
  /// The option's value. The first of each kind is kerrball's own convention.
  std::string_view name;
  /// Completes "the rows have ...".
  std::string_view description;
  std::variant<std::monostate, void (*)(LabelConversion&), void (*)(FrequencyConversion&),
               void (*)(OutputConversion&)>
      convert = {};
  bool requires_mass = false;
};
std::span<const Convention> list_conventions(ConventionKind kind);
std::vector<std::string> list_convention_names(ConventionKind kind);
/// Ignores letter case. Throws BadInput if there is no such convention.
const Convention& get_convention(ConventionKind kind, std::string_view name);
/// "--units 2M".
std::string format_convention(const Convention& convention);

/// One convention of each kind.
class Conventions {
 public:
  const Convention& operator[](ConventionKind kind) const;
  bool is(ConventionKind kind, std::string_view name) const { return (*this)[kind].name == name; }
  bool is_default(ConventionKind kind) const {
    return indices_[static_cast<std::size_t>(kind)] == 0;
  }
  /// The first that requires the mass, or null.
  const Convention* find_mass_dependent() const;
  void set(const Convention& convention);
  void set(ConventionKind kind, std::string_view name) { set(get_convention(kind, name)); }
  /// Those that differ from `other`.
  std::vector<const Convention*> list_changes(const Conventions& other) const;
  /// The options that select those that are not defaults.
  std::string to_string() const;

  /// Absent labels become 0. Throws BadInput if the spin is out of range or a required mass is
  /// absent.
  LabelConversion convert_labels(const Row& row) const;
  /// M omega from the frequency's two numbers. Not finite for a damping time of 0.
  Complex convert_frequency(const Complex& printed, const Row& row, const Spin& a) const;
  /// The value that a file in these conventions must print.
  Complex convert_output(std::span<const ConventionKind> kinds, OutputConversion conversion) const;

 private:
  template <class Conversion>
  void apply(ConventionKind kind, Conversion& conversion) const;

  std::array<std::uint8_t, static_cast<std::size_t>(ConventionKind::count)> indices_{};
};

/// Throws BadInput if the row, in these conventions, has labels or a spin that cannot exist.
void validate_row(const Row& row, const Conventions& conventions);

}  // namespace kerrball::check
