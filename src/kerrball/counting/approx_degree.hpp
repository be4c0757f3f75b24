// Heuristic choice of the boxes, degree and accuracy for the proof of one contour segment.
#pragma once

#include "kerrball/counting/contour_segment.hpp"

namespace kerrball::counting {

/// Returns the result of SegmentFunction::prove_argument_increment(). Throws ContourTooClose, or
/// Unproved if a shorter segment may succeed: no bound was found, or it requires too high a degree.
ContourSegment prove_contour_segment(const Sector& sector, const EigenvalueCluster& cluster,
                                     const Segment& segment, double rho);

}  // namespace kerrball::counting
