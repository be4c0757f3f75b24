// Finds options under which a failing or rejected table would pass. It never changes a verdict, and
// reports only options with which it has read and compared the table again.
#pragma once

#include <span>

#include "kerrball/support/parallel.hpp"
#include "verify/check/compare/row_result.hpp"

namespace kerrball::check {

struct Diagnosis {
  /// On the command line.
  std::string options;
  /// The conventions that they select; empty if they change something else.
  std::vector<const Convention*> changes = {};
  /// All rows of a small table are tried, and a sample of a large one.
  std::size_t tried_count = 0;
  std::size_t passing_count = 0;
  std::size_t previous_passing_count = 0;
};

/// From the results of one table.
std::optional<Diagnosis> diagnose(std::span<const RowResult> results, const Tolerances& tolerances,
                                  const Execution& execution);

/// The message of the error, with the options for each reading of an ambiguous table, or with a
/// guess that works.
std::string explain_rejection(Source& source, const SchemaError& error,
                              const Tolerances& tolerances, const Execution& execution);

}  // namespace kerrball::check
