// The output of `kerrball curve`: curves, or their modes at given spins.
#pragma once

#include <string>
#include <vector>

#include "io/report.hpp"
#include "records/curve_file.hpp"

namespace kerrball {

/// The first line of the CSV and text formats, without its line ending.
std::string format_curve_command_comment(const Value& parameters);

Report make_curves_report(const CurveFile& file);

/// An incomplete curve gives an unproved row at each spin that it does not cover. Throws BadInput
/// if a spin has no row at all.
Report make_curve_values_report(const CurveFile& file, const std::vector<Spin>& spins);

}  // namespace kerrball
