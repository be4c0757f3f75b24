#include "kerrball/counting/approx_sheets.hpp"

#include <algorithm>
#include <cmath>

#include "kerrball/tracking/spheroidal.hpp"

namespace kerrball::counting {
namespace {

/// The eigenvalue of the family at `centre`, continued along a straight line to `c`.
std::optional<std::complex<double>> approx_continued_eigenvalue(const labelling::Family& family,
                                                                std::complex<double> centre,
                                                                std::complex<double> c) {
  std::optional<std::complex<double>> value =
      labelling::track_spheroidal_eigenvalue(family, centre);
  if (!value) return std::nullopt;
  labelling::SpheroidalMatrix matrix(family, std::max(std::abs(centre), std::abs(c)));
  const int steps = 20 + static_cast<int>(50 * std::abs(c - centre));
  // The last step is omitted because the eigenvalue may be double at c.
  for (int j = 1; j < steps; ++j) {
    const std::complex<double> next =
        matrix.find_eigenvalue(centre + (c - centre) * (static_cast<double>(j) / steps), *value);
    if (std::isfinite(std::norm(next))) value = next;
  }
  return value;
}

}  // namespace

std::optional<int> approx_sheet(const Sector& sector, const std::set<int>& candidate_l,
                                const std::set<int>& excluded_l, std::complex<double> centre,
                                std::complex<double> c, std::complex<double> separation) {
  constexpr int max_l_distance = 6;
  std::optional<int> nearest;
  double min_distance = INFINITY;
  for (int l = std::max(lowest_l(sector.s, sector.m), *candidate_l.begin() - max_l_distance);
       l <= *candidate_l.rbegin() + max_l_distance; ++l) {
    if (excluded_l.contains(l)) continue;
    const auto value = approx_continued_eigenvalue({sector.s, l, sector.m}, centre, c);
    if (!value || !(std::abs(*value - separation) < min_distance)) continue;
    min_distance = std::abs(*value - separation);
    nearest = l;
  }
  return nearest;
}

}  // namespace kerrball::counting
