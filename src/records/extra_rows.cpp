#include "records/extra_rows.hpp"

#include "io/csv.hpp"
#include "io/lists.hpp"
#include "kerrball/counting/overtones.hpp"
#include "kerrball/support/choice.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/mixing_rows.hpp"
#include "records/mode_rows.hpp"
#include "records/shift_rows.hpp"

namespace kerrball {

std::vector<ExtraKey> list_extra_keys(const ModeExtras& extras) {
  using enum ExtraKey::Kind;
  std::vector<ExtraKey> keys;
  if (extras.prove_label) {
    keys.push_back({"label_status", label_status, "<label"});
    keys.push_back({"counted_re", range, "<counted |Re M omega|"});
  }
  if (extras.scale) {
    keys.push_back({"frequency_hz", real_ball, "frequency/Hz"});
    keys.push_back({"damping_time_s", real_ball, "damping time/s"});
  }
  if (extras.excitation) keys.push_back({"excitation", ball, "excitation factor"});
  if (extras.mixing) keys.push_back({"mixing", mixing, ""});
  if (!extras.perturbations.empty()) keys.push_back({"shifts", shifts, ""});
  if (extras.has_initial_data()) keys.push_back({"amplitude", ball, "amplitude"});
  return keys;
}

Value serialize_counted_range(int l) {
  const auto [low, high] = get_counted_range(l);
  return {{"low", low}, {"high", high}};
}

Value serialize_whole_mode(const WholeMode& mode, const ModeExtras& extras, long digits) {
  const ProvedExtras& proved = mode.extras;
  Value row = serialize_mode(mode.mode, digits);
  if (!proved.cause.empty()) row.set("cause", proved.cause);
  if (extras.prove_label) {
    const std::optional<LabelStatus>& status = proved.label_status;
    row.set("label_status", status ? to_string(*status) : Value());
    row.set("counted_re",
            status == LabelStatus::counted ? serialize_counted_range(mode.mode.label.l) : Value());
  }
  if (extras.scale) {
    row.set("frequency_hz", Value::from_relative_ball(proved.frequency_hz, digits));
    row.set("damping_time_s", Value::from_relative_ball(proved.damping_time_s, digits));
  }
  if (extras.excitation)
    row.set("excitation", Value::from_relative_ball(proved.excitation, digits));
  if (extras.mixing)
    row.update(serialize_mixing(proved.mixing ? &*proved.mixing : nullptr, digits));
  if (!extras.perturbations.empty())
    row.set("shifts", serialize_shifts(extras.perturbations, proved.shifts, digits));
  if (extras.has_initial_data())
    row.set("amplitude", Value::from_relative_ball(proved.amplitude, digits));
  return row;
}

std::vector<std::string> list_whole_mode_columns(const std::vector<ModeLabel>& labels,
                                                 const ModeExtras& extras) {
  using enum ExtraKey::Kind;
  std::vector<std::string> columns = list_mode_columns();
  for (const auto& [name, kind, heading] : list_extra_keys(extras)) {
    if (kind == label_status) columns.push_back(name);
    if (kind == range) columns.insert(columns.end(), {"low_" + name, "high_" + name});
    if (kind == real_ball) columns.insert(columns.end(), {"value_" + name, "radius_" + name});
    if (kind == ball) append_ball_columns(columns, name);
    if (kind == mixing) append_mixing_columns(columns, labels, extras.l_max);
    if (kind == shifts) append_shift_columns(columns, extras.perturbations.size());
  }
  return columns;
}

Value serialize_extras(const ModeExtras& extras) {
  Value parameters = Value::Record();
  std::vector<std::string> names;
  if (extras.mixing) names.emplace_back("mixing");
  if (extras.excitation) names.emplace_back("excitation");
  if (!names.empty()) parameters.set("with", join(names, ","));
  if (extras.l_max) parameters.set("l_max", *extras.l_max);
  if (extras.scale) {
    parameters.set("mass", extras.scale->mass());
    if (extras.scale->redshift() != 0) parameters.set("redshift", extras.scale->redshift());
  }
  if (extras.prove_label) parameters.set("prove_label", true);
  if (!extras.perturbations.empty()) parameters.set("perturb", extras.perturbations);
  if (extras.psi) parameters.set("psi", *extras.psi);
  if (extras.psi_dot) parameters.set("psi_dot", *extras.psi_dot);
  if (extras.has_expressions()) parameters.set("gauge", to_string(extras.gauge));
  return parameters;
}

ModeExtras deserialize_extras(const Value& parameters) {
  ModeExtras extras;
  if (parameters.contains("with")) {
    for (const std::string_view name : split(parameters["with"].text(), ',')) {
      if (name != "mixing" && name != "excitation")
        throw BadInput(quote(name) + " is not one of mixing, excitation");
      (name == "mixing" ? extras.mixing : extras.excitation) = true;
    }
  }
  if (parameters.contains("l_max"))
    extras.l_max = to_integer(parameters["l_max"], 0, Mixing::max_l_max);
  if (parameters.contains("mass")) {
    extras.scale.emplace(
        parameters["mass"].to_rational(),
        parameters.contains("redshift") ? parameters["redshift"].to_rational() : 0);
  }
  extras.prove_label = parameters.contains("prove_label");
  parameters["perturb"].for_each(
      [&](const Value& text) { extras.perturbations.push_back(text.text()); });
  if (parameters.contains("psi")) extras.psi = parameters["psi"].text();
  if (parameters.contains("psi_dot")) extras.psi_dot = parameters["psi_dot"].text();
  if (extras.has_expressions())
    extras.gauge = parse_choice(parameters.at("gauge").text(), {Gauge::radial, Gauge::cauchy});
  return extras;
}

}  // namespace kerrball
