#include "kerrball/analytic/function.hpp"

#include <atomic>

#include "kerrball/ball/bounds.hpp"

namespace kerrball {

AnalyticFunction::AnalyticFunction() {
  static std::atomic<Identity> instance_count{0};
  identity_ = ++instance_count;
}

NearbyValues AnalyticFunction::enclose_nearby(const NearbyPoints& points, Precision bits) const {
  NearbyValues values;
  for (std::size_t i = 0; i < points.size(); ++i) {
    values[i] = i == 0 || values[0].is_finite() ? enclose(points[i][0], points[i][1], bits)
                                                : make_indeterminate();
  }
  return values;
}

}  // namespace kerrball
