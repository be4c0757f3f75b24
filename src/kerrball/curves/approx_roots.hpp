// Unproved roots at the Chebyshev nodes of an interval, by Newton's method.
#pragma once

#include <utility>
#include <vector>

#include "kerrball/curves/piece.hpp"

namespace kerrball::curves {

/// A root, with two base-2 logarithms for each Wronskian.
struct NodeRoot {
  Spin a;
  ComplexPair point;
  std::array<double, 2> weight;  ///< the norm of its column of the inverse Jacobian
  std::array<double, 2> noise;   ///< the radius of its enclosure times 2^(requested bits)
};

class RootFinder {
 public:
  explicit RootFinder(SpinInterval interval) : interval_(std::move(interval)) {}

  /// Finds the root near `guess` to within 2^accuracy. Throws Unproved on failure.
  NodeRoot find_root(const Real& t, const SeriesPair& guess, double accuracy);
  std::vector<NodeRoot> find_roots(long degree, const SeriesPair& guess, double accuracy);

 private:
  SpinInterval interval_;
  /// The observed loss of precision of each Wronskian.
  std::array<Precision, 2> lost_bits_ = {0, 8};
};

SeriesPair interpolate_roots(const std::vector<NodeRoot>& roots);

}  // namespace kerrball::curves
