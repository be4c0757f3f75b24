// `kerrball check`: compares another solver's table with proved values.
// See docs/guides/checking-a-solver.md.
#pragma once

#include "io/plot/plot_file.hpp"
#include "io/report.hpp"
#include "kerrball/counting/window.hpp"
#include "kerrball/support/parallel.hpp"
#include "verify/check/compare/row_result.hpp"

namespace kerrball {

/// A table in memory, in any format of a file except HDF5. Its name is used as its path.
struct NamedTable {
  std::string name;
  std::string bytes;
};

struct CheckCommand {
  std::vector<std::string> files = {};
  /// Checked after the files.
  std::vector<NamedTable> tables = {};
  /// For all files and tables.
  check::ReadOptions read_options = {};
  check::Tolerances tolerances = {};
  /// The path of an earlier JSON report.
  std::optional<std::string> baseline = std::nullopt;
  /// To list the modes in it that the tables lack.
  std::optional<Window> window = std::nullopt;
  std::optional<std::string> junit = std::nullopt;
  std::optional<PlotFile> plot = std::nullopt;
  /// The only format that will be written, if known. What it cannot show becomes a warning.
  std::optional<Format> format = std::nullopt;
};

/// The outcome is comparison_failed if a row fails or has vanished, or if a mode is lacking.
/// Otherwise it is unproved if a row is, or if a search is incomplete.
Report run_check(const CheckCommand& command, const Execution& execution = {});

}  // namespace kerrball
