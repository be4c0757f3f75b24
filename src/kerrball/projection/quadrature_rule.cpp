#include "kerrball/projection/quadrature_rule.hpp"

#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include "kerrball/ball/quadrature.hpp"

namespace kerrball::projection {
namespace {

using GaussNodes = std::shared_ptr<const std::vector<QuadratureNode>>;

/// Computing a node costs more than evaluating the integrand at it.
GaussNodes get_cached_nodes(int count, Precision precision) {
  constexpr std::size_t max_entries = 256;
  static std::mutex mutex;
  static std::map<std::pair<int, Precision>, GaussNodes> cache;
  const std::pair key(count, (precision + 127) / 64 * 64);
  {
    const std::scoped_lock lock(mutex);
    if (const auto entry = cache.find(key); entry != cache.end()) return entry->second;
  }
  auto nodes = std::make_shared<const std::vector<QuadratureNode>>(
      compute_gauss_legendre(count, key.second));
  const std::scoped_lock lock(mutex);
  if (cache.size() >= max_entries) cache.clear();
  cache.emplace(key, nodes);
  return nodes;
}

}  // namespace

Magnitude QuadratureRule::bound_weight_sum() const {
  Magnitude sum;
  for (const Complex& weight : weights) sum += bound_abs(weight);
  return sum;
}

// The disc contains the Bernstein ellipse of rho = 2 + sqrt(3), and rho^2 > 111/8. For n >= 2
// points the error is at most (64/15) M rho^(2 - 2n) / (rho^2 - 1) < M rho^(2 - 2n) / 3.
QuadratureRule make_gauss_rule(const Complex& centre, const Complex& half,
                               const Magnitude& weight_bound, long bits) {
  if (bits < 0) return {.error = ldexp(weight_bound, 1)};
  const long granularity = bits < 256 ? 4 : 32;
  const auto count = static_cast<int>((bits * 100 / 379 / granularity + 1) * granularity);
  QuadratureRule rule{.error = weight_bound * pow(Magnitude(8) / Magnitude(111), count - 1) /
                               Magnitude(3)};
  const Precision precision = centre.precision();
  const GaussNodes nodes = get_cached_nodes(count, precision);
  for (const QuadratureNode& node : *nodes) {
    rule.points.push_back(centre + half * node.x.at(precision));
    rule.weights.push_back(half * node.weight.at(precision));
  }
  return rule;
}

}  // namespace kerrball::projection
