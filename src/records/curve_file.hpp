// Curves as records, and the files of `kerrball curve`. See docs/guides/curves.md.
#pragma once

#include <string>
#include <vector>

#include "io/value.hpp"
#include "kerrball/curves/curve.hpp"

namespace kerrball {

/// A piece has the keys chebyshev_NAME and radius_NAME.
struct NamedSeries {
  std::string name;
  SeriesSelector select;
};

/// The series of the curve besides omega and A.
std::vector<NamedSeries> list_quantity_series(const Curve& curve);

/// Its "checksum" depends on the values, and not on how a number is written.
Value serialize_curve(const Curve& curve);
/// The inverse. Throws BadInput if the entry is corrupt.
Curve deserialize_curve(const Value& entry);

struct CurveFile {
  Value parameters;
  long digits = 0;
  std::vector<Curve> curves;
};

/// Whether the path is a regular file that starts like the JSON of `kerrball curve`.
bool is_curve_file(const std::string& path);

/// Throws BadInput, with the path and the cause, if the file is corrupt or has another format.
CurveFile read_curve_file(const std::string& path);

}  // namespace kerrball
