// What the user states about a table, and the error that asks for more.
#pragma once

#include <map>
#include <set>

#include "kerrball/support/errors.hpp"
#include "verify/check/schema/conventions.hpp"

namespace kerrball::check {

/// Each setting overrides a preset, the conventions in column names, comments and the file name.
struct ReadOptions {
  std::string quantity = "mode";
  std::optional<std::string> preset = std::nullopt;
  /// The meanings of the columns from the left, where "_" skips one; then, or instead, entries such
  /// as "re=NAME" or "re=NUMBER".
  std::vector<std::string> columns = {};
  /// For labels without a column. In an HDF5 file, l, m and n select datasets.
  Labels labels = {};
  std::map<ConventionKind, std::string> conventions = {};
  std::optional<Rational> mass = std::nullopt;
  std::optional<Rational> redshift = std::nullopt;
  /// The name or number of the column that contains the solver's resolution.
  std::optional<std::string> resolution = std::nullopt;
  /// The table of a LaTeX or Markdown document to read, from 1.
  std::optional<int> table = std::nullopt;
  /// The keys of the opt-in outputs to check.
  std::set<std::string> outputs = {};
  bool is_unlabelled = false;
  /// The potentials of the shifts 1, 2, ..., and the gauge that defines their sigma.
  std::vector<std::string> perturbations = {};
  std::optional<Gauge> gauge = std::nullopt;
  /// Further options of a quantity, by flag, which are passed to its proof.
  std::map<std::string, std::string> parameters = {};

  /// Copies with one change. `entries` is a comma-separated list, which is appended to `columns`.
  ReadOptions with_columns(std::string_view entries) const;
  ReadOptions with_labels(const Labels& overrides) const;
  ReadOptions with_convention(ConventionKind kind, std::string_view name) const;
};

/// The command-line options that change `original` into `modified`.
std::string format_option_changes(const ReadOptions& original, const ReadOptions& modified);

/// The table cannot be read without further options.
class SchemaError : public BadInput {
 public:
  enum class Kind {
    ambiguous,   ///< each candidate is a valid reading of the text
    incomplete,  ///< the candidates are guesses, which may be shown only if they work
    no_result    ///< likewise; no column is named as the result
  };
  SchemaError(const std::string& message, Kind error_kind, std::vector<ReadOptions> options)
      : BadInput(message), kind(error_kind), candidates(std::move(options)) {}

  Kind kind;
  std::vector<ReadOptions> candidates;
};

}  // namespace kerrball::check
