#include "kerrball/curves/approx_roots.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "kerrball/analytic/krawczyk.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::curves {
namespace {

constexpr int max_root_steps = 60;
constexpr Precision max_lost_root_bits = 4096;

double max_log2(const ComplexPair& z) { return std::max(approx_log2(z[0]), approx_log2(z[1])); }

Precision get_node_precision(double accuracy) { return 64 - std::lround(accuracy); }

}  // namespace

// The Jacobian is reused while the convergence rate is sufficient.
NodeRoot RootFinder::find_root(const Real& t, const SeriesPair& guess, double accuracy) {
  const Real exact_t = t.midpoint().at(get_node_precision(accuracy));
  NodeRoot root{interval_.to_spin(t), evaluate(guess, exact_t), {}, {}};
  // Roots are about this far apart, so Newton's method squares errors in that unit.
  const double spacing = approx_log2(horizon_half_gap(root.a, 64)) - 4;
  accuracy = std::min(accuracy, spacing - 16);
  const Precision requested_bits = std::lround(std::max(36 - spacing, -accuracy));
  const long step_bits = (requested_bits - std::lround(spacing)) / 2;
  std::optional<ApproxInverse> inverse;
  std::array<PairFunction, 2> f;
  double gain = 0;
  for (int step = 0; step < max_root_steps; ++step) {
    check_interrupt();
    const std::array<Precision, 2> bits = {requested_bits + lost_bits_[0],
                                           requested_bits + lost_bits_[1]};
    for (Complex& z : root.point) z = z.at(56 + std::max(bits[0], bits[1])).midpoint();
    const bool is_new_jacobian = !inverse;
    if (is_new_jacobian)
      f = make_wronskians({interval_.s, interval_.m, root.a}, root.point, {{{bits[0]}, {bits[1]}}});
    const ComplexPair value = {f[0](root.point), f[1](root.point)};
    if (is_new_jacobian) {
      inverse.emplace(std::array{difference_quotients(f[0], root.point, value[0], step_bits),
                                 difference_quotients(f[1], root.point, value[1], step_bits)});
    }

    for (int i = 0; i < 2; ++i) {
      root.weight[i] = max_log2({inverse->entry(0, i), inverse->entry(1, i)});
      root.noise[i] = approx_log2(value[i].radius()) + static_cast<double>(bits[i]);
    }
    const ComplexPair correction = *inverse * value;
    const double size = max_log2(correction);
    for (int i = 0; i < 2; ++i) {
      const double lost = root.noise[i] + root.weight[i];
      if (lost <= static_cast<double>(lost_bits_[i]) + 2 && std::isfinite(size)) continue;
      lost_bits_[i] =
          lost < 1e6 && std::isfinite(size) ? std::lround(lost) + 2 : 2 * lost_bits_[i] + 32;
      inverse.reset();
    }
    if (std::max(lost_bits_[0], lost_bits_[1]) > max_lost_root_bits) break;
    if (!inverse) continue;
    if (size > spacing + 3) break;

    if (is_new_jacobian) gain = std::max(size, -static_cast<double>(step_bits)) - spacing;
    root.point = {root.point[0] - correction[0], root.point[1] - correction[1]};
    if (size + gain < accuracy) {
      for (Complex& z : root.point) z = z.midpoint();
      return root;
    }
    if (size + 4 * gain > accuracy && gain > -static_cast<double>(requested_bits) / 4)
      inverse.reset();
  }
  throw Unproved(
      fmt::format("Newton's iteration did not converge at a = {:.10g}", root.a.exact().approx()));
}

std::vector<NodeRoot> RootFinder::find_roots(long degree, const SeriesPair& guess,
                                             double accuracy) {
  std::vector<NodeRoot> found;
  for (const Real& t : chebyshev_nodes(degree, get_node_precision(accuracy)))
    found.push_back(find_root(t, guess, accuracy));
  return found;
}

SeriesPair interpolate_roots(const std::vector<NodeRoot>& roots) {
  SeriesPair series;
  for (int i = 0; i < 2; ++i) {
    std::vector<Complex> values;
    values.reserve(roots.size());
    for (const NodeRoot& root : roots) values.push_back(root.point[i]);
    series[i] = ChebyshevPolynomial::interpolate(values);
  }
  return series;
}

}  // namespace kerrball::curves
