// Parts of a report that several output formats share.
#pragma once

#include <map>

#include "verify/check/report/report.hpp"

namespace kerrball::check {

/// 1e-8 or 2.5e-400, for a positive number.
std::string format_scientific(const Rational& x, int digits);
/// A long spin is truncated with "..", or written as 1-1e-16.
std::string format_spin(const Rational& a);
/// "1 row", "2 rows".
std::string format_count(std::size_t count, std::string_view noun);
std::string format_path(const Dataset& dataset);
/// The row's labels and inputs.
std::string describe_case(const RowResult& result);
/// The mode that the row matches, its notes and its change from the baseline, on one line.
std::string describe_findings(const RowResult& result);
/// The options, what they mean, and how many of the `row_count` rows would pass with them.
std::string describe_diagnosis(const Dataset& dataset, std::size_t row_count,
                               const Diagnosis& diagnosis);
/// The columns, conventions and labels with which a table was read, on several lines.
std::string describe_schema(const Dataset& dataset);
std::string describe_unused_columns(const Dataset& dataset);
std::string describe_vanished_row(const Baseline::Entry& entry);
std::string describe_sector(const WindowSearch& search);
std::string describe_missing_mode(const FoundMode& mode);
/// What could not be searched, and why.
std::vector<std::string> list_search_problems(const WindowSearch& search);

/// The rows as an aligned table, or the worst of them if there are many.
std::string format_row_table(const Audit& audit);
std::string format_digit_table(const Audit& audit);
plot::Figure make_digit_figure(const Audit& audit);

/// These require an audit with --resolution.
Value serialize_convergence(const Audit& audit);
std::string format_convergence(const Audit& audit);
plot::Figure make_convergence_figure(const Audit& audit);

}  // namespace kerrball::check
