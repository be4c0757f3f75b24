// The requested curves, and their division into the cells of a resumable job.
#pragma once

#include <cstddef>
#include <vector>

#include "commands/common/shard.hpp"
#include "io/value.hpp"
#include "kerrball/curves/prove.hpp"

namespace kerrball {

struct CurveRequest {
  LabelRanges labels;
  /// Regular and mirror, instead of labels.branch.
  bool both_branches = false;
  Rational from = 0;
  Rational to = 0;
  long digits = CurveOptions().digits;
  /// As CurveOptions::join.
  bool prove_label = true;
  CurveQuantities quantities = {};
};

/// Sets the parameters "with" and "l_max" of those that are requested.
void set_quantity_parameters(Value& parameters, const CurveQuantities& quantities);
/// The inverse. Throws BadInput.
CurveQuantities read_quantity_parameters(const Value& parameters);

Value serialize_curve_request(const CurveRequest& request, const Shard& shard);
/// The inverse, without the shard. Throws BadInput.
CurveRequest deserialize_curve_request(const Value& parameters);

/// A curve and its mirror image share one proof, and so one cell.
struct CurveCells {
  /// Throws BadInput if anything in the request exceeds the limits.
  explicit CurveCells(const CurveRequest& request);

  /// The indices in `tasks` of a shard's curves, ascending.
  std::vector<std::size_t> list_task_indices(const Shard& shard) const;

  /// In the order of the output.
  std::vector<CurveTask> tasks;
  /// The indices in `tasks` of each cell's curves.
  std::vector<std::vector<std::size_t>> cells;
};

}  // namespace kerrball
