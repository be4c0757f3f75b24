#include "kerrball/radial/wide/approx_path.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace kerrball::wide {
namespace {

/// Ring k has the radius exp(k ring_step) / 2. Its spokes avoid the negative axis.
constexpr int spokes = 40, max_turn = 3, innermost_ring = -8, outermost_ring = 200;
constexpr double ring_step = 0.28, spoke_step = 2 * std::numbers::pi / spokes;

double get_ring_radius(int ring) { return std::exp(ring * ring_step) / 2; }
int find_enclosing_ring(double radius) {
  const double ring = std::ceil(std::log(2 * radius) / ring_step);
  return ring < outermost_ring ? static_cast<int>(ring) : outermost_ring;
}

/// A grid point, with the equation's coefficients in log z and the minimum-cost path to it.
struct GridPoint {
  /// Estimated logarithmic growth of the moduli over a step in log z, at the local rate.
  double estimate_growth(std::complex<double> step, double length) const {
    const double drift =
        g.radius * length - g.centre.real() * step.real() + g.centre.imag() * step.imag();
    return (drift + std::sqrt(drift * drift + 4 * potential * length * length)) / 2;
  }

  std::complex<double> z;
  DoubleDisc g;
  double potential = 0;
  double cost = INFINITY;
  const GridPoint* predecessor = nullptr;
};
using Ring = std::array<GridPoint, spokes>;

void initialise_ring(Ring& ring, const ScaledEquation& e, double radius, bool is_far) {
  for (int j = 0; j < spokes; ++j) {
    const std::complex<double> z = std::polar(radius, (j + 0.5) * spoke_step - std::numbers::pi);
    const auto [g, potential] = e.evaluate_coefficients(z, is_far);
    ring[j] = {z, {g.centre * z - 1.0, g.radius * radius}, potential * radius * radius};
  }
}

void relax_edge(const GridPoint& from, GridPoint& to, int rings, int turn) {
  if (!(from.cost < to.cost)) return;
  const std::complex<double> step(rings * ring_step, turn * spoke_step);
  const double length = std::sqrt(std::norm(step));
  const double cost =
      from.cost + (from.estimate_growth(step, length) + to.estimate_growth(step, length)) / 2;
  if (!(cost < to.cost)) return;
  to.cost = cost;
  to.predecessor = &from;
}

void relax_ring(const Ring& outer, Ring& ring) {
  for (int j = 0; j < spokes; ++j) {
    for (int i = std::max(0, j - max_turn); i <= std::min(spokes - 1, j + max_turn); ++i)
      relax_edge(outer[i], ring[j], -1, j - i);
  }
  for (int j = 1; j < spokes; ++j) relax_edge(ring[j - 1], ring[j], 0, 1);
  for (int j = spokes - 1; j > 0; --j) relax_edge(ring[j], ring[j - 1], 0, -1);
}

/// Selects the rays whose damping is at least 0.8 times the maximum.
void select_start_rays(Ring& ring, const ScaledEquation& e) {
  const auto get_damping = [&](const GridPoint& point) { return -(e.p2 * point.z).real_upper(); };
  double best = 0;
  for (int j = spokes / 2; j < spokes; ++j) best = std::max(best, get_damping(ring[j]));
  for (int j = spokes / 2; j < spokes; ++j) {
    if (get_damping(ring[j]) > 0.8 * best) ring[j].cost = 0;
  }
}

/// A radius at which p2 dominates g.
double choose_start_radius(const ScaledEquation& e) {
  const double subleading_bound = (e.p1 - e.p2).abs_upper() + 2 * std::abs(e.power) +
                                  std::sqrt(e.p0.abs_upper() * e.p2.abs_upper());
  const bool is_behind_axis = e.p2.centre.imag() < 0;
  return 4 +
         ((is_behind_axis ? 12 : 4) * subleading_bound + e.q0.abs_upper() / 2) / e.p2.abs_lower();
}

}  // namespace

Path approx_path(const ScaledEquation& outgoing, const ScaledEquation& ingoing,
                 const PoleRange& poles, const EndpointCost& endpoint_cost) {
  if (!outgoing.p2.excludes_zero() || !outgoing.p0.is_finite()) return {};
  const int first = find_enclosing_ring(choose_start_radius(outgoing));
  const int last_far = std::min(first, find_enclosing_ring(3 / outgoing.d.abs_upper()));
  std::vector<Ring> rings(first - innermost_ring + 1);
  const auto get_total_cost = [&](const GridPoint& point) {
    return point.cost + (endpoint_cost ? endpoint_cost(point.z) : 0);
  };
  const GridPoint* end = nullptr;
  double min_cost = INFINITY;
  for (int k = first; k >= innermost_ring; --k) {
    Ring& ring = rings[first - k];
    initialise_ring(ring, outgoing, get_ring_radius(k), k >= last_far);
    k == first ? select_start_rays(ring, outgoing) : relax_ring(rings[first - k - 1], ring);
    if (k > 0 || k % 2 != 0) continue;
    const Moduli in = bound_series(ingoing.make_horizon_series(), get_ring_radius(k), poles);
    const GridPoint& best = *std::ranges::min_element(ring, {}, get_total_cost);
    const double cost = get_total_cost(best) + std::log(in.value) +
                        static_cast<double>(in.exponent) * std::numbers::ln2;
    if (!(cost < min_cost)) break;
    min_cost = cost;
    end = &best;
  }
  Path path;
  for (const GridPoint* point = end; point != nullptr; point = point->predecessor) {
    path.corners.push_back(point->z);
    if (point->predecessor != nullptr && std::abs(point->z) > 0.99 * get_ring_radius(last_far))
      ++path.far_segments;
  }
  std::ranges::reverse(path.corners);
  return path;
}

}  // namespace kerrball::wide
