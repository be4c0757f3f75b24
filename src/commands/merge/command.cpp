// `kerrball merge`: joins the shards of a table, or of a set of curves.
#include "commands/common/command.hpp"

#include <cstdint>
#include <map>

#include "commands/common/mode_report.hpp"
#include "commands/common/shard_set.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/curve/job.hpp"
#include "commands/curve/report.hpp"
#include "commands/table/cell_grouper.hpp"
#include "commands/table/report.hpp"
#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "io/spool.hpp"
#include "kerrball/study/mode_sweep.hpp"
#include "records/extra_rows.hpp"
#include "records/parameters.hpp"
#include "records/table_file.hpp"

namespace kerrball {
namespace {

/// The cells of each shard go to a spool, and are read back in the order of the table. Thus one
/// file is open at a time, a shard may be a pipe, and nothing is written unless all are valid.
class SpooledTable {
 public:
  SpooledTable(const std::vector<std::string>& paths, const CommandContext& context)
      : spool_(context.output ? context.output->path : "") {
    ShardSet shards(paths);
    for (const std::string& path : paths) read_shard(path, shards, context);
    shards.require_complete();
  }

  const Value& parameters() const { return parameters_; }
  const UnprovedRows& unproved_rows() const { return unproved_rows_; }

  void emit_rows(const Value::Consumer& emit) const {
    std::map<int, std::uint64_t> positions = shard_positions_;
    for (std::size_t cell = 0; cell < grid_.size(); ++cell) {
      std::uint64_t& position = positions.at(Shard::find_owner(cell, shard_count_).index);
      parse_json_value(spool_.read(position)).for_each(emit);
    }
  }

 private:
  void read_shard(const std::string& path, ShardSet& shards, const CommandContext& context) {
    const auto on_cell = [&](std::size_t cell, const Value& rows) {
      spool_.append(format_json_value(rows));
      rows.for_each([&](const Value& row) { unproved_rows_.add_row(cell, row); });
      context.execution.report_progress(
          "reading shards", static_cast<double>(++cell_count_) / static_cast<double>(grid_.size()));
    };
    std::optional<CellGrouper> grouper;
    const auto on_parameters = [&](Value found) {
      const Shard shard = shards.add_file(found, path);
      if (parameters_.is_null()) {
        const ModeRequest request = deserialize_request(found);
        const ModeExtras extras = deserialize_extras(found);
        parameters_ = serialize_request(request, extras);
        grid_ = {validate_and_list_labels(request), request.spins};
        shard_count_ = shard.count;
        // Python keeps every row in memory.
        if (!context.format) require_capacity(grid_, extras, request.proof.digits);
      }
      require_same_parameters(found, parameters_, path);
      shard_positions_[shard.index] = spool_.end();
      grouper.emplace(grid_, shard, path, on_cell);
    };
    read_table_rows(path, {on_parameters, [&](const Value& row) { grouper.value().add_row(row); }});
    grouper.value().finish();
  }

  Spool spool_;
  Value parameters_;
  ModeGrid grid_;
  int shard_count_ = 0;
  std::size_t cell_count_ = 0;
  std::map<int, std::uint64_t> shard_positions_;
  UnprovedRows unproved_rows_;
};

class MergeCommand : public Command {
  void declare_options(OptionTable& options) override {
    options.begin_group("Input");
    add_files_option(options, paths_, "The shards, in any order").mark_required().mark_updatable();
  }

  Report run(const CommandContext& context) override {
    if (!paths_.empty() && is_curve_file(paths_[0])) {
      require_lossless_update(context, {Format::json});
      return make_curves_report(merge_curve_files(paths_));
    }
    require_lossless_update(context, {Format::json, Format::csv});
    const auto table = std::make_shared<const SpooledTable>(paths_, context);
    Report report = make_table_report(
        table->parameters(),
        Value::from_generator([table](const Value::Consumer& emit) { table->emit_rows(emit); }));
    table->unproved_rows().add_warnings(report);
    return report;
  }

  std::vector<std::string> paths_;
};

}  // namespace

CommandDefinition define_merge_command() {
  return {"merge",
          "Join the shards of a table, or of a set of curves",
          "kerrball merge part1.csv part2.csv -o modes.csv",
          40,
          create_command<MergeCommand>,
          Format::csv};
}

}  // namespace kerrball
