// Bounds the number of modes in a rectangle by the argument principle, and decides whether a list
// contains all of them. See docs/proofs/counting.md.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "kerrball/counting/contour_segment.hpp"
#include "kerrball/modes/prove.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball::counting {

class ZeroCounter;

/// The zeros of Phi, with its poles cancelled, in one rectangle. Every mode there whose A is in the
/// cluster is such a zero, and none lies on the contour. The counter must outlive this object.
class ZeroCount {
 public:
  const Rectangle& rectangle() const { return rectangle_; }
  /// With multiplicity.
  long zero_count() const { return zero_count_; }
  /// Counterclockwise.
  const std::vector<ContourSegment>& edge() const { return edge_; }
  /// The poles of f in the rectangle.
  const std::vector<Complex>& poles() const { return poles_; }

  /// Whether the mode is proved to be one of the counted zeros.
  bool includes(const KerrEnclosure& mode) const;
  /// The included modes of the list, without any that may equal an earlier one.
  std::vector<KerrEnclosure> select_members(const std::vector<KerrEnclosure>& modes) const;
  /// Whether the list is proved to contain every counted mode.
  bool is_exhausted_by(const std::vector<KerrEnclosure>& modes) const {
    return std::ssize(select_members(modes)) == zero_count_;
  }

 private:
  friend ZeroCounter;
  ZeroCount(const ZeroCounter& counter, const Rectangle& rectangle,
            std::vector<ContourSegment> edge);

  const ZeroCounter* counter_;
  Rectangle rectangle_;
  std::vector<ContourSegment> edge_;
  std::vector<Complex> poles_;
  long zero_count_ = 0;
};

/// Whether two enclosures are proved to contain different modes.
bool are_distinct(const KerrEnclosure& first, const KerrEnclosure& second);

/// Counts zeros in rectangles within one region, and caches the contour segments that they share.
class ZeroCounter {
 public:
  /// Requires |a| < 1 and a region in Re omega > 0 or in Im omega > 0. Each l denotes the
  /// eigenvalue continued along a straight line from c = 0 to the centre of the region. Throws
  /// Unproved or EigenvalueCollision.
  ZeroCounter(const Sector& sector, const std::vector<int>& l, const Rectangle& region);
  ZeroCounter(const ZeroCounter&) = delete;
  ZeroCounter& operator=(const ZeroCounter&) = delete;

  const Sector& sector() const { return sector_; }
  bool is_for(const Sector& other) const {
    return other.s == sector_.s && other.m == sector_.m && other.a == sector_.a;
  }
  const EigenvalueCluster& cluster() const { return cluster_; }

  /// Throws Unproved, or ContourTooClose if a slightly different rectangle may succeed.
  ZeroCount count_zeros(const Rectangle& rectangle, const Execution& execution = {});

 private:
  using Key = std::array<double, 4>;

  void prove_segments(const std::vector<Segment>& segments, const Execution& execution);
  void collect_segments(const Segment& segment,
                        std::vector<ContourSegment>& contour_segments) const;

  Sector sector_;
  EigenvalueCluster cluster_;
  /// Segments directed right or up. A nullopt entry marks a segment that was bisected.
  std::map<Key, std::optional<ContourSegment>> segment_cache_;
};

}  // namespace kerrball::counting
