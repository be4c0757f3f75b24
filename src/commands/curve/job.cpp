#include "commands/curve/job.hpp"

#include <map>

#include <fmt/format.h>

#include "commands/common/resumable.hpp"
#include "commands/common/shard_set.hpp"
#include "commands/curve/report.hpp"
#include "io/input_file.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

using CurvesByIndex = std::map<std::size_t, Curve>;

Value prove_curve_cell(const CurveCells& grid, std::size_t cell, const CurveOptions& options,
                       const Execution& execution) {
  const auto& [label, from, to] = grid.tasks[grid.cells[cell].front()];
  const Curve curve = prove_curve(label, from, to, options, execution);
  Value rows = Value::List();
  for (const std::size_t index : grid.cells[cell])
    rows.append(serialize_curve(grid.tasks[index].label == label ? curve : curve.mirrored()));
  return rows;
}

/// Many curves run in parallel; a few run in turn, each with all threads.
void prove_curve_cells(const CurveCells& grid, const std::vector<std::size_t>& cells,
                       const CurveOptions& options, const Execution& execution,
                       const CellSink& sink) {
  if (std::ssize(cells) >= 2L * execution.thread_count()) {
    return parallel_for(cells.size(), execution, "proving curves", [&](std::size_t k) {
      sink(cells[k], prove_curve_cell(grid, cells[k], options, {1}));
    });
  }
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const auto report_progress = [&](std::string_view, double fraction) {
      execution.report_progress("proving curves", (static_cast<double>(k) + fraction) /
                                                      static_cast<double>(cells.size()));
    };
    sink(cells[k], prove_curve_cell(grid, cells[k], options, {execution.threads, report_progress}));
  }
}

CurveFile make_curve_file(Value parameters, long digits, const CurvesByIndex& curves) {
  CurveFile file{std::move(parameters), digits, {}};
  for (const auto& [index, curve] : curves) file.curves.push_back(curve);
  return file;
}

/// Throws BadInput unless the file's curves are exactly those of the shard.
void insert_shard_curves(CurvesByIndex& curves, const CurveFile& file, const CurveCells& grid,
                         const Shard& shard, const std::string& path) {
  const std::vector<std::size_t> indices = grid.list_task_indices(shard);
  if (file.curves.size() != indices.size()) {
    throw BadInput(fmt::format("{} contains {} curves: expected {} from its parameters",
                               quote(path), file.curves.size(), indices.size()));
  }
  for (std::size_t k = 0; k < indices.size(); ++k) {
    const Curve& curve = file.curves[k];
    const auto& [label, from, to] = grid.tasks[indices[k]];
    if (curve.label() != label ||
        (curve.cause().empty() && (curve.from() != from || curve.to() != to))) {
      throw BadInput(
          fmt::format("{}: curve {} does not have the label and interval that its parameters give: "
                      "found {}, expected {} from a = {} to {}",
                      quote(path), k + 1, describe(curve.label()), describe(label),
                      from.to_string(), to.to_string()));
    }
    curves.emplace(indices[k], curve);
  }
}

}  // namespace

CurveJobResult prove_curves(const CurveRequest& request, const CurveCells& grid, const Shard& shard,
                            const std::optional<OutputFile>& output, const Execution& execution) {
  const Value parameters = serialize_curve_request(request, shard);
  if (shard.count > 1 && output && output->format != Format::json) {
    throw BadInput(
        fmt::format("--shard: merge reads curves only as JSON, but {} has another format",
                    quote(output->path)));
  }

  CurveFile result;
  const auto finish_job = [&](const CurvesByIndex& curves) {
    result = make_curve_file(parameters, request.digits, curves);
    return make_curves_report(result);
  };
  const auto make_report = [&](const RowsByCell& rows) {
    CurvesByIndex curves;
    for (const auto& [cell, entries] : rows) {
      for (std::size_t k = 0; k < grid.cells.at(cell).size(); ++k)
        curves.emplace(grid.cells[cell][k], deserialize_curve(entries.items().at(k)));
    }
    return finish_job(curves);
  };
  const auto read_finished = [&](const OutputFile& finished) -> std::optional<Report> {
    // Only JSON is read back. The other formats are recognised by their first line.
    if (std::string line; InputFile(finished.path).read_line(line) &&
                          line == format_curve_command_comment(parameters))
      return std::nullopt;
    const CurveFile file = read_curve_file(finished.path);
    require_same_parameters(file.parameters, parameters, finished.path);
    CurvesByIndex curves;
    insert_shard_curves(curves, file, grid, shard, finished.path);
    return finish_job(curves);
  };
  const auto compute = [&](const std::vector<std::size_t>& cells, const CellSink& sink) {
    prove_curve_cells(
        grid, cells,
        {.digits = request.digits, .join = request.prove_label, .quantities = request.quantities},
        execution, sink);
  };
  Report report = run_resumably(
      {parameters, shard.list_cells(grid.cells.size()), compute, make_report, read_finished},
      output);
  return {std::move(result), std::move(report)};
}

CurveFile merge_curve_files(const std::vector<std::string>& paths) {
  ShardSet shards(paths);
  std::optional<CurveRequest> request;
  std::optional<CurveCells> grid;
  CurvesByIndex curves;
  for (const std::string& path : paths) {
    CurveFile file = read_curve_file(path);
    const Shard shard = shards.add_file(file.parameters, path);
    if (!request) grid.emplace(request.emplace(deserialize_curve_request(file.parameters)));
    insert_shard_curves(curves, file, *grid, shard, path);
  }
  shards.require_complete();
  return make_curve_file(serialize_curve_request(*request, {}), request->digits, curves);
}

}  // namespace kerrball
