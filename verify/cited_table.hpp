// The common format of reference/published: CSV preceded by "# key: value" lines, with each figure
// as its source prints it. See docs/reference/published-tables.md.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "verify/comparison.hpp"

namespace kerrball::verify {

using CitedKeys = std::map<std::string, std::string>;
using CitedCells = std::vector<std::string>;

/// Calls `on_keys` at the header, which must follow the keys format, citation, copy and
/// `extra_keys`, and then `on_row` for each row. Throws BadInput with the file and line, also for
/// the callbacks.
void read_cited_table(const std::string& path, const std::string& header,
                      const std::vector<std::string>& extra_keys,
                      const std::function<void(const CitedKeys&)>& on_keys,
                      const std::function<void(const CitedCells&, long line)>& on_row);

/// From the first six cells: s, l, m, n, branch and a.
Case parse_cited_case(const CitedCells& cells);

/// One real number of a source.
struct PublishedFigure {
  /// Throws BadInput unless each text is empty or a number.
  static PublishedFigure from_cells(std::string_view printed, std::string_view known_discrepancy);

  Real value(Precision precision) const;
  bool is_rounding_of(const Real& reference_value) const;
  /// Returns an empty string if the figure is the reference value correctly rounded, or differs
  /// from it by exactly the listed discrepancy. Otherwise returns the failure message.
  std::string check_discrepancy(std::string_view name, const Real& reference_value) const;

  /// Empty if the source has none.
  std::string printed;
  /// The printed value minus the reference value; empty if the figure is correctly rounded.
  std::string known_discrepancy;
};

/// The decimal position of the last digit: 3 for "0.076", 11 for "-.8896231569E-01".
long count_printed_decimals(std::string_view text);

}  // namespace kerrball::verify
