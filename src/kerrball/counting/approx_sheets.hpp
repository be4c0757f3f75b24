// Identifies the l of an angular eigenvalue at the centre of a window. Nothing is proved here.
#pragma once

#include <complex>
#include <optional>
#include <set>

#include "kerrball/kerr/labels.hpp"

namespace kerrball::counting {

/// Tracks each l near `candidate_l` and not in `excluded_l` along the straight lines from c = 0 to
/// `centre` and then to `c`. Returns the l whose eigenvalue ends nearest to `separation`.
std::optional<int> approx_sheet(const Sector& sector, const std::set<int>& candidate_l,
                                const std::set<int>& excluded_l, std::complex<double> centre,
                                std::complex<double> c, std::complex<double> separation);

}  // namespace kerrball::counting
