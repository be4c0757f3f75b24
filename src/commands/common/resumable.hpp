// A long job that survives interruption. It consists of numbered cells, each of which produces a
// list of rows independently of the other cells.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "io/report.hpp"

namespace kerrball {

using RowsByCell = std::map<std::size_t, Value>;
/// Receives the rows of a finished cell, from any thread.
using CellSink = std::function<void(std::size_t cell, const Value& rows)>;

struct ResumableJob {
  /// Everything that determines the results. Saved work with other parameters is rejected.
  Value parameters;
  /// In ascending order, as from Shard::list_cells().
  std::vector<std::size_t> cells;
  /// Passes each of the given cells to the sink.
  std::function<void(const std::vector<std::size_t>& cells, const CellSink& sink)> compute;
  std::function<Report(const RowsByCell& rows)> make_report;
  /// The report of a non-empty file that this job wrote, or none if the file must be recomputed.
  /// Throws BadInput for any other file, which is then left unchanged.
  std::function<std::optional<Report>(const OutputFile& file)> read_finished;
};

/// With `output`, also writes that file, and keeps the finished cells in `output`.partial until
/// then. It resumes from what an earlier call left in either file.
Report run_resumably(const ResumableJob& job, const std::optional<OutputFile>& output);

}  // namespace kerrball
