// An earlier report, against which only rows that have become worse, or have vanished, fail.
#pragma once

#include <map>

#include "verify/check/compare/row_result.hpp"

namespace kerrball::check {

class Baseline {
 public:
  struct Entry {
    std::string file;
    long line = 0;
    /// Its labels and inputs, such as "s = -2, l = 2, m = 2, n = 0, branch = prograde, a = 0.7".
    std::string identity;
    std::string verdict;
    /// The frequency as printed.
    std::string value;
    /// Upper bounds, by the key of the report: "error", "error_A" and so on.
    std::map<std::string, Rational, std::less<>> errors = {};
  };

  /// Reads the JSON report of an earlier check. Throws BadInput if the file is not one.
  explicit Baseline(const std::string& path);

  /// Sets each result's `baseline_change`, and returns the entries that no row corresponds to. Rows
  /// are paired by identity, within the file of the same name if there is one, and then in order.
  std::vector<Entry> compare(std::vector<RowResult>& results) const;

 private:
  std::vector<Entry> entries_;
  /// By identity, and by identity and file.
  std::map<std::string, std::vector<std::size_t>> indices_;
};

/// The keys and values that identify a row in a report; a label that it lacks is left out.
std::vector<std::pair<std::string_view, std::string>> list_identity_fields(const RowResult& result);
std::string format_identity(const std::vector<std::pair<std::string_view, std::string>>& fields);

}  // namespace kerrball::check
