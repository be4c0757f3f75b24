// Proving many curves as a job that can be resumed, and sharded across machines.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "commands/curve/request.hpp"
#include "io/report.hpp"
#include "records/curve_file.hpp"

namespace kerrball {

struct CurveJobResult {
  CurveFile file;
  Report report;
};

/// `grid` is that of `request`. With `output`, also writes or resumes that file: see
/// run_resumably().
CurveJobResult prove_curves(const CurveRequest& request, const CurveCells& grid, const Shard& shard,
                            const std::optional<OutputFile>& output, const Execution& execution);

/// Throws BadInput unless the files are exactly the shards of one job.
CurveFile merge_curve_files(const std::vector<std::string>& paths);

}  // namespace kerrball
