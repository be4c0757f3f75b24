// Everything that a check finds, before it is formatted.
#pragma once

#include "verify/check/compare/baseline.hpp"
#include "verify/check/compare/diagnose.hpp"
#include "verify/check/compare/missing_modes.hpp"
#include "verify/check/compare/resolution.hpp"

namespace kerrball::check {

struct AuditRequest {
  std::vector<std::shared_ptr<Source>> sources = {};
  Tolerances tolerances = {};
  /// The path of an earlier JSON report.
  std::optional<std::string> baseline = std::nullopt;
  /// To list the modes in it that the tables lack.
  std::optional<Window> window = std::nullopt;
};

struct TableResult {
  const Dataset* dataset;
  std::span<const RowResult> rows;
  std::optional<Diagnosis> diagnosis;
};

/// Its members point into each other.
struct Audit {
  /// All sources are read before any row is compared. Throws BadInput, which names the file.
  Audit(const AuditRequest& request, const Execution& execution);
  Audit(const Audit&) = delete;

  Tolerances tolerances;
  std::vector<Dataset> datasets;
  /// One for each row, in the order of the datasets.
  std::vector<RowResult> rows;
  /// One for each dataset.
  std::vector<TableResult> tables;
  /// With --resolution, with a window, and with a baseline.
  std::optional<std::vector<ResolutionSeries>> convergence;
  std::optional<std::vector<WindowSearch>> searches;
  std::optional<std::vector<Baseline::Entry>> vanished_rows;

  const Quantity& quantity() const { return *datasets.front().quantity; }
  bool is_unlabelled() const { return rows.front().is_unlabelled(); }
  std::size_t count_missing_modes() const;
  std::size_t count_incomplete_searches() const;
  /// Exit code 1; and, unless that holds, exit code 3.
  bool has_failure() const;
  bool has_undecided() const;
};

}  // namespace kerrball::check
