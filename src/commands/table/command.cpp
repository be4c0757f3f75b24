// `kerrball table`: tables of modes that can be resumed, and sharded across machines.
#include "commands/common/command.hpp"

#include "commands/common/mode_report.hpp"
#include "commands/common/resumable.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/table/cell_grouper.hpp"
#include "commands/table/report.hpp"
#include "io/input_file.hpp"
#include "kerrball/study/mode_sweep.hpp"
#include "kerrball/support/text.hpp"
#include "records/extra_rows.hpp"
#include "records/parameters.hpp"
#include "records/table_file.hpp"

namespace kerrball {
namespace {

/// numpy splits at every comma and ends a line at '#', even inside quotes.
void sanitize_cause(std::string& cause) {
  for (char& c : cause) {
    if (c == ',') c = ';';
    if (c == '"' || c == '#' || c == '\n') c = ' ';
  }
  cause = std::string(trim(cause));
}

class TableCommand : public Command {
  void declare_options(OptionTable& options) override {
    add_mode_options(options, request_);
    add_shard_option(options, shard_);
    add_proof_options(options, request_.proof);
    add_extras_options(options, extras_);
    add_mode_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    grid_ = {validate_and_list_labels(request_), request_.spins};
    validate(extras_, grid_.labels);
    require_capacity(grid_, extras_, request_.proof.digits, shard_.count);
    parameters_ = serialize_request(request_, extras_);
    if (shard_.count > 1) parameters_.set("shard", shard_.to_string());

    const ResumableJob job{
        .parameters = parameters_,
        .cells = shard_.list_cells(grid_.size()),
        .compute = [&](const std::vector<std::size_t>& cells,
                       const CellSink& sink) { prove_cells(cells, context.execution, sink); },
        .make_report = [&](const RowsByCell& cells) { return make_report(cells); },
        .read_finished = [&](const OutputFile& file) { return read_finished(file); }};
    Report report = run_resumably(job, context.output);
    if (plot_) plot_->draw(report);
    return report;
  }

  void prove_cells(const std::vector<std::size_t>& cells, const Execution& execution,
                   const CellSink& sink) const {
    const auto on_finished = [&](std::size_t cell, std::vector<WholeMode> members) {
      Value rows = Value::List();
      for (WholeMode& member : members) {
        sanitize_cause(member.mode.cause);
        sanitize_cause(member.extras.cause);
        rows.append(serialize_whole_mode(member, extras_, request_.proof.digits));
      }
      sink(cell, rows);
    };
    sweep_modes(grid_, cells, request_.proof, extras_, execution, on_finished);
  }

  Report make_report(const RowsByCell& cells) const {
    Value rows = Value::List();
    for (const auto& entry : cells)
      entry.second.for_each([&](const Value& row) { rows.append(row); });
    Report report = make_table_report(parameters_, rows);
    add_unproved_warnings(report);
    return report;
  }

  std::optional<Report> read_finished(const OutputFile& file) const {
    // The text format has no balls to reuse. It is recognised by its first line, and recomputed.
    if (std::string line; file.format == Format::table && InputFile(file.path).read_line(line) &&
                          line == format_table_command_comment(parameters_))
      return std::nullopt;
    RowsByCell cells;
    CellGrouper grouper(grid_, shard_, file.path,
                        [&](std::size_t cell, const Value& rows) { cells[cell] = rows; });
    read_table_rows(file.path, {[&](const Value& found) {
                                  require_same_parameters(found, parameters_, file.path);
                                },
                                [&](const Value& row) { grouper.add_row(row); }});
    grouper.finish();
    return make_report(cells);
  }

  ModeRequest request_;
  ModeExtras extras_;
  Shard shard_;
  std::optional<ModePlot> plot_;
  ModeGrid grid_;
  Value parameters_;
};

}  // namespace

CommandDefinition define_table_command() {
  return {"table",
          "Write a table of proved modes; the same command resumes an interrupted run",
          "kerrball table -l 2:3 -m -3:3 -n 0:1 -a 0:0.9:0.1 -o modes.csv",
          30,
          create_command<TableCommand>,
          Format::csv};
}

}  // namespace kerrball
