// One row of a table, with its numbers exactly as printed.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kerrball/ball/complex_rational.hpp"
#include "kerrball/kerr/gauge.hpp"
#include "kerrball/kerr/labels.hpp"
#include "verify/check/read/number.hpp"

namespace kerrball::check {

struct OutputSpec;

/// Labels that apply to a file, a block of rows or a column. The keys are s, l, m, n and a, and
/// member_key and sense_key.
using Labels = std::map<char, Rational>;
inline constexpr char member_key = 'k';
inline constexpr char sense_key = 'p';

struct OutputValue {
  const OutputSpec* output;
  /// Of an indexed output, such as the l' of a mixing coefficient; otherwise 0.
  int index;
  ComplexNumber number;
};

/// The potentials of a row's shifts.
struct Potentials {
  std::map<int, std::string> expressions = {};  ///< by the index of the shift
  Gauge gauge = Gauge::radial;
};

struct Row {
  long line = 0;
  /// Without s or a branch, the conventions supply them. A valid row lacks l or n only if it is
  /// unlabelled, or if its quantity has no such label.
  std::optional<int> s, l, m, n, member;
  std::optional<Branch> branch;
  /// If no column gives n: the number of preceding consecutive rows with the same labels.
  int repeat_count = 0;
  /// +1 or -1, which the conventions convert to a branch.
  std::optional<int> sense;
  std::optional<Number> a;
  /// The two numbers of a mode's frequency. The second may be a damping time or a quality factor.
  std::optional<ComplexNumber> omega;
  /// In the order of Quantity::inputs, without an omitted coordinate.
  std::vector<ComplexRational> inputs;
  std::vector<OutputValue> values;
  Potentials potentials;
  std::optional<Rational> mass;
  std::optional<Rational> redshift;
  /// The solver's grid size, depth or step.
  std::optional<Rational> resolution;
  /// Why the row cannot be compared; empty for a valid row.
  std::string parse_error;
};

}  // namespace kerrball::check
