// The output formats of an audit.
#pragma once

#include <memory>

#include "io/plot/figure.hpp"
#include "io/value.hpp"
#include "verify/check/compare/audit.hpp"

namespace kerrball::check {

/// "summary", "files", "rows" and the optional keys. The rows are generated on demand.
Value serialize_audit(const std::shared_ptr<const Audit>& audit);
/// The CSV columns of "rows".
std::vector<std::string> list_row_columns(const Audit& audit);

/// How the tables were read, the rows or the worst of them, the diagnoses, and the conclusion.
std::string format_text_report(const Audit& audit);
/// One line that starts with PASSED or FAILED and gives the reason.
std::string format_conclusion(const Audit& audit);
/// Lines for standard error. `has_summary` says whether the output format shows how the tables were
/// read and what they lack, and `has_warnings` whether it shows the options without effect.
std::vector<std::string> list_warnings(const Audit& audit, bool has_summary, bool has_warnings);

/// One test suite per table and one case per row. An unproved row is an error.
void write_junit(const Audit& audit, const std::string& path);

/// With --resolution, the errors of the first twelve series. Otherwise the fewest correct digits
/// against the spin for each overtone, or against n if there is one spin.
plot::Figure make_figure(const Audit& audit);

}  // namespace kerrball::check
