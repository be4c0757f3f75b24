// What `scatter` and `radial` share: both take a list of waves.
#pragma once

#include <string>

#include <fmt/format.h>

#include "commands/common/cause_warnings.hpp"
#include "commands/common/options.hpp"
#include "kerrball/study/scatter.hpp"

namespace kerrball {

/// The group "Waves": -s, -l, -m, -a, --omega and --side.
void add_wave_options(OptionTable& options, ScatterRequest& request);

Value serialize_wave_request(const ScatterRequest& request);

/// "s = -2, l = 2, m = 2, a = 0.9, omega = 0.3".
template <class Result>
std::string describe_wave(const Result& result) {
  return fmt::format("s = {}, l = {}, m = {}, a = {}, omega = {}", result.label.s, result.label.l,
                     result.label.m, result.a.to_string(), result.omega.to_string());
}

}  // namespace kerrball
