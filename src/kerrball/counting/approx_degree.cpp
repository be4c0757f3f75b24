#include "kerrball/counting/approx_degree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"

namespace kerrball::counting {
namespace {

/// The minimum relative accuracy of a value. The mode guesses need it; the proof does not.
constexpr Precision min_value_bits = 36;
/// The accuracy for estimates of |H|, and for all values where no modes are expected.
constexpr Precision estimate_bits = 22;
/// A segment is bisected if log2 |H| varies along it by more than this.
constexpr double max_range_bits = 30;
/// Limits on log2(bound / |H|). Between them, a segment is bisected if that saves evaluations. The
/// first limit applies per eigenvalue of the cluster.
constexpr double typical_excess_bits = 150, max_excess_bits = 8000;

/// H, with estimates of the minimum and maximum of log2 |H| on the segment.
struct BoundedFunction {
  explicit BoundedFunction(SegmentFunction function) : h(std::move(function)) {
    for (const double t : {-0.95, 0.05, 0.95}) {
      const double size = approx_log2(h(Real::from_double(t, 64), estimate_bits));
      min_log2 = std::min(min_log2, size);
      max_log2 = std::max(max_log2, size);
    }
    if (!(max_log2 - min_log2 < max_range_bits))
      throw Unproved(fmt::format(
          "the Wronskian varies by {:.0f} bits on one contour segment: expected below {}",
          max_log2 - min_log2, max_range_bits));
  }
  /// The estimates remain valid if the set of poles is unchanged.
  BoundedFunction refine_boxes(long subdivision) const {
    SegmentFunction finer = h.refine_boxes(subdivision);
    if (finer.poles().first != h.poles().first || finer.poles().last != h.poles().last)
      return BoundedFunction(std::move(finer));
    BoundedFunction copy = *this;
    copy.h = std::move(finer);
    return copy;
  }
  double excess_bits() const { return approx_log2(h.bound()) - min_log2; }

  SegmentFunction h;
  double min_log2 = INFINITY, max_log2 = -INFINITY;
};

/// Subdivides the boxes while that costs less than the evaluations that it saves.
BoundedFunction make_bounded_function(const Sector& sector, const EigenvalueCluster& cluster,
                                      const Segment& segment, double rho) {
  BoundedFunction best(SegmentFunction(sector, cluster, segment, rho));
  for (long subdivision = 3; best.excess_bits() > static_cast<double>(70 + 6 * subdivision);
       subdivision *= 3) {
    BoundedFunction finer = best.refine_boxes(subdivision);
    const bool has_stalled = finer.excess_bits() > 0.8 * best.excess_bits();
    best = std::move(finer);
    if (has_stalled) break;
  }
  return best;
}

}  // namespace

ContourSegment prove_contour_segment(const Sector& sector, const EigenvalueCluster& cluster,
                                     const Segment& segment, double rho) {
  const BoundedFunction bounded = make_bounded_function(sector, cluster, segment, rho);
  const BernsteinEllipse& ellipse = bounded.h.ellipse();
  const auto compute_excess_bits = [&](const Segment& half) {
    return make_bounded_function(sector, cluster, half, rho).excess_bits();
  };
  const auto [first, second] = segment.halves();
  const double excess = bounded.excess_bits();
  if (excess > max_excess_bits ||
      (excess > typical_excess_bits * static_cast<double>(cluster.l().size()) &&
       compute_excess_bits(first) + compute_excess_bits(second) < excess)) {
    throw Unproved(fmt::format(
        "the bound of the Wronskian exceeds its modulus by {:.0f} bits, too many to interpolate",
        excess));
  }
  // The interpolation error must be below |H| everywhere, and a nearby zero makes |H| much smaller
  // than its estimated minimum. Zeros are rare above the real axis, and just below it unless |a| is
  // close to 1.
  const double min_imag = std::abs(sector.a.exact().approx()) < 0.99 ? -1e-3 : 0;
  const bool is_above_real_axis = std::min(segment.from.imag(), segment.to.imag()) > min_imag;
  for (const double margin_bits : {is_above_real_axis ? 6 : 14, 40}) {
    std::optional<ContourSegment> contour_segment = bounded.h.prove_argument_increment(
        ellipse.approx_degree(excess + margin_bits),
        std::max(is_above_real_axis ? estimate_bits : min_value_bits,
                 std::lround(bounded.max_log2 - bounded.min_log2 + margin_bits) + 4));
    if (contour_segment) return std::move(*contour_segment);
  }
  throw ContourTooClose();
}

}  // namespace kerrball::counting
