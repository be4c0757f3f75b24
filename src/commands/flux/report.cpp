#include "commands/flux/report.hpp"

#include <fmt/format.h>

#include "commands/common/cause_warnings.hpp"
#include "io/csv.hpp"
#include "io/text_table.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"

namespace kerrball {
namespace {

Value serialize_orbit(const CircularOrbit& orbit) {
  return {{"a", orbit.a().exact()}, {"r", orbit.r() ? Value(*orbit.r()) : Value("isco")}};
}

Value serialize_flux_mode(const CircularOrbit& orbit, const FluxMode& mode, long digits) {
  Value row = {{"l", mode.l}, {"m", mode.m}};
  row.update(serialize_orbit(orbit));
  row.update({{"Z_infinity", Value::from_relative_ball(mode.amplitude_infinity, digits)},
              {"Z_horizon", Value::from_relative_ball(mode.amplitude_horizon, digits)},
              {"flux_infinity", Value::from_relative_ball(mode.flux_infinity, digits)},
              {"flux_horizon", Value::from_relative_ball(mode.flux_horizon, digits)},
              {"cause", Value::from_nonempty(mode.cause)}});
  return row;
}

Value serialize_flux_tail(const FluxSum& sum) {
  if (!sum.tail) return {};
  const Real& flux = sum.tail->approx_flux;
  return Value::from_text((is_certainly_negative(flux) ? "-" : "") + format_upper_bound(flux, 3),
                          Value::Kind::estimate);
}

/// Sufficient for `digits` digits of the radius and the frequency.
Precision get_orbit_precision(long digits) { return digits_to_bits(digits) + 32; }

Value serialize_flux_sums(const OrbitFluxes& result, long digits) {
  const Precision precision = get_orbit_precision(digits);
  Value row = serialize_orbit(result.orbit);
  row.update(
      {{"l_max", result.modes.back().l},
       {"orbit_radius",
        Value::from_relative_ball(std::optional(result.orbit.enclose_radius(precision)), digits)},
       {"orbit_frequency", Value::from_relative_ball(
                               std::optional(result.orbit.enclose_frequency(precision)), digits)},
       {"flux_infinity", Value::from_relative_ball(result.infinity.listed, digits)},
       {"flux_horizon", Value::from_relative_ball(result.horizon.listed, digits)},
       {"tail_estimate", serialize_flux_tail(result.infinity)},
       {"tail_estimate_horizon", serialize_flux_tail(result.horizon)}});
  return row;
}

std::string describe_orbit(const CircularOrbit& orbit) {
  return fmt::format("a = {}, r = {}", orbit.a().to_string(), format_orbit_radius(orbit.r()));
}

void write_flux_text(Output& output, const OrbitFluxes& result, long digits, bool with_modes) {
  const auto format_ball = [&](const auto& ball) {
    return ball ? format_proved_relative_digits(*ball, digits) : "-";
  };
  const Precision precision = get_orbit_precision(digits);
  output.write(wrap_text(fmt::format(
      "{}{}, M Omega = {}", describe_orbit(result.orbit),
      result.orbit.r()
          ? ""
          : " = " + format_proved_relative_digits(result.orbit.enclose_radius(precision), digits),
      format_proved_relative_digits(result.orbit.enclose_frequency(precision), digits))));
  if (with_modes) {
    TextTable table({"l", "m", "flux_infinity", "flux_horizon", "Z_infinity", "Z_horizon"});
    for (const FluxMode& mode : result.modes) {
      table.add_row({std::to_string(mode.l), std::to_string(mode.m),
                     format_ball(mode.flux_infinity), format_ball(mode.flux_horizon),
                     format_ball(mode.amplitude_infinity), format_ball(mode.amplitude_horizon)});
    }
    table.write(output);
    output.write("\n");
  }
  TextTable sums({"<", fmt::format("sum of {} modes", result.modes.size()),
                  fmt::format("estimate for l > {} (not proved)", result.modes.back().l)});
  for (const auto& [name, sum] :
       {std::pair("flux_infinity", &result.infinity), std::pair("flux_horizon", &result.horizon)})
    sums.add_row(
        {name, format_ball(sum->listed), sum->tail ? serialize_flux_tail(*sum).text() : "-"});
  sums.write(output);
}

std::vector<std::string> list_flux_columns(bool with_modes) {
  std::vector<std::string> columns;
  const auto append_real_ball = [&](const std::string& key) {
    columns.insert(columns.end(), {"value_" + key, "radius_" + key});
  };
  if (with_modes) {
    columns = {"l", "m", "a", "r"};
    for (const char* key : {"Z_infinity", "Z_horizon"}) append_ball_columns(columns, key);
  } else {
    columns = {"a", "r", "l_max"};
    for (const char* key : {"orbit_radius", "orbit_frequency"}) append_real_ball(key);
  }
  for (const char* key : {"flux_infinity", "flux_horizon"}) append_real_ball(key);
  if (with_modes) {
    columns.emplace_back("cause");
  } else {
    columns.insert(columns.end(), {"tail_estimate", "tail_estimate_horizon"});
  }
  return columns;
}

}  // namespace

Report make_flux_report(const std::shared_ptr<const std::vector<OrbitFluxes>>& results, long digits,
                        bool with_modes) {
  const Value modes = Value::from_generator([=](const Value::Consumer& emit) {
    for (const OrbitFluxes& result : *results) {
      for (const FluxMode& mode : result.modes)
        emit(serialize_flux_mode(result.orbit, mode, digits));
    }
  });
  const Value sums = Value::from_generator([=](const Value::Consumer& emit) {
    for (const OrbitFluxes& result : *results) emit(serialize_flux_sums(result, digits));
  });
  Report report{.rows = with_modes ? modes : sums, .csv_columns = list_flux_columns(with_modes)};
  if (with_modes) report.results.set("fluxes", modes);
  report.results.set("sums", sums);
  report.write_text = [=](Output& output) {
    for (const OrbitFluxes& result : *results) {
      if (&result != results->data()) output.write("\n");
      write_flux_text(output, result, digits, with_modes);
    }
  };
  for (const OrbitFluxes& result : *results) {
    if (!with_modes && result.infinity.listed && result.horizon.listed) continue;
    add_cause_warnings(report, result.modes, [&](const FluxMode& mode) {
      return fmt::format("{}, l = {}, m = {}", describe_orbit(result.orbit), mode.l, mode.m);
    });
  }
  return report;
}

}  // namespace kerrball
