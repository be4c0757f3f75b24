// The result of comparing one row with its reference.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "verify/check/schema/dataset.hpp"

namespace kerrball {
class Curve;
}

namespace kerrball::check {

struct Tolerances {
  /// Of the distance in M omega, or of the scaled error of a main output.
  Rational main{1, 100000000};
  /// By the key of an output. Each bounds the distance for A, and otherwise the scaled error.
  std::map<std::string, Rational, std::less<>> outputs = {};
};

enum class Verdict { ok, inaccurate, wrong_label, unproved, spurious, duplicate };
inline constexpr std::array verdicts{Verdict::ok,       Verdict::inaccurate, Verdict::wrong_label,
                                     Verdict::unproved, Verdict::spurious,   Verdict::duplicate};
std::string_view to_string(Verdict verdict);

/// How a row compares with the same row of a baseline.
enum class BaselineChange { added, no_worse, worse };

/// Enclosures of a Kerr mode, from a proof at its spin or from a proved curve.
class Reference {
 public:
  explicit Reference(const KerrEnclosure& mode);
  /// The curve must have been proved in this run, and must cover the spin.
  Reference(const Curve& curve, const Spin& a);

  const Complex& omega() const { return omega_; }
  const Complex& separation() const { return separation_; }
  /// "leaver", "wronskian" or "curve".
  std::string_view method() const { return method_; }

 private:
  Complex omega_;
  Complex separation_;
  std::string_view method_;
};

/// The mode that an unlabelled or a mislabelled row is near.
struct Match {
  Sector sector;
  /// Empty if continuation could not establish it.
  std::optional<ModeLabel> label;
  Real error;
};

struct OutputError {
  const OutputSpec* output;
  /// The largest over the row's values of this output.
  Real error;
  /// Whether it is proved to exceed its tolerance.
  bool is_too_large = false;
};

/// "9 of 10".
struct DigitCount {
  long correct = 0;
  long printed = 0;
};

struct RowResult {
  RowResult(const Dataset& owner, const Row& source_row, const Conventions& row_conventions);

  const Dataset* dataset;
  const Row* row;
  Conventions conventions;
  /// In kerrball's conventions. A label that the row lacks is 0.
  ModeLabel label;
  Spin a;
  /// Whether the row specifies the member of a pair.
  bool has_member = false;

  Verdict verdict = Verdict::inaccurate;
  std::optional<Reference> reference;
  long reference_digits = 0;
  /// The distance in M omega; for a row without a frequency, the largest error of a main output.
  std::optional<Real> error;
  /// Whether the distance in M omega is proved to exceed the tolerance.
  bool is_frequency_wrong = false;
  /// Whether its error is that of a coarse resolution, which is not a failure.
  bool is_coarse = false;
  std::optional<BaselineChange> baseline_change;
  std::vector<OutputError> output_errors;
  std::shared_ptr<const Match> match;
  /// An estimate of a spin that rounds to the row's, and at which the row would be correct.
  std::string fitted_spin;
  std::vector<std::string> notes;
  /// The true values of its outputs, kept only for a diagnosis, and the index of its coordinate.
  std::shared_ptr<const ProvedValues> proved_values;
  int coordinate_index = 0;

  Sector sector() const { return {label.s, label.m, a}; }
  bool is_unlabelled() const { return dataset->source->options().is_unlabelled; }
  /// Whether the row itself names one mode.
  bool names_mode() const { return row->l && row->n; }
  /// Whether l and n are known: from the row, or from the match of an unlabelled row.
  bool has_mode_label() const { return names_mode() || (match && match->label); }
  /// The row's frequency as M omega.
  Complex omega(Precision precision) const;
  std::complex<double> approx_omega() const { return omega(64).approx(); }
  /// The change in M omega from one unit in the last place of each of the frequency's numbers.
  std::array<Real, 2> compute_ulps() const;
  /// Their sum, up to 0.01; 0 without a frequency.
  double approx_rounding() const;
  /// The D for which the smaller of the two is 10^-D max(1, |M omega|). Without a frequency, the
  /// most digits that a main output prints.
  long count_printed_digits() const;
  /// `correct` is the largest D, up to the printed digits, for which the scaled error is proved to
  /// be at most 10^-D. A row whose error is only rounding has all its digits correct.
  std::optional<DigitCount> count_digits() const;
  /// Null if the output was not compared.
  const OutputError* find_output_error(std::string_view key) const;
  /// Whether it causes exit code 1, or 3.
  bool is_failure() const;
  bool is_undecided() const {
    return verdict == Verdict::unproved && baseline_change != BaselineChange::no_worse;
  }
  bool is_passing() const { return !is_failure() && !is_undecided(); }
};

/// The decimals of the longer part, plus all but one of the digits before the point.
long count_printed_digits(const ComplexNumber& z);

}  // namespace kerrball::check
