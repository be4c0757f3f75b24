// A quantity that `check` can compare: its inputs, outputs and conventions, and the function that
// proves it. Each is defined in quantities/, and listed in quantity.cpp.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "kerrball/modes/prove.hpp"
#include "kerrball/scattering/cut_side.hpp"
#include "verify/check/schema/conventions.hpp"

namespace kerrball::check {

/// An exact input other than the labels. `names` is a space-separated list of column names, in
/// lower case and without punctuation; so are the lists in OutputSpec.
struct InputSpec {
  std::string_view key;
  std::string_view names;
  bool is_complex = false;
  /// A real input that only the pointwise outputs require, such as x. Rows that differ only in it
  /// share one call of Quantity::prove. It must be the last input.
  bool is_coordinate = false;
  /// A word that a real input accepts in place of a number. It is read as get_keyword_value().
  std::string_view keyword = {};
};

/// No real input can have this value.
inline ComplexRational get_keyword_value() { return {0, 1}; }

/// The divisor of the distance from the true value: 1, max(1, |value|) or |value|.
enum class ErrorScale { absolute, mixed, relative };

enum class OutputShape {
  scalar,
  indexed,   ///< one column per index, as re_mixing_3 is
  pointwise  ///< depends on the coordinate
};

struct OutputSpec {
  /// The suffix of the report's key error_KEY and of the option --tol-KEY, if there is one.
  std::string_view key;
  std::string_view description;
  std::string_view names;
  /// These are used only if no column has one of `names`.
  std::string_view weak_names = {};
  ErrorScale scale = ErrorScale::relative;
  OutputShape shape = OutputShape::scalar;
  /// Applied to the true value in this order.
  std::vector<ConventionKind> conventions = {};
  /// Accompanies the main result. Its default tolerance is 10 tol plus its printed rounding.
  bool is_auxiliary = false;
  /// Read only if --with lists its key.
  bool is_opt_in = false;
  /// Whether it exists only for some inputs, so that its cell may be empty.
  bool may_be_empty = false;
  /// For an indexed output: the index of a column without digits, or 0 if that needs an index
  /// column.
  int default_index = 0;
};

struct ProofRequest {
  ModeLabel label;
  Spin a;
  /// In the order of Quantity::inputs, without the coordinate.
  std::vector<ComplexRational> inputs = {};
  std::vector<Rational> coordinates = {};
  /// The rows that share this request, in the order of their coordinates.
  std::vector<const Row*> rows = {};
  /// The proved mode, if the quantity has the label n.
  const KerrEnclosure* mode = nullptr;
  /// The largest index of each requested output; 0 unless the output is indexed.
  std::map<std::string_view, int> max_indices = {};
  long digits = 0;
  Potentials potentials = {};
  /// ReadOptions::parameters.
  const std::map<std::string, std::string>* parameters = nullptr;
};

struct Quantity {
  std::string_view name;
  /// The letters of its labels, from "slmna". With n it belongs to a mode, whose frequency is also
  /// checked if the table has it.
  std::string_view labels;
  /// The list that contains its rows in kerrball's JSON.
  std::string_view report_key;
  std::vector<InputSpec> inputs;
  std::vector<OutputSpec> outputs;
  /// Adds enclosures of the requested outputs, and of the values that their conventions use. For a
  /// mode, "omega", "A" and "c" are already present. Throws Unproved or BadInput with the cause.
  void (*prove)(const ProofRequest& request, ProvedValues& values);

  bool has_label(char letter) const { return labels.find(letter) != std::string_view::npos; }
  bool belongs_to_mode() const { return has_label('n'); }
  /// Whether the frequency is the main result.
  bool requires_frequency() const { return name == "mode"; }
};

/// The first is `mode`.
std::span<const Quantity> list_quantities();
/// Throws BadInput if there is none.
const Quantity& get_quantity(std::string_view name);

/// The value of --side.
CutSide get_cut_side(const ProofRequest& request);

/// The inputs and outputs that several quantities share.
inline constexpr std::string_view radius_names = "r r0 rm r0m p";
InputSpec make_frequency_input();
OutputSpec make_separation_output();
OutputSpec make_mixing_output();

}  // namespace kerrball::check
