#include "kerrball/radial/wide/pole_free.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "kerrball/radial/ode/equation.hpp"
#include "kerrball/radial/wide/approx_path.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

using wide::ScaledEquation;

/// Poles within this distance of the boxes are also removed, although the proof does not need it.
constexpr double pole_clearance = 0.125;
constexpr double max_pole_index = 1e5;
/// The number of consecutive boxes that first try the same path.
constexpr std::size_t boxes_per_path = 3;

/// All n >= 0 for which -n may lie in the bounding rectangle of the discs.
std::optional<PoleRange> find_pole_range(const std::vector<ScaledEquation>& ingoing) {
  double left = INFINITY, right = -INFINITY, bottom = INFINITY, top = -INFINITY;
  for (const ScaledEquation& e : ingoing) {
    if (!e.p0.is_finite()) return std::nullopt;
    const DoubleDisc n = -e.p0.inflated(pole_clearance);
    left = std::min(left, n.real_lower());
    right = std::max(right, n.real_upper());
    bottom = std::min(bottom, times_i(n).real_lower());
    top = std::max(top, times_i(n).real_upper());
  }
  if (bottom > 0 || top < 0 || right < 0) return PoleRange{};
  if (right > max_pole_index) return std::nullopt;
  return PoleRange{std::lround(std::ceil(std::max(left, 0.0))), std::lround(std::floor(right))};
}

}  // namespace

// The other side is the conjugate: f(-m, conj a, -conj omega, conj A) = conj f(m, a, omega, A).
std::optional<PoleFreeWronskian> PoleFreeWronskian::bound_on(
    int s, int m, int side, std::span<const ParameterBox> boundary) {
  if (boundary.empty()) return std::nullopt;
  std::vector<ScaledEquation> outgoing, ingoing;
  for (ParameterBox box : boundary) {
    if (side < 0) box = {conj(box.a), -conj(box.omega), conj(box.separation)};
    outgoing.push_back(ScaledEquation::make_outgoing(s, side < 0 ? -m : m, box));
    ingoing.push_back(ScaledEquation::make_ingoing(s, side < 0 ? -m : m, box));
  }
  const std::optional<PoleRange> poles = find_pole_range(ingoing);
  if (!poles) return std::nullopt;

  PoleFreeWronskian function(s, m);
  function.poles_ = *poles;
  wide::Path path;
  for (std::size_t k = 0; k < boundary.size(); ++k) {
    check_interrupt();
    const auto bound_with_path = [&](std::size_t j) {
      path = wide::approx_path(outgoing[j], ingoing[j], *poles);
      return wide::bound_wronskian(outgoing[k], ingoing[k], *poles, path);
    };
    Real bound = k % boxes_per_path == 0
                     ? bound_with_path(std::min(k + 1, boundary.size() - 1))
                     : wide::bound_wronskian(outgoing[k], ingoing[k], *poles, path);
    if (!bound.is_finite()) bound = bound_with_path(k);
    if (!bound.is_finite()) return std::nullopt;
    function.bound_ = upper_abs(max(function.bound_, bound));
  }
  return function;
}

Complex PoleFreeWronskian::compute_pole_factor(const Spin& a, const Complex& omega) const {
  const Precision precision = omega.precision();
  Complex product(1, precision);
  if (poles_.last < poles_.first) return product;
  const Complex first = poles_.first + ode::compute_pole_offset({s_, m_, a}, omega);
  acb_rising_ui(product.raw(), first.raw(), poles_.last - poles_.first + 1, precision);
  return product;
}

bool PoleFreeWronskian::is_pole_free(const ParameterBox& box) const {
  const DoubleDisc offset = ScaledEquation::make_ingoing(s_, m_, box).p0;
  for (long n = poles_.first; n <= poles_.last; ++n) {
    if (!(offset + static_cast<double>(n)).excludes_zero()) return false;
  }
  return true;
}

}  // namespace kerrball
