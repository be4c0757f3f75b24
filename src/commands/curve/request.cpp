#include "commands/curve/request.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>

#include "commands/common/parsers.hpp"
#include "io/lists.hpp"
#include "kerrball/angular/harmonic.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "kerrball/tracking/locate.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

constexpr std::size_t max_curves = 20000;

std::vector<ModeLabel> list_curve_labels(const CurveRequest& request) {
  std::vector<ModeLabel> labels;
  for (ModeLabel label : combine_labels(request.labels)) {
    if (request.both_branches) label.branch = Branch::regular;
    labels.push_back(label);
    label.branch = Branch::mirror;
    if (request.both_branches) labels.push_back(label);
  }
  if (labels.size() > max_curves) {
    throw BadInput(
        fmt::format("{} curves exceed the limit of {} for one call", labels.size(), max_curves));
  }
  return labels;
}

}  // namespace

void set_quantity_parameters(Value& parameters, const CurveQuantities& quantities) {
  std::vector<std::string> names;
  if (quantities.derivative) names.emplace_back("derivative");
  if (quantities.mixing) names.emplace_back("mixing");
  if (quantities.excitation) names.emplace_back("excitation");
  if (!names.empty()) parameters.set("with", join(names, ","));
  if (quantities.l_max) parameters.set("l_max", *quantities.l_max);
}

CurveQuantities read_quantity_parameters(const Value& parameters) {
  CurveQuantities quantities;
  if (parameters.contains("with")) {
    for (const std::string_view name : split(parameters["with"].text(), ',')) {
      const std::array flags = {&quantities.derivative, &quantities.mixing, &quantities.excitation};
      *flags.at(find_choice(name, {"derivative", "mixing", "excitation"})) = true;
    }
  }
  if (parameters.contains("l_max"))
    quantities.l_max = to_integer(parameters["l_max"], 0, Mixing::max_l_max);
  return quantities;
}

Value serialize_curve_request(const CurveRequest& request, const Shard& shard) {
  Value parameters = serialize_request({request.labels, {}, {}});
  parameters.erase("a");
  parameters.erase("digits");
  if (request.both_branches) parameters.set("branch", "both");
  parameters.update({{"from", request.from}, {"to", request.to}, {"digits", request.digits}});
  if (!request.prove_label) parameters.set("no_label", true);
  set_quantity_parameters(parameters, request.quantities);
  if (shard.count > 1) parameters.set("shard", shard.to_string());
  return parameters;
}

CurveRequest deserialize_curve_request(const Value& parameters) {
  Value mode_parameters = parameters;
  const bool both_branches = parameters["branch"] == "both";
  if (both_branches) mode_parameters.set("branch", "regular");
  mode_parameters.set("a", "0");
  mode_parameters.erase("with");
  mode_parameters.erase("l_max");
  const ModeRequest modes = deserialize_request(mode_parameters);
  return {modes.labels,
          both_branches,
          parameters.at("from").to_rational(),
          parameters.at("to").to_rational(),
          modes.proof.digits,
          !parameters.contains("no_label"),
          read_quantity_parameters(parameters)};
}

CurveCells::CurveCells(const CurveRequest& request) {
  require_curve_digits(request.digits);
  std::map<CurveTask, std::size_t> cell_by_task;
  for (const ModeLabel& label : list_curve_labels(request)) {
    resolve_l_max(label.l, request.quantities.l_max);
    for (CurveTask task : make_curve_tasks(label, request.from, request.to)) {
      const int member_count = std::max(count_members(task.label, Spin(task.from)),
                                        count_members(task.label, Spin(task.to)));
      for (; task.label.member < member_count; ++task.label.member) {
        const auto [entry, is_new] = cell_by_task.try_emplace(
            {to_regular_label(task.label), task.from, task.to}, cells.size());
        if (is_new) cells.emplace_back();
        cells[entry->second].push_back(tasks.size());
        tasks.push_back(task);
      }
    }
  }
}

std::vector<std::size_t> CurveCells::list_task_indices(const Shard& shard) const {
  std::vector<std::size_t> indices;
  for (const std::size_t cell : shard.list_cells(cells.size()))
    indices.insert(indices.end(), cells[cell].begin(), cells[cell].end());
  std::sort(indices.begin(), indices.end());
  return indices;
}

}  // namespace kerrball
